/** Standard normal draws by Marsaglia and Tsang's ziggurat, which takes one uniform draw and no logarithm for most. */
import { exponential, type Random } from './random.ts';

const LAYERS = 256;
const TAIL = 3.654152885361009;
const AREA = 0.004928673233974658;

const height = (x: number) => Math.exp((-x * x) / 2);
const edges = new Float64Array(LAYERS + 1);
edges.set([AREA / height(TAIL), TAIL]);
for (let i = 2; i < LAYERS; i++)
  edges[i] = Math.sqrt(-2 * Math.log(AREA / edges[i - 1] + height(edges[i - 1])));
const heights = edges.map(height);

export function normal(random: Random): number {
  for (;;) {
    const draw = random() * LAYERS;
    const layer = draw | 0;
    const x = (2 * (draw - layer) - 1) * edges[layer];
    if (Math.abs(x) < edges[layer + 1]) return x;
    if (layer === 0) {
      let beyond: number;
      do beyond = exponential(random) / TAIL;
      while (2 * exponential(random) < beyond * beyond);
      return Math.sign(x) * (TAIL + beyond);
    }
    if (heights[layer] + random() * (heights[layer + 1] - heights[layer]) < height(x)) return x;
  }
}
