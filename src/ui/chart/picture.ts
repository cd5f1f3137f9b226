/** A chart to take away: at a size for slides, with its title and legend inside the picture. */
import type { Palette } from '../theme.ts';
import { dots, strokeOf } from './draw-lines.ts';
import { drawFigure, textWidth } from './draw.ts';
import type { Figure } from './figure.ts';
import { isDotted, wholeRanges } from './frame.ts';
import { element } from './svg.ts';

const FONT = 14;
const SLIDE = { width: 900, height: 540 };
/** In pixels: the legend's rows, and each entry's sample of its line. */
const [ROW, SAMPLE] = [20, 26];
const FAMILY = "system-ui, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif";

export function pictureSvg(
  figure: Figure,
  palette: Palette,
  size = SLIDE,
  ranges = wholeRanges(figure),
): string {
  const [left, right] = [80, 24];
  let [x, rows] = [Infinity, 0];
  const entries = figure.lines
    .filter(({ unlisted }) => !unlisted)
    .map((line) => {
      const name = line.note ? `${line.name} (${line.note})` : line.name;
      const width = SAMPLE + 24 + textWidth(name, FONT);
      if (x + width > size.width) [x, rows] = [left, rows + 1];
      x += width;
      return { line, name, from: x - width, row: rows };
    });
  const legend = entries.flatMap(({ line, name, from, row }) => {
    const y = size.height - 14 - ROW * (rows - row);
    return [
      isDotted(line)
        ? dots(line, [`${from + SAMPLE / 2} ${y}`])
        : element('path', {
            ...strokeOf({ ...line, width: Math.max(1.5, line.width) }),
            d: `M${from} ${y}h${SAMPLE}`,
          }),
      element('text', { x: from + SAMPLE + 6, y: y + 5 }, name),
    ];
  });
  const margin = { l: left, r: right, t: 48, b: 54 + ROW * rows };
  const title = element(
    'text',
    { x: size.width / 2, y: 30, 'text-anchor': 'middle', 'font-size': 18 },
    figure.title,
  );
  return drawFigure(
    figure,
    ranges,
    { palette, ...size, font: FONT, family: FAMILY, margin },
    title,
    ...legend,
  );
}

export async function picture(
  format: 'png' | 'svg',
  ...drawing: Parameters<typeof pictureSvg>
): Promise<Blob> {
  const svg = new Blob([pictureSvg(...drawing)], { type: 'image/svg+xml' });
  if (format === 'svg') return svg;
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  try {
    await image.decode();
    // Twice the pixels keep the text sharp on a slide.
    const canvas = new OffscreenCanvas(2 * image.width, 2 * image.height);
    canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob();
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
