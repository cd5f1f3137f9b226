/** What a chart says of its lines at the pointer. */
import { formatMoment } from '../../core/base/format-moment.ts';
import { formatDuration, formatNumber } from '../../core/base/format.ts';
import { clamp } from '../../core/numeric/bounds.ts';
import type { Axis, Figure, Line } from './figure.ts';
import type { Frame } from './frame.ts';

/** In pixels: a line that ends further from the pointer than this says nothing. */
const REACH = 20;

function written({ durations, dates }: Axis, value: number): string {
  if (dates) return formatMoment(new Date(value).toISOString());
  return durations ? formatDuration(value) : formatNumber(value, 4);
}

/** The step under a pixel, or the nearest point. -1 if the line does not come near. */
function indexAt({ x, y }: Line, { toX }: Frame, pixel: number): number {
  const steps = x.length > y.length;
  let [found, least, first, last] = [-1, Infinity, Infinity, -Infinity];
  for (let i = 0; i < y.length; i++) {
    const [from, to] = [toX(x[i]), toX(x[steps ? i + 1 : i])];
    const distance = Math.abs(clamp(pixel, from, to) - pixel);
    if (!Number.isFinite(distance + y[i])) continue;
    [first, last] = [Math.min(first, from), Math.max(last, to)];
    if (distance < least) [found, least] = [i, distance];
  }
  return pixel >= first - REACH && pixel <= last + REACH ? found : -1;
}

/** Lines need not share their points, so each says where its own is. */
export function readingsAt(figure: Figure, frame: Frame, pixel: number): { line: Line; text: string }[] {
  return figure.lines.flatMap((line) => {
    const i = indexAt(line, frame, pixel);
    if (i < 0) return [];
    const [from, to] = [i, line.x.length > line.y.length ? i + 1 : i].map((at) =>
      written(figure.x, line.x[at]),
    );
    return {
      line,
      text: `${written(figure.y, line.y[i])} ${from === to ? `at ${from}` : `from ${from} to ${to}`}`,
    };
  });
}
