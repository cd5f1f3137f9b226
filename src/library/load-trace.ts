import { looksLikeModelFile } from '../core/document/model-file.ts';
import { InputError } from '../core/input-error.ts';
import type { Progress } from '../core/progress.ts';
import { firstBytes, type Input } from '../core/read/input.ts';
import { SIGNATURE_BYTES } from '../core/read/limits.ts';
import { readTrace } from '../core/read/read-trace.ts';
import { describeQuantity } from '../core/trace/quantity.ts';
import { takeSample } from '../core/trace/sample.ts';
import type { ReadOptions, Trace } from './types.ts';

/** What can be taken from a trace. */
export const CHOICES = ['count', 'work', 'gaps', 'sizes'] as const;

/** The shortest and longest slot, in seconds, that a model file can hold. */
export const SLOT_RANGE = [1e-12, 1e12] as const;

/** Reads a file and takes the chosen quantity from it. The notes of both steps end up in the source's. */
export async function loadTrace(input: Input, options: ReadOptions, progress?: Progress): Promise<Trace> {
  if (looksLikeModelFile(new TextDecoder().decode(await firstBytes(input.chunks(), SIGNATURE_BYTES)))) {
    throw new InputError('This is a model file, not a trace. Generate a trace from it first.');
  }
  const { of, slot, unit, ...fileOptions } = options;
  const { trace, source } = await readTrace(input, fileOptions, progress);
  const sample = takeSample(trace, { of, slot, unit: unit ?? source.unit });
  const { values, quantity } = sample;

  const notes = [...source.notes, ...sample.notes];
  const because = `the quantity is ${describeQuantity(quantity)}`;
  if (slot !== undefined && quantity.slot === null) notes.push(`The slot was not used: ${because}.`);
  if (unit !== undefined && quantity.unit !== unit) notes.push(`The unit was not used: ${because}.`);
  return { source: { ...source, notes }, quantity, values };
}
