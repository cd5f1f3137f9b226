import { corners, type Figure } from './figure.ts';
import type { Frame } from './frame.ts';

/** Enough to compare with, and too faint to be taken for a model. */
const GHOST_OPACITY = '0.3';

/** Draws a figure's moving lines over the axes that are on show. */
export function drawMoving(canvas: HTMLCanvasElement, figure: Figure, frame: Frame): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  const { left, right, top, bottom, toX, toY } = frame;

  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  context.lineJoin = 'bevel';
  for (const line of figure.lines.filter(({ moving }) => moving)) {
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

/** The SVG's copy of a moving line is where it lay before the gesture. This fades those to ghosts, and restores the others. */
export function showGhosts(plot: HTMLElement, figure: Figure): void {
  for (const { key, moving } of figure.lines) {
    // The browser keeps these lists, where a selector would search the plot in every frame.
    for (const drawn of plot.getElementsByClassName(`line-${key}`) as HTMLCollectionOf<SVGElement>)
      drawn.style.opacity = moving ? GHOST_OPACITY : '';
  }
}
