import { corners, type Figure, type Line } from './figure.ts';
import type { Frame } from './frame.ts';

/** What each canvas shows. Drawing it again would cost as much as a change, and a step's drag leaves the histogram alone. */
const onCanvas = new WeakMap<HTMLCanvasElement, { lines: Line[]; frame: Frame }>();

const sameValues = (a: number[], b: number[]) =>
  a.length === b.length && a.every((value, i) => value === b[i]);
const sameLine = (a: Line, b: Line) => a.colour === b.colour && sameValues(a.y, b.y) && sameValues(a.x, b.x);

/** Draws a figure's moving lines over the axes that are on show. */
export function drawMoving(canvas: HTMLCanvasElement, figure: Figure, frame: Frame): void {
  const lines = figure.lines.filter(({ moving }) => moving);
  const before = onCanvas.get(canvas) ?? { lines: [], frame };
  const same =
    before.lines.length === lines.length &&
    lines.every((line, i) => before.frame === frame && sameLine(line, before.lines[i]));
  const context = same ? null : canvas.getContext('2d');
  if (!context) return;
  onCanvas.set(canvas, { lines, frame });
  const { left, right, top, bottom, toX, toY } = frame;

  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  context.lineJoin = 'bevel';
  for (const line of lines) {
    const { x, y } = corners(line);
    context.beginPath();
    for (let i = 0, down = false; i < x.length; i++) {
      const [across, up] = [toX(x[i]), toY(y[i])];
      const visible = Number.isFinite(across + up);
      if (line.style === 'dots' || line.style === 'bounds')
        context.rect(across - line.width / 2, up - line.width / 2, line.width, line.width);
      else if (visible && down) context.lineTo(across, up);
      else if (visible) context.moveTo(across, up);
      down = visible;
    }
    context.strokeStyle = line.colour;
    context.lineWidth = line.width;
    context.stroke();
  }
}
