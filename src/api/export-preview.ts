/** What an export will hold, found by writing its start. */
import { formatAmount } from '../core/base/amounts.ts';
import { formatDuration, formatNumber } from '../core/base/format.ts';
import { modelMoments, type Model } from '../core/models/model.ts';
import { scaleOf } from '../core/write/scaled-path.ts';
import { generate } from './generate.ts';
import type { ExportOptions } from './types.ts';

/** Enough to tell how fast records come, and quick to write. */
const MOST_RECORDS = 10_000;
const SHOWN_LINES = 6;
/** A line of some formats is very long, and only its start is shown. */
const SHOWN_CHARACTERS = 400;

/** The model's mean rate as the export scales it, or null if the export has no clock. */
function rateOf(model: Model, options: ExportOptions): string | null {
  const factor = scaleOf(model, { ...options, seed: 0 });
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

/** A sentence on its length and rate, a few of its lines, and the notes that writing it gives. */
export function previewExport(model: Model & { name?: string }, options: ExportOptions) {
  const { count = Infinity, duration } = options;
  const notes: string[] = [];
  let secondsEach = 0;
  const { pieces, writer, blockTokens } = generate(model, {
    ...options,
    count: Math.min(count, MOST_RECORDS),
    onNote: (note) => notes.push(note),
    onRecord: (records, seconds) => (secondsEach = seconds / Math.max(records, 1)),
  });
  const written = [...pieces];
  const rate = writer.content === 'matrices' ? null : rateOf(model, options);
  const length =
    duration === undefined ? `about ${formatDuration(count * secondsEach)}` : formatDuration(duration);
  return {
    notes,
    blockTokens,
    outline: rate && `The file lasts ${length}, at a mean rate of ${rate}.`,
    excerpt: writer.binary
      ? null
      : excerptOf(written.join('').trimEnd().split('\n'), writer.content === 'values'),
  };
}
