/** Standard normal draws by Marsaglia and Tsang's ziggurat, which takes one uniform draw and no logarithm for most. */
import { exponential, type DrawsAhead, type Random } from './random.ts';

/**
 * The density is covered by this many stacked layers of equal area. With 256, 98.5% of draws end at the first
 * test.
 */
const LAYERS = 256;
/** Where the bottom layer gives way to the tail: the one value with which the top layer ends at the peak. */
const TAIL_START = 3.654152885361009;
/** The area of each layer, under exp(-x² / 2). */
const LAYER_AREA = 0.004928673233974658;

const height = (x: number) => Math.exp((-x * x) / 2);
const edges = new Float64Array(LAYERS + 1);
edges.set([LAYER_AREA / height(TAIL_START), TAIL_START]);
for (let i = 2; i < LAYERS; i++)
  edges[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / edges[i - 1] + height(edges[i - 1])));
const heights = edges.map(height);

/**
 * A draw with mean 0 and variance 1. It picks a layer and a point in it, and keeps the point if that lies under the
 * density.
 */
export function normal(random: Random): number {
  for (;;) {
    const draw = random() * LAYERS;
    const layer = draw | 0;
    const x = (2 * (draw - layer) - 1) * edges[layer];
    if (Math.abs(x) < edges[layer + 1]) return x;
    if (layer === 0) {
      let beyond: number;
      do beyond = exponential(random) / TAIL_START;
      while (2 * exponential(random) < beyond * beyond);
      return Math.sign(x) * (TAIL_START + beyond);
    }
    if (heights[layer] + random() * (heights[layer + 1] - heights[layer]) < height(x)) return x;
  }
}

/** Fills `values` with the draws that as many calls of `normal` would give, in under half the time. */
export function fillNormal(values: Float64Array, random: Random): void {
  for (let filled = 0; filled < values.length;) {
    if (random.ahead) filled = fillWhileEasy(values, filled, random.ahead);
    if (filled < values.length) values[filled++] = normal(random);
  }
}

/** Goes on from `filled` for as long as the draws ahead end at the first test of `normal`, and says how far it got. */
function fillWhileEasy(values: Float64Array, filled: number, ahead: DrawsAhead): number {
  const { draws } = ahead;
  let { used } = ahead;
  for (const end = Math.min(draws.length, used + values.length - filled); used < end; used++) {
    const draw = draws[used] * LAYERS;
    const layer = draw | 0;
    const x = (2 * (draw - layer) - 1) * edges[layer];
    if (Math.abs(x) >= edges[layer + 1]) break;
    values[filled++] = x;
  }
  ahead.used = used;
  return filled;
}
