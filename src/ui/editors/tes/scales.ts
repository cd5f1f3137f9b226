import type { Step } from '../../../core/models/families/histogram/tes/schema.ts';
import { roundStep } from '../../../core/numeric/grid.ts';
import { totalWeight, widthOf, type Span } from './steps.ts';

export const PAD = { left: 44, right: 14, top: 12, bottom: 34 };
/** Room for a label such as −0.125, with a gap. */
const PIXELS_PER_TICK = 62;

/** Powers of ten that hold every step's density, with room to raise and lower. `kept` stays while no step is too tall for it. */
export function densityDecades(steps: Step[], kept?: [number, number]): [number, number] {
  const total = totalWeight(steps);
  const logs = steps.map((step) => Math.log10(step.weight / total / widthOf(step)));
  if (kept && Math.max(...logs) <= kept[1]) return kept;
  return [Math.floor(Math.min(0, ...logs) - 0.5), Math.ceil(Math.max(...logs) + 0.3)];
}

/**
 * Converts between the plot's pixels and its data: innovations across, from `low` to `high`, and densities up, from
 * 10^bottom to 10^top. Densities differ a thousandfold, so their axis is logarithmic:
 *
 *     x = left + (innovation − low) / perPixel        y = floor − (log10(density) − bottom) × pixelsPerDecade
 *
 * Dragging a step's top up by `pixelsPerDecade` therefore multiplies its weight by 10, wherever it starts.
 */
export function makeScales(
  width: number,
  height: number,
  [low, high]: Span,
  [bottom, top]: [number, number],
) {
  const [left, right, floor] = [PAD.left, width - PAD.right, height - PAD.bottom];
  const perPixel = (high - low) / (right - left);
  const pixelsPerDecade = (floor - PAD.top) / (top - bottom);
  const tick = roundStep((high - low) / Math.max(2, (right - left) / PIXELS_PER_TICK));
  const first = Math.ceil(low / tick - 1e-9);
  const every = Math.ceil((top - bottom) / 6);
  return {
    left,
    right,
    floor,
    perPixel,
    pixelsPerDecade,
    toX: (innovation: number) => left + (innovation - low) / perPixel,
    fromX: (x: number) => low + (x - left) * perPixel,
    toY: (density: number) => Math.min(floor, floor - (Math.log10(density) - bottom) * pixelsPerDecade),
    fromY: (y: number) => 10 ** (bottom + (floor - y) / pixelsPerDecade),
    xTicks: Array.from({ length: Math.floor(high / tick + 1e-9) - first + 1 }, (_, i) =>
      Number(((first + i) * tick).toFixed(8)),
    ),
    yTicks: Array.from({ length: Math.floor((top - bottom) / every) + 1 }, (_, i) =>
      Number(`1e${bottom + i * every}`),
    ),
  };
}

export type Scales = ReturnType<typeof makeScales>;
