import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The public traces are other people's data and are not in the repository. */
const folder = process.env.BURSTLAB_TRACES ?? fileURLToPath(new URL('../../shared/traces', import.meta.url));

export const hasPublicTraces = existsSync(folder);
export const NO_PUBLIC_TRACES = 'skipped: the public traces are absent (set BURSTLAB_TRACES)';
export const publicTrace = (name) => join(folder, name);
