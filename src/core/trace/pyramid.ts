/**
 * A long series at every scale. Each level sums up pairs of the one below, so that any stretch can be drawn from about
 * as many blocks as the screen has pixels, however many values it holds.
 */

/** What successive blocks of `size` values hold. A block with no known value has NaN as its `low` and `high`. */
export interface Blocks {
  size: number;
  low: Float64Array;
  high: Float64Array;
  sum: Float64Array;
  /** How many of its values are known, and how many of the others are closed rather than unknown. */
  known: Float64Array;
  closed: Float64Array;
}

export interface Pyramid {
  /** NaN where unknown or closed. */
  values: Float64Array;
  /** 1 for a value that is closed. */
  closed: Uint8Array | null;
  /** From the finest to a single block. */
  levels: Blocks[];
}

/** Smaller blocks are summed up when they are asked for, which keeps the pyramid to a sixth of the values' memory. */
const FINEST_KEPT = 64;

function emptyBlocks(size: number, count: number): Blocks {
  const column = () => new Float64Array(count);
  return { size, low: column(), high: column(), sum: column(), known: column(), closed: column() };
}

/** `count` blocks, straight from the values, starting with block number `first`. */
function scan({ values, closed }: Omit<Pyramid, 'levels'>, size: number, first: number, count: number) {
  const blocks = emptyBlocks(size, count);
  for (let block = 0, i = first * size; block < count; block++) {
    let [low, high, sum, known] = [Infinity, -Infinity, 0, 0];
    for (const end = Math.min(values.length, i + size); i < end; i++) {
      const value = values[i];
      if (Number.isNaN(value)) {
        blocks.closed[block] += closed?.[i] ?? 0;
        continue;
      }
      if (value < low) low = value;
      if (value > high) high = value;
      sum += value;
      known++;
    }
    blocks.low[block] = known > 0 ? low : NaN;
    blocks.high[block] = known > 0 ? high : NaN;
    blocks.sum[block] = sum;
    blocks.known[block] = known;
  }
  return blocks;
}

function pairsOf(below: Blocks): Blocks {
  const pairs = emptyBlocks(2 * below.size, Math.ceil(below.sum.length / 2));
  pairs.low.fill(NaN);
  pairs.high.fill(NaN);
  for (let i = 0; i < below.sum.length; i++) {
    const pair = i >> 1;
    if (pairs.known[pair] === 0 || below.low[i] < pairs.low[pair]) pairs.low[pair] = below.low[i];
    if (pairs.known[pair] === 0 || below.high[i] > pairs.high[pair]) pairs.high[pair] = below.high[i];
    pairs.sum[pair] += below.sum[i];
    pairs.known[pair] += below.known[i];
    pairs.closed[pair] += below.closed[i];
  }
  return pairs;
}

export function buildPyramid(values: Float64Array, closed: Uint8Array | null = null): Pyramid {
  const levels = [scan({ values, closed }, FINEST_KEPT, 0, Math.ceil(values.length / FINEST_KEPT))];
  for (let top = levels[0]; top.sum.length > 1;) levels.push((top = pairsOf(top)));
  return { values, closed, levels };
}

/**
 * The finest blocks of which about `most` cover the values from index `from` up to `to`. `first` is the index at which
 * they start. Their edges do not depend on `from`, so a picture does not shimmer as it is moved.
 */
export function blocksOver(pyramid: Pyramid, from: number, to: number, most: number) {
  const { values, levels } = pyramid;
  const end = Math.min(values.length, Math.max(0, to));
  const start = Math.min(end, Math.max(0, from));
  const wanted = 2 ** Math.max(0, Math.ceil(Math.log2((end - start) / most)));
  const size = Math.min(wanted, levels[levels.length - 1].size);
  const [first, last] = [Math.floor(start / size), Math.ceil(end / size)];
  const level = levels.find((each) => each.size === size);
  if (!level) return { first: first * size, ...scan(pyramid, size, first, last - first) };
  const cut = (column: Float64Array) => column.slice(first, last);
  const { low, high, sum, known, closed } = level;
  return {
    first: first * size,
    size,
    low: cut(low),
    high: cut(high),
    sum: cut(sum),
    known: cut(known),
    closed: cut(closed),
  };
}
