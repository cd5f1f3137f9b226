import { corners, type Figure } from './figure.ts';
import { frameOf, type Ranges } from './frame.ts';

/** Enough to compare with, and too faint to be taken for a model. */
const GHOST_OPACITY = '0.3';

/** Draws a figure's moving lines over axes that Plotly has already drawn with these ranges. */
export function drawMoving(canvas: HTMLCanvasElement, figure: Figure, ranges: Ranges): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  const [width, height] = [canvas.width / devicePixelRatio, canvas.height / devicePixelRatio];
  const { left, right, top, bottom, toX, toY } = frameOf(figure, ranges, width, height);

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

/**
 * Plotly's own copy of a moving line is where it lay before the gesture, and stays as a ghost. This fades those, and
 * restores the others. A call to Plotly would cost a frame.
 */
export function showGhosts(plot: HTMLElement, figure: Figure): void {
  for (const { key, moving } of figure.lines) {
    // The browser keeps these lists, where a selector would search the plot in every frame.
    for (const name of [`trace${key}`, `trace${key}band`])
      for (const drawn of plot.getElementsByClassName(name) as HTMLCollectionOf<SVGElement>)
        drawn.style.opacity = moving ? GHOST_OPACITY : '';
  }
}
