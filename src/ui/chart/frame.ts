import { MARGIN, type Figure } from './figure.ts';

/** The axis ranges on show, in Plotly's terms: powers of ten on a logarithmic axis. */
export interface Ranges {
  x: number[];
  y: number[];
}

function scale(log: boolean, [low, high]: number[], from: number, to: number) {
  return {
    toPixel: (value: number) =>
      from + (((log ? Math.log10(value) : value) - low) / (high - low)) * (to - from),
    toValue: (pixel: number) => {
      const along = low + ((pixel - from) / (to - from)) * (high - low);
      return log ? 10 ** along : along;
    },
  };
}

/** The plot's edges, and conversions between its data and pixels. Pixels count from the chart's top left corner. */
export function frameOf({ x, y }: Pick<Figure, 'x' | 'y'>, ranges: Ranges, width: number, height: number) {
  const [left, right, top, bottom] = [MARGIN.l, width - MARGIN.r, MARGIN.t, height - MARGIN.b];
  const { toPixel: toX, toValue: fromX } = scale(x.log, ranges.x, left, right);
  const { toPixel: toY, toValue: fromY } = scale(y.log, ranges.y, bottom, top);
  return { left, right, top, bottom, toX, toY, fromX, fromY };
}

export type Frame = ReturnType<typeof frameOf>;
