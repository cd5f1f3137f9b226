import { z } from 'zod';
import { InputError } from '../core/base/input-error.ts';
import { between } from '../core/base/ranges.ts';
import { LONGEST_UNIT } from '../core/document/schema.ts';
import { blobSource } from '../core/read/byte-source.ts';
import { DATE_ORDERS, DECIMAL_MARKS, READ_KINDS, TIME_UNITS } from '../core/read/reading.ts';
import { checkOptions } from './arguments.ts';
import { CHOICES, loadTrace, SLOT_RANGE } from './load-trace.ts';
import type { ReadOptions, Trace } from './types.ts';

const column = z.union([z.string(), z.number()], { error: "Must be a column's name or its number from 1." });

const OPTIONS = {
  as: z.enum(READ_KINDS).optional(),
  time: column.nullish(),
  value: column.nullish(),
  timeUnit: z.enum(TIME_UNITS).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
  entry: column.optional(),
  part: column.optional(),
  where: z.strictObject({ column, equals: z.string() }).nullish(),
  counter: z.boolean().optional(),
  slot: between(...SLOT_RANGE).optional(),
  of: z.enum(CHOICES).optional(),
  from: z.number().optional(),
  to: z.number().optional(),
  sum: z.number().optional(),
  unit: z.string().max(LONGEST_UNIT).optional(),
} satisfies Record<keyof ReadOptions, z.ZodType>;

/**
 * Reads a trace from the content of a file; a string is the text itself, not a path.
 * Rejects with an InputError that names the cause when there is no usable trace.
 */
export async function readTrace(data: Blob | Uint8Array | string, options: ReadOptions = {}): Promise<Trace> {
  return loadTrace(blobSource(toBlob(data), 'trace'), checkOptions(options, OPTIONS));
}

function toBlob(data: unknown): Blob {
  if (data instanceof Blob) return data;
  if (typeof data === 'string') return new Blob([data]);
  if (data instanceof Uint8Array) {
    // A Blob cannot be made from shared memory.
    return new Blob([
      data.buffer instanceof ArrayBuffer ? (data as Uint8Array<ArrayBuffer>) : new Uint8Array(data),
    ]);
  }
  throw new InputError("The data must be a file's content: a Blob, a Uint8Array or a string.");
}
