/** Paints the timeline's canvas. Its words and its brush are elements on top. */
import type { Stretch } from '../../state/timeline.ts';
import type { Palette } from '../theme.ts';
import type { Column } from './columns.ts';
import { decimalStep, type Tick } from './ticks.ts';
import type { Picture } from './use-picture.ts';

/** Sizes are in CSS pixels. */
export interface Frame {
  width: number;
  height: number;
  view: Stretch;
  /** The rates at the bottom and at the top. */
  range: [number, number];
}

/** Room above the highest rate, for the marks of the bursts. */
const HEADROOM = 7;
/** A need that is more than this many times the peak on show would flatten the trace, so it is left off the scale. */
const MOST_NEED_OVER_PEAK = 3;
/** A burst may be far shorter than a pixel. */
const NARROWEST_BURST = 3;

export const xOf = ({ view: [from, to], width }: Frame, at: number) => ((at - from) / (to - from)) * width;
export const yOf = ({ range: [low, high], height }: Frame, rate: number) =>
  height - ((rate - low) / (high - low)) * (height - HEADROOM);

/** From zero, or from the least value if that is negative, up to the greatest of what is on show. */
export function rangeOf(columns: (Column | null)[], { need, fan }: Picture, view: Stretch): [number, number] {
  let [low, high] = [0, 0];
  for (const column of columns) {
    if (column && column.low < low) low = column.low;
    if (column && column.high > high) high = column.high;
  }
  for (const { stretch, high: top } of fan)
    if (stretch[0] < view[1] && stretch[1] > view[0]) high = Math.max(high, top);
  if (need && (high === 0 || need <= MOST_NEED_OVER_PEAK * high)) high = Math.max(high, need);
  return [low, high > low ? high : low + 1];
}

/** Two or three round rates, in the user's unit. */
export function rateTicks([low, high]: [number, number], factor: number): number[] {
  const step = decimalStep(((high - low) * factor) / 2.9);
  const first = Math.ceil((low * factor) / step);
  return Array.from({ length: Math.floor((high * factor) / step) - first + 1 }, (_, i) => (first + i) * step);
}

type Context = CanvasRenderingContext2D;

function drawHoles(context: Context, { height }: Frame, columns: (Column | null)[], palette: Palette) {
  for (const [kind, colour] of [
    ['closed', palette.baseline],
    ['unknown', palette.unknown],
  ] as const) {
    context.fillStyle = colour;
    columns.forEach((column, x) => {
      if (!column?.[kind]) return;
      // Even one missing slot among thousands leaves a trace.
      context.globalAlpha = 0.1 + 0.18 * column[kind];
      context.fillRect(x, 0, 1, height);
    });
  }
}

function drawEnvelope(context: Context, frame: Frame, columns: (Column | null)[], palette: Palette) {
  const heights = (key: 'low' | 'mean' | 'high') => columns.map((column) => yOf(frame, column?.[key] ?? NaN));
  const [low, mean, high] = [heights('low'), heights('mean'), heights('high')];
  /** Upright pieces, one for each pixel. Those with no height, or none that is known, are left out. */
  const paint = (alpha: number, top: (x: number) => number, bottom: (x: number) => number) => {
    context.globalAlpha = alpha;
    for (let x = 0; x < columns.length; x++) {
      const height = bottom(x) - top(x);
      if (height) context.fillRect(x, top(x), 1, height);
    }
  };
  const zero = yOf(frame, 0);
  const before = (x: number) => (x > 0 && !Number.isNaN(mean[x - 1]) ? mean[x - 1] : mean[x]);
  context.fillStyle = palette.trace;
  paint(
    0.07,
    (x) => mean[x],
    () => zero,
  );
  paint(
    0.3,
    (x) => high[x],
    (x) => low[x],
  );
  // The mean's line is such pieces too, which cost far less to paint than a stroke that zigzags.
  paint(
    1,
    (x) => Math.min(before(x), mean[x]) - 1,
    (x) => Math.max(before(x), mean[x]) + 0.2,
  );
}

function drawBursts(context: Context, frame: Frame, { bursts }: Picture, palette: Palette) {
  context.fillStyle = palette.missed;
  for (const { stretch } of bursts) {
    const [left, right] = stretch.map((at) => xOf(frame, at));
    const [middle, width] = [(left + right) / 2, Math.max(NARROWEST_BURST, right - left)];
    context.globalAlpha = width > NARROWEST_BURST ? 0.13 : 0.25;
    context.fillRect(middle - width / 2, 0, width, frame.height);
    context.globalAlpha = 1;
    context.beginPath();
    context.moveTo(middle - 4, 0);
    context.lineTo(middle + 4, 0);
    context.lineTo(middle, 6);
    context.fill();
  }
}

function drawAnswers(context: Context, frame: Frame, picture: Picture, palette: Palette) {
  const { need, fan, window, length } = picture;
  context.fillStyle = context.strokeStyle = palette.accent;
  for (const { stretch, low, median, high } of fan) {
    const [left, right] = stretch.map((at) => xOf(frame, at));
    context.globalAlpha = 0.25;
    context.fillRect(left, yOf(frame, high), right - left, yOf(frame, low) - yOf(frame, high));
    context.globalAlpha = 1;
    context.fillRect(left, yOf(frame, median) - 0.6, right - left, 1.2);
  }
  if (!need || need > frame.range[1]) return;
  const [left, right] = (window ?? [0, length]).map((at) =>
    Math.min(frame.width, Math.max(0, xOf(frame, at))),
  );
  const y = Math.round(yOf(frame, need)) + 0.5;
  context.globalAlpha = 1;
  context.setLineDash([5, 3]);
  context.beginPath();
  context.moveTo(left, y);
  context.lineTo(right, y);
  context.stroke();
}

export function draw(
  canvas: HTMLCanvasElement,
  frame: Frame,
  content: { picture: Picture; columns: (Column | null)[]; ticks: Tick[] },
  palette: Palette,
): void {
  const { picture, columns, ticks } = content;
  const [width, height] = [frame.width, frame.height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d');
  if (!context) return;
  context.save();
  context.clearRect(0, 0, width, height);
  context.scale(width / frame.width, height / frame.height);
  context.fillStyle = palette.grid;
  for (const { at } of ticks) context.fillRect(Math.round(xOf(frame, at)), 0, 1, frame.height);
  for (const rate of rateTicks(frame.range, picture.unit.factor))
    context.fillRect(0, Math.round(yOf(frame, rate / picture.unit.factor)), frame.width, 1);
  drawHoles(context, frame, columns, palette);
  drawBursts(context, frame, picture, palette);
  drawEnvelope(context, frame, columns, palette);
  drawAnswers(context, frame, picture, palette);
  context.restore();
}
