import { MARGIN, type Axis, type Figure, type Line } from './figure.ts';

/** The stretch of each axis on show. On a logarithmic axis, its ends are powers of ten. */
export interface Ranges {
  x: number[];
  y: number[];
}

/** The share of an axis that is left free beyond the outermost value, so that no line or dot is cut in half. */
const PADDING = 0.05;

/** On a logarithmic axis, a band that reaches zero stops a little below its line. */
export const bandLows = ({ y, band }: Line, log: boolean) =>
  band?.low.map((value, i) => (log ? Math.max(value, y[i] / 10) : value)) ?? [];

export const isDotted = ({ style, x }: Line) => style === 'dots' || style === 'bounds' || x.length === 1;

function rangeOf({ range, log, dates }: Axis, lists: number[][], padding: number): number[] {
  let [low, high] = [Infinity, -Infinity];
  for (const list of range ? [range] : lists)
    for (const value of list) {
      const at = log ? Math.log10(value) : value;
      if (Number.isFinite(at)) [low, high] = [Math.min(low, at), Math.max(high, at)];
    }
  if (low > high) return [0, 1];
  const widened = (room: number) => [low - room, high + room];
  if (high - low > 1e-12 * Math.abs(high)) return widened(range ? 0 : padding * (high - low));
  // A single value gets half a decade, a minute or half of itself on each side.
  if (log) return widened(0.5);
  return widened(dates ? 60_000 : Math.abs(high) / 2 || 1);
}

/** The ranges that a figure asks for, or else those that show all of it. */
export function wholeRanges({ x, y, lines, marks = [], spans = [], band }: Figure): Ranges {
  const loose = lines.some(isDotted) || marks.some((mark) => mark.x !== undefined);
  const across = [...lines.map((line) => line.x), marks.flatMap((mark) => mark.x ?? []), ...spans];
  const up = [
    ...lines.flatMap((line) => [line.y, bandLows(line, y.log), line.band?.high ?? [], line.fill ? [0] : []]),
    marks.flatMap((mark) => mark.y ?? []),
    band ? [band.low, band.high] : [],
  ];
  return { x: rangeOf(x, across, loose ? PADDING / 2 : 0), y: rangeOf(y, up, PADDING) };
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
export function frameOf(
  { x, y }: Pick<Figure, 'x' | 'y'>,
  ranges: Ranges,
  width: number,
  height: number,
  margin = MARGIN,
) {
  const [left, right, top, bottom] = [margin.l, width - margin.r, margin.t, height - margin.b];
  const { toPixel: toX, toValue: fromX } = scale(x.log, ranges.x, left, right);
  const { toPixel: toY, toValue: fromY } = scale(y.log, ranges.y, bottom, top);
  return { left, right, top, bottom, toX, toY, fromX, fromY };
}

export type Frame = ReturnType<typeof frameOf>;
