import { values } from './values.ts';
import type { Writer } from './writer.ts';

/** The first is the default. */
export const WRITERS: readonly Writer[] = [values];
