/** What an export starts from, and what it will hold, found by writing its start. */
import { formatAmount } from '../core/base/amounts.ts';
import { formatDuration, formatNumber } from '../core/base/format.ts';
import { mapValues } from '../core/base/records.ts';
import { modelMoments, type Model } from '../core/models/model.ts';
import { significant } from '../core/numeric/grid.ts';
import type { Sample } from '../core/trace/sample.ts';
import { asArrivals, spanOfTrace } from '../core/write/replay.ts';
import { scaleOf } from '../core/write/scaled-path.ts';
import { columnFor, CONSTANT_NAMES } from '../core/write/sizes.ts';
import { isModel, type Source } from '../core/write/source.ts';
import { suggestedFormat } from '../core/write/suggested-format.ts';
import { generate } from './generate.ts';
import type { ExportOptions } from './types.ts';

/** Enough to tell how fast records come, and quick to write. */
const MOST_RECORDS = 10_000;
const SHOWN_LINES = 6;
/** A line of some formats is very long, and only its start is shown. */
const SHOWN_CHARACTERS = 400;

/** What the fields of an export start from. `trace` is the source itself, or the one that a model stands beside. */
export function exportStart(source: Source, trace: Sample | null) {
  const { quantity } = source;
  const ofArrivals = !isModel(source) && asArrivals(source) !== null;
  const hasClock = ofArrivals || quantity.of === 'gaps' || quantity.slot !== null;
  const span = hasClock && trace ? spanOfTrace(trace) : null;
  return {
    ofModel: isModel(source),
    quantity,
    hasClock,
    canGrow: ofArrivals || quantity.of !== 'sizes',
    format: suggestedFormat(source, trace),
    /** The trace's seconds, rounded for a field. */
    span: span ? significant(span, 4) : null,
    count: MOST_RECORDS,
    /** The column that each constant would stand in for. */
    columns: mapValues(CONSTANT_NAMES, (_, constant) => columnFor(source, constant)?.name),
  };
}

export type ExportStart = ReturnType<typeof exportStart>;

/** The model's mean rate as the export scales and grows it, before any ramp or spike, or null if the export has no clock. */
function rateOf(model: Model, options: ExportOptions): string | null {
  const factor = scaleOf(model, { ...options, seed: 0 }) * (options.growth ?? 1);
  const { quantity } = model;
  const own = modelMoments(model).mean;
  const traffic =
    quantity.of === 'gaps'
      ? { quantity: { of: 'count' as const, unit: '', slot: 1 }, mean: factor / own }
      : { quantity: { ...quantity, slot: quantity.slot ?? options.slot ?? null }, mean: factor * own };
  return traffic.quantity.slot === null ? null : formatAmount('perSlot', traffic.mean, { traffic });
}

/** The first lines, unless they are values and mostly zeros, which say nothing: then the lines with the largest sum. */
function excerptOf(lines: string[], areValues: boolean) {
  const from = (start: number) => lines.slice(start, start + SHOWN_LINES);
  const shown = (start: number) =>
    from(start)
      .map((line) => line.slice(0, SHOWN_CHARACTERS))
      .join('\n');
  const quiet = areValues && from(0).filter((line) => line === '0').length >= SHOWN_LINES / 2;
  const sums = quiet
    ? lines.map((_, start) => from(start).reduce((sum, line) => sum + Number(line), 0))
    : [0];
  const start = sums.indexOf(Math.max(...sums));
  const caption =
    start === 0
      ? 'The first lines'
      : `It starts quietly. A busy stretch, from line ${formatNumber(start + 1, 6)}`;
  return { caption, text: shown(start) };
}

/** A sentence on a model's length and rate, a few of its lines, and the notes that writing it gives. */
export function previewExport(source: Source, options: ExportOptions) {
  const { count = Infinity, duration } = options;
  const notes: string[] = [];
  let secondsEach = 0;
  const { pieces, writer, blockTokens } = generate(source, {
    ...options,
    count: Math.min(count, MOST_RECORDS),
    onNote: (note) => notes.push(note),
    onRecord: (records, seconds) => (secondsEach = seconds / Math.max(records, 1)),
  });
  const written = [...pieces];
  const rate = writer.content === 'matrices' || !isModel(source) ? null : rateOf(source, options);
  const shaped = (options.ramp ?? options.spike) === undefined ? '' : ' before any ramp or spike';
  const length =
    duration === undefined ? `about ${formatDuration(count * secondsEach)}` : formatDuration(duration);
  return {
    notes,
    blockTokens,
    outline: rate && `The file lasts ${length}, from a model with a mean rate of ${rate}${shaped}.`,
    excerpt: writer.binary
      ? null
      : excerptOf(written.join('').trimEnd().split('\n'), writer.content === 'values'),
  };
}
