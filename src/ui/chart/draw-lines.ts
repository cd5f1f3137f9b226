/** A figure's lines, bands and dots as SVG. */
import type { Markup } from '../markup.ts';
import { corners, type Figure, type Line } from './figure.ts';
import { bandLows, isDotted, type Frame } from './frame.ts';
import { element, pixel, type Attributes } from './svg.ts';

type Points = Pick<Line, 'x' | 'y'>;

/** In widths of the line. */
const DASHES: Partial<Record<string, number[]>> = { dashed: [3, 3], dotted: [1, 1], dashdot: [3, 1, 1, 1] };

export const strokeOf = ({ colour, width, style = 'dots' }: Line): Attributes => ({
  fill: 'none',
  stroke: colour,
  'stroke-width': width,
  'stroke-linejoin': 'round',
  'stroke-dasharray': DASHES[style]?.map((length) => length * Math.max(2, width)).join(' '),
});

/** The points in pixels. One that has no place, such as 0 on a logarithmic axis, is null. */
function placed({ x, y }: Points, { toX, toY }: Frame): (string | null)[] {
  return x.map((at, i) => {
    const [across, up] = [toX(at), toY(y[i])];
    return Number.isFinite(across + up) ? `${pixel(across)} ${pixel(up)}` : null;
  });
}

/** The line breaks at a point that has no place. A point alone between breaks still shows, by its round cap. */
const joined = (points: (string | null)[]) =>
  points.map((point, i) => (point === null ? '' : points[i - 1] ? `L${point}` : `M${point}h0`)).join('');

const area = (points: (string | null)[], fill: string) =>
  points.some(Boolean) && element('path', { d: `M${points.filter(Boolean).join('L')}z`, fill });

/** One mark of a dotted line at each of the points. */
export function dots(line: Line, points: (string | null)[]): Markup {
  const each = (shape: string) => points.map((point) => (point ? `M${point}${shape}` : '')).join('');
  return line.style === 'bounds'
    ? element('path', { ...strokeOf({ ...line, width: 1.2 }), d: each('m-4.5-3h9l-4.5 7z') })
    : element('path', {
        stroke: line.colour,
        'stroke-width': 3 * line.width,
        'stroke-linecap': 'round',
        d: each('h0'),
      });
}

/** Each line is a group with the class `line-` and its key, by which it fades to a ghost. */
export function drawLines({ lines, y: axis }: Figure, frame: Frame): Markup[] {
  const group = (line: Line, ...children: (Markup | false)[]) =>
    element('g', { class: `line-${line.key}` }, children);
  const bands = lines.flatMap((line) => {
    if (!line.band) return [];
    const [high, low] = [line.band.high, bandLows(line, axis.log)].map((y) =>
      placed(corners({ x: line.x, y }), frame),
    );
    return group(line, area([...high, ...low.toReversed()], `${line.colour}26`));
  });
  const curves = lines.map((line) => {
    const own = corners(line);
    const points = placed(own, frame);
    if (isDotted(line)) return group(line, dots(line, points));
    const floor = () => placed({ x: [own.x[own.x.length - 1], own.x[0]], y: [0, 0] }, frame);
    return group(
      line,
      line.fill !== undefined && !axis.log && area([...points, ...floor()], line.fill),
      element('path', {
        ...strokeOf(line),
        'stroke-linecap': line.style ? undefined : 'round',
        d: joined(points),
      }),
    );
  });
  return [...bands, ...curves];
}
