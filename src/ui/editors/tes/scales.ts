import type { Step } from '../../../core/models/families/histogram/tes/schema.ts';
import { roundStep } from '../../../core/numeric/grid.ts';
import { totalWeight, widthOf, type Span } from './steps.ts';

export const PAD = { left: 44, right: 14, top: 12, bottom: 34 };

/** Powers of ten that hold every step's density, with room to raise and lower. */
export function densityDecades(steps: Step[]): [number, number] {
  const total = totalWeight(steps);
  const logs = steps.map((step) => Math.log10(step.weight / total / widthOf(step)));
  return [Math.floor(Math.min(0, ...logs) - 0.5), Math.ceil(Math.max(...logs) + 0.3)];
}

/** Between the plot's pixels and innovations across, and densities up. Densities differ a thousandfold, so their axis is logarithmic. */
export function makeScales(
  width: number,
  height: number,
  [low, high]: Span,
  [bottom, top]: [number, number],
) {
  const [left, right, floor] = [PAD.left, width - PAD.right, height - PAD.bottom];
  const perPixel = (high - low) / (right - left);
  const pixelsPerDecade = (floor - PAD.top) / (top - bottom);
  const tick = roundStep((high - low) / Math.max(2, (right - left) / 62));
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
