/** A figure as SVG: the same drawing serves the page, a saved picture and the report. */
import { clamp } from '../../core/numeric/bounds.ts';
import type { Markup } from '../markup.ts';
import type { Palette } from '../theme.ts';
import type { Tick } from '../timeline/ticks.ts';
import { drawLines } from './draw-lines.ts';
import { MARGIN, type Figure, type Mark } from './figure.ts';
import { frameOf, type Frame, type Ranges } from './frame.ts';
import { element } from './svg.ts';
import { axisTicks } from './ticks.ts';

export interface Look {
  palette: Palette;
  width: number;
  height: number;
  /** The size of the ticks' text, in pixels. */
  font?: number;
  /** In the page, the text takes the page's own. */
  family?: string;
  margin?: typeof MARGIN;
}

const PAGE_FONT = 10.5;

/** A generous guess, so that nothing needs measuring. */
export const textWidth = (text: string, font: number) => 0.58 * font * text.length;

/** Every tick, or every second or third, so that no label touches the next. */
function thinned(ticks: Tick[], isApart: (a: Tick, b: Tick) => boolean): Tick[] {
  for (let every = 1; ; every++) {
    const kept = ticks.filter((_, i) => i % every === 0);
    if (kept.slice(1).every((tick, i) => isApart(kept[i], tick))) return kept;
  }
}

function drawAxes(
  figure: Figure,
  ranges: Ranges,
  frame: Frame,
  { palette, width, font = PAGE_FONT }: Look,
): Markup[] {
  const { left, right, top, bottom, toX, toY } = frame;
  const half = ({ label }: Tick) => textWidth(label, font) / 2;
  const across = thinned(
    axisTicks(
      figure.x,
      ranges.x,
      Math.round(clamp((right - left) / ((figure.x.dates ? 7 : 5) * font), 3, 10)),
    ),
    (a, b) => toX(b.at) - toX(a.at) >= half(a) + half(b) + 4,
  );
  const up = thinned(
    axisTicks(figure.y, ranges.y, Math.round(clamp((bottom - top) / (2.4 * font), 4, 7))),
    (a, b) => toY(a.at) - toY(b.at) >= font,
  );
  const grid = (at: number, d: string) =>
    element('path', { d, stroke: at === 0 ? palette.band : palette.grid, 'shape-rendering': 'crispEdges' });
  const title = { 'text-anchor': 'middle', 'font-size': font + 0.5 };
  // A title that is longer than its axis is set smaller, down to what can still be read.
  const upright = clamp((bottom + 2 * font) / (0.53 * figure.y.title.length), 8.5, font + 0.5);
  const widest = Math.max(0, ...up.map((tick) => 2 * half(tick)));
  const beside = Math.max(font, left - widest - 1.2 * font);
  const middle = Math.max((top + bottom) / 2, 0.265 * upright * figure.y.title.length);
  return [
    ...across.map(({ at }) => grid(at, `M${toX(at)} ${top}V${bottom}`)),
    ...up.map(({ at }) => grid(at, `M${left} ${toY(at)}H${right}`)),
    ...across.map((tick) =>
      element(
        'text',
        { x: Math.min(toX(tick.at), width - half(tick) - 3), y: bottom + font + 5, 'text-anchor': 'middle' },
        tick.label,
      ),
    ),
    ...up.map(({ at, label }) =>
      element('text', { x: left - 5, y: toY(at) + 0.35 * font, 'text-anchor': 'end' }, label),
    ),
    element('text', { ...title, x: (left + right) / 2, y: bottom + 2 * font + 10 }, figure.x.title),
    element(
      'text',
      { ...title, 'font-size': upright, transform: `translate(${beside} ${middle}) rotate(-90)` },
      figure.y.title,
    ),
  ];
}

/** A labelled point or rule. The label goes to the side that has room, and is edged so that it reads over a line. */
function drawMark(
  { x, y, label, colour }: Mark,
  figure: Figure,
  frame: Frame,
  { palette, font = PAGE_FONT }: Look,
): Markup[] {
  const { left, right, top, bottom } = frame;
  const [across, up] = [x === undefined ? left : frame.toX(x), y === undefined ? bottom : frame.toY(y)];
  if (!(across >= left - 1 && across <= right + 1 && up >= top - 1 && up <= bottom + 1)) return [];
  const size = font + 1;
  const isPoint = x !== undefined && y !== undefined;
  const heights = figure.lines.at(0)?.y ?? [];
  const rising = !(heights[0] > heights[heights.length - 1]);
  const onTop = y !== undefined && figure.lines.every((line) => line.y.every((height) => !(height > y)));
  const below = up - 1.6 * size < top || ((isPoint ? rising : onTop) && up + 1.6 * size < bottom);
  const gap = isPoint ? 7 : 4;
  const length = textWidth(label, size);
  const start = across + gap + length <= right + MARGIN.r || across - gap - length < left;
  const text = {
    x: across + (start ? gap : -gap),
    y: up + (below ? gap + 0.8 * size : -gap),
    'text-anchor': start ? 'start' : 'end',
    'font-size': size,
    fill: colour,
    stroke: palette.surface,
    'stroke-width': 3,
    'stroke-linejoin': 'round',
    'paint-order': 'stroke',
  };
  const rule = {
    d: x === undefined ? `M${left} ${up}H${right}` : `M${across} ${top}V${bottom}`,
    stroke: colour,
    'stroke-dasharray': '3 3',
  };
  return [
    isPoint ? element('circle', { cx: across, cy: up, r: 5, fill: colour }) : element('path', rule),
    element('text', text, label),
  ];
}

function drawShades({ band, spans = [] }: Figure, frame: Frame, palette: Palette): Markup[] {
  const { left, right, top, bottom, toX, toY } = frame;
  const shade = (from: number, to: number, high: number, low: number, fill: string) => {
    const [a, b] = [from, to].map((at) => clamp(at || 0, left, right));
    const [c, d] = [high, low].map((at) => clamp(at || 0, top, bottom));
    return element('path', { class: 'shade', d: `M${a} ${c}H${b}V${d}H${a}z`, fill });
  };
  return [
    ...(band ? [shade(left, right, toY(band.high), toY(band.low), palette.band)] : []),
    ...spans.map(([from, to]) => shade(toX(from), toX(to), top, bottom, palette.highlight)),
  ];
}

/** `more` is drawn on top, such as a title and a legend. */
export function drawFigure(figure: Figure, ranges: Ranges, look: Look, ...more: Markup[]): string {
  const { palette, width, height, font = PAGE_FONT, margin } = look;
  const frame = frameOf(figure, ranges, width, height, margin);
  const [x, y, across, up] = [frame.left, frame.top, frame.right - frame.left, frame.bottom - frame.top];
  // An inner picture cuts off what a zoom leaves outside. Unlike a clipping path, it needs no name of its own.
  const plot = {
    x,
    y,
    width: Math.max(0, across),
    height: Math.max(0, up),
    viewBox: `${x} ${y} ${Math.max(0, across)} ${Math.max(0, up)}`,
  };
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      'font-size': font,
      'font-family': look.family,
      fill: palette.text,
    },
    element('rect', { width, height, fill: palette.surface }),
    drawAxes(figure, ranges, frame, look),
    drawShades(figure, frame, palette),
    element('svg', plot, drawLines(figure, frame)),
    (figure.marks ?? []).map((mark) => drawMark(mark, figure, frame, look)),
    more,
  ).html;
}
