import { corners, MARGIN, type Figure } from './figure.ts';

/** Draws a figure's moving lines over axes that Plotly has already drawn with these ranges. */
export function drawMoving(
  canvas: HTMLCanvasElement,
  figure: Figure,
  ranges: { x: number[]; y: number[] },
): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  const [width, height] = [canvas.width / devicePixelRatio, canvas.height / devicePixelRatio];
  const scale =
    (log: boolean, [low, high]: number[], from: number, to: number) =>
    (value: number) =>
      from + (((log ? Math.log10(value) : value) - low) / (high - low)) * (to - from);
  const toX = scale(figure.x.log, ranges.x, MARGIN.l, width - MARGIN.r);
  const toY = scale(figure.y.log, ranges.y, height - MARGIN.b, MARGIN.t);

  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  context.rect(MARGIN.l, MARGIN.t, width - MARGIN.l - MARGIN.r, height - MARGIN.t - MARGIN.b);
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

/** Hides Plotly's own copy of each moving line, and shows the others. A call to Plotly would cost a frame. */
export function hideMoving(plot: HTMLElement, figure: Figure): void {
  for (const { key, moving } of figure.lines) {
    // The browser keeps these lists, where a selector would search the plot in every frame.
    for (const name of [`trace${key}`, `trace${key}band`])
      for (const drawn of plot.getElementsByClassName(name) as HTMLCollectionOf<SVGElement>)
        drawn.style.visibility = moving ? 'hidden' : '';
  }
}
