/** What the trace does under each pixel of the timeline. */
import type { Tile } from '../../api/timeline.ts';
import type { Stretch } from '../../state/timeline.ts';

/** The rates are NaN where none is known. */
export interface Column {
  low: number;
  mean: number;
  high: number;
  /** The shares of its time that are closed, and unknown. */
  closed: number;
  unknown: number;
  /** The length of the slots that `low` and `high` are of. */
  step: number;
}

function columnOf(tile: Tile, from: number, to: number): Column {
  const { size, step } = tile;
  const blockAt = (place: number) => (place - tile.from) / (size * step);
  const slotsHeld = Math.ceil((tile.to - tile.from) / step - 1e-6);
  // Every block that the pixel touches counts, so that no peak falls between two pixels.
  const end = Math.min(tile.sum.length, Math.ceil(blockAt(to) - 1e-9));
  let [low, high, sum, known, closed, slots] = [Infinity, -Infinity, 0, 0, 0, 0];
  for (let i = Math.max(0, Math.floor(blockAt(from) + 1e-9)); i < end; i++) {
    if (tile.low[i] < low) low = tile.low[i];
    if (tile.high[i] > high) high = tile.high[i];
    sum += tile.sum[i];
    known += tile.known[i];
    closed += tile.closed[i];
    slots += Math.max(tile.known[i], Math.min(size, slotsHeld - i * size));
  }
  const rates = known > 0 ? { low, mean: sum / known, high } : { low: NaN, mean: NaN, high: NaN };
  return { ...rates, closed: closed / (slots || 1), unknown: (slots - known - closed) / (slots || 1), step };
}

/** Takes the detail wherever it reaches, and the outline of the whole elsewhere. Null beyond what is held. */
export function columnsOver(
  [from, to]: Stretch,
  count: number,
  whole: Tile,
  detail?: Tile,
): (Column | null)[] {
  const pixel = (to - from) / count;
  return Array.from({ length: count }, (_, i) => {
    const [start, end] = [from + i * pixel, from + (i + 1) * pixel];
    if (end <= whole.from || start >= whole.to) return null;
    const detailed = detail && start >= detail.from && start < detail.to;
    return columnOf(detailed ? detail : whole, start, end);
  });
}
