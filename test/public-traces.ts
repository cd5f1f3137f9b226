import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The public traces are other people's data and are not in the repository. */
const folder = process.env.BURSTLAB_TRACES ?? resolve('../shared/traces');

export const hasPublicTraces = existsSync(folder);
export const NO_PUBLIC_TRACES = 'skipped: the public traces are absent (set BURSTLAB_TRACES)';
export const publicTrace = (name) => join(folder, name);
