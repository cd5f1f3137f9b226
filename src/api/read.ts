import { InputError } from '../core/base/input-error.ts';
import type { Input } from '../core/base/inputs.ts';
import { describeQuantity } from '../core/base/quantity.ts';
import { pick } from '../core/base/records.ts';
import { rateUnit } from '../core/base/typed-amounts.ts';
import { LARGEST_MODEL_FILE, looksLikeModelFile, readModelFile } from '../core/document/model-file.ts';
import { NO_ADDRESSES } from '../core/measure/burstiness/pair-trains.ts';
import { firstBytes, type ByteSource, type Files } from '../core/read/byte-source.ts';
import type { WantedDetails } from '../core/read/details.ts';
import { assumption, openDoubts } from '../core/read/doubts.ts';
import { FILE_INPUTS } from '../core/read/inputs.ts';
import { SIGNATURE_BYTES } from '../core/read/limits.ts';
import { evenArrivals, previewTrace, readTrace } from '../core/read/read-trace.ts';
import type { ReadOptions as FileOptions, Source } from '../core/read/reading.ts';
import { SAMPLE_INPUTS } from '../core/trace/inputs.ts';
import { takeSample, type Sample, type SampleOptions } from '../core/trace/sample.ts';
import { monitor, type Run } from './run.ts';
import type { ReadOptions, Trace } from './types.ts';

export { assumption, openDoubts, previewTrace, takeSample };

export const READ_INPUTS = { ...FILE_INPUTS, ...SAMPLE_INPUTS } satisfies Record<
  Exclude<keyof ReadOptions, 'keep' | 'pairs'>,
  Input
>;

/** Enough to pass the limit on characters, at up to three bytes for each, without reading a huge file whole. */
const MOST_MODEL_BYTES = 3 * (LARGEST_MODEL_FILE + 2);

const startOf = async (input: ByteSource, bytes: number) =>
  new TextDecoder().decode(await firstBytes(input.chunks(), bytes));

export const holdsModel = async (input: ByteSource) =>
  looksLikeModelFile(await startOf(input, SIGNATURE_BYTES));

export const readModel = async (input: ByteSource) => readModelFile(await startOf(input, MOST_MODEL_BYTES));

/** A whole file, from which `takeSample` can take any quantity; but a large one is binned as `binning` says. */
export async function readRows(
  input: Files,
  options: FileOptions,
  binning: SampleOptions & { details?: WantedDetails | false },
  run: Run = {},
) {
  return readTrace(
    input,
    options,
    monitor(run),
    pick(binning, ['of', 'slot', 'from', 'to', 'unit', 'details']),
  );
}

/** The step comes from the first rows and may drift, so fewer absent rows than this share prove no hole. */
const LEAST_ABSENT_SHARE = 0.001;

/** Reads evenly timed rows as the arrivals that `of` asks for, unless they turn out to have holes, as a series does. */
async function readForQuantity(...[input, options, binning, run]: Parameters<typeof readRows>) {
  const even = await evenArrivals(input, options, binning);
  if (!even) return readRows(input, options, binning, run);
  const { trace, source, rowsWithNoValue } = await readRows(input, { ...options, as: 'times' }, binning, run);
  const slots = even.step ? Math.round((source.duration ?? 0) / even.step) + 1 : 0;
  if (rowsWithNoValue > 0 || slots - source.records > LEAST_ABSENT_SHARE * slots)
    return readRows(input, options, binning, run);
  return { trace, source: { ...source, doubts: [...source.doubts, ...even.doubts] } };
}

export type ReadRequest = ReadOptions & { mixes?: boolean };

/**
 * Reads a file, or several as one, and takes the chosen quantity. The notes of both steps end up in the source's.
 * With `keep`, even an empty one, arrivals have their logged durations too. With `mixes` they have those, and
 * their paths, models, methods and blocks: all that a fit or an export takes from them. With `pairs` they have
 * their sources and destinations, and a trace that gives none is refused.
 */
export async function read(
  input: Files,
  { keep, mixes = false, pairs = false, ...options }: ReadRequest,
  run: Run = {},
): Promise<Trace> {
  const files = [input].flat();
  for (const file of files) {
    if (!(await holdsModel(file))) continue;
    const subject = files.length > 1 ? file.name : 'This';
    throw new InputError(`${subject} is a model file, not a trace. Generate a trace from it first.`);
  }
  const { of, slot, unit, from, to, sum, ...fileOptions } = options;
  const wanted = keep || mixes || pairs ? { clients: false, pairs, mixes, numbers: keep ?? [] } : false;
  const { trace, source } = await readForQuantity(input, fileOptions, { ...options, details: wanted }, run);
  const sample = takeSample(trace, { of, slot, from, to, sum, unit: unit ?? source.unit });
  const { values, quantity, columns, times, details, omitted, clock } = sample;
  if (pairs && !details?.sources) {
    const advice = sample.binned ? ' This file was binned as it was read: leave out `slot`.' : '';
    throw new InputError(`Trains cannot be followed by node pair: ${NO_ADDRESSES}.${advice}`);
  }

  const notes = [...source.notes, ...sample.notes];
  const because = `the quantity is ${describeQuantity(quantity)}`;
  if (slot !== undefined && quantity.slot === null) notes.push(`The slot was not used: ${because}.`);
  if (unit !== undefined && ![unit, rateUnit(unit)?.name].includes(quantity.unit))
    notes.push(`The unit was not used: ${because}.`);
  return {
    source: {
      ...source,
      meanRate: meanRateOf(source, quantity.slot && quantity.slot / (sum ?? 1)),
      notes,
      doubts: openDoubts(source, options),
    },
    quantity,
    values,
    ...(columns && { columns }),
    ...(times && { times }),
    ...(times && quantity.slot !== null && slot === undefined && sum === undefined && { slotChosen: true }),
    ...(details && { details }),
    ...(omitted && { omitted }),
    ...(clock && { clock }),
  };
}

/** A series with no times of its own has a rate once it is given a slot. */
export const meanRateOf = ({ meanRate, kind, total, records }: Source, slot: number | null) =>
  meanRate ?? (kind === 'series' && total !== null && slot ? total / records / slot : null);

/** A trace as the other use cases take it. */
export const sampleIn = ({ source, slotChosen, ...sample }: Trace): Sample => ({
  ...sample,
  slotGiven: sample.quantity.slot !== null && !slotChosen,
  notes: source.notes,
  assumed: source.doubts.map(assumption),
});
