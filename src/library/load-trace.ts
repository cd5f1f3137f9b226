import { InputError } from '../core/base/input-error.ts';
import type { Progress } from '../core/base/progress.ts';
import { describeQuantity } from '../core/base/quantity.ts';
import { looksLikeModelFile } from '../core/document/model-file.ts';
import { firstBytes, type ByteSource } from '../core/read/byte-source.ts';
import { roleOfName } from '../core/read/column-names.ts';
import { SIGNATURE_BYTES } from '../core/read/limits.ts';
import { previewTrace, readTrace } from '../core/read/read-trace.ts';
import type { ReadOptions as FileOptions } from '../core/read/reading.ts';
import { takeSample } from '../core/trace/sample.ts';
import type { ReadOptions, Trace } from './types.ts';

/** What can be taken from a trace. */
export const CHOICES = ['count', 'work', 'gaps', 'sizes'] as const;

/** The shortest and longest slot, in seconds, that a model file can hold. */
export const SLOT_RANGE = [1e-12, 1e12] as const;

/** Reads a file and takes the chosen quantity from it. The notes of both steps end up in the source's. */
export async function loadTrace(
  input: ByteSource,
  options: ReadOptions,
  progress?: Progress,
): Promise<Trace> {
  if (looksLikeModelFile(new TextDecoder().decode(await firstBytes(input.chunks(), SIGNATURE_BYTES)))) {
    throw new InputError('This is a model file, not a trace. Generate a trace from it first.');
  }
  const { of, slot, unit, from, to, sum, ...fileOptions } = options;
  if (of && !fileOptions.as && (await meansArrivals(input, fileOptions, of))) fileOptions.as = 'times';
  const { trace, source } = await readTrace(input, fileOptions, progress, { of, slot, from, to });
  const sample = takeSample(trace, { of, slot, from, to, sum, unit: unit ?? source.unit });
  const { values, quantity, columns, times } = sample;

  const notes = [...source.notes, ...sample.notes];
  const because = `the quantity is ${describeQuantity(quantity)}`;
  if (slot !== undefined && quantity.slot === null) notes.push(`The slot was not used: ${because}.`);
  if (unit !== undefined && quantity.unit !== unit) notes.push(`The unit was not used: ${because}.`);
  return {
    source: { ...source, notes },
    quantity,
    values,
    ...(columns && { columns }),
    ...(times && { times }),
  };
}

/** Evenly timed rows pass for a series, but asking for a quantity of arrivals says that they are not. */
async function meansArrivals(
  input: ByteSource,
  options: FileOptions,
  of: ReadOptions['of'],
): Promise<boolean> {
  const { plan, columns } = await previewTrace(input, options);
  if (plan.as !== 'series' || plan.time === null || plan.value === null || plan.counter) return false;
  // Values named like counts are the counts that were asked for.
  return of !== 'count' || roleOfName(columns[plan.value - 1].name) !== 'amount';
}
