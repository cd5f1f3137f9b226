import type { Config, Data, Layout, LayoutAxis } from 'plotly.js';
import Plotly from 'plotly.js/lib/core';
import type { Palette } from '../theme.ts';
import { corners, MARGIN, type Axis, type Figure, type Line } from './figure.ts';
import { logTicks } from './log-ticks.ts';

interface Look {
  palette: Palette;
  width: number;
  height: number;
  /** The user's zoom is kept until this changes. */
  revision: string;
  /** Something lies over the axes that would not follow a zoom. */
  fixed: boolean;
}

/** Plotly reads tags and entities in any text, and names come from users. */
const plain = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

const CONFIG: Partial<Config> = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: 'reset+autosize',
};

const DASHES = { dashed: 'dash', dotted: 'dot', dashdot: 'dashdot', dots: 'solid', bounds: 'solid' } as const;

/** On a logarithmic axis, a band that reaches zero stops a little below its line. */
function bandTrace({ key, x, y, band, colour }: Line, log: boolean): Data[] {
  if (!band) return [];
  const low = log ? band.low.map((value, i) => Math.max(value, y[i] / 10)) : band.low;
  return [
    {
      type: 'scatter',
      mode: 'lines',
      uid: `${key}band`,
      name: '',
      x: [...x, ...x.toReversed()],
      y: [...band.high, ...low.toReversed()],
      fill: 'toself',
      fillcolor: `${colour}26`,
      line: { width: 0 },
      hoverinfo: 'skip',
      showlegend: false,
    },
  ];
}

function traces({ lines, y }: Figure): Data[] {
  const curves = lines.map((line): Data => {
    const points = corners(line);
    const bounds = line.style === 'bounds';
    return {
      type: 'scatter',
      mode: line.style === 'dots' || bounds || points.x.length === 1 ? 'markers' : 'lines',
      showlegend: !line.unlisted,
      marker: bounds
        ? { color: line.colour, size: 8, symbol: 'triangle-down-open' }
        : { color: line.colour, size: 3 * line.width },
      uid: line.key,
      name: plain(line.note ? `${line.name} (${line.note})` : line.name),
      x: points.x,
      y: y.log ? points.y.map((value) => (value > 0 ? value : null)) : points.y,
      line: { color: line.colour, width: line.width, dash: line.style ? DASHES[line.style] : 'solid' },
      ...(line.fill && !y.log && { fill: 'tozeroy', fillcolor: line.fill }),
    };
  });
  return [...curves, ...lines.flatMap((line) => bandTrace(line, y.log))];
}

function axis({ title, log, range }: Axis, values: number[], palette: Palette): Partial<LayoutAxis> {
  const sizes = values.map(Math.abs).filter((size) => size > 0);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  return {
    title: { text: plain(title), standoff: 6, font: { size: 11 } },
    type: log ? 'log' : 'linear',
    ...(range ? { range: log ? range.map(Math.log10) : [...range] } : { autorange: true }),
    ...(log && sizes.length > 0 ? logTicks(least, most) : { nticks: 6 }),
    exponentformat: most < 0.01 ? 'power' : 'SI',
    hoverformat: '.4~g',
    gridcolor: palette.grid,
    zerolinecolor: palette.band,
    automargin: false,
  };
}

function layout(figure: Figure, { palette, width, height, revision, fixed }: Look): Partial<Layout> {
  const { lines, band, spans = [] } = figure;
  const shade = { type: 'rect', layer: 'below', fillcolor: palette.band, line: { width: 0 } } as const;
  return {
    width,
    height,
    margin: { ...MARGIN, pad: 3 },
    font: { family: getComputedStyle(document.body).fontFamily, size: 10.5, color: palette.text },
    paper_bgcolor: palette.surface,
    plot_bgcolor: palette.surface,
    showlegend: false,
    hovermode: 'x unified',
    hoverlabel: { bgcolor: palette.surface, bordercolor: palette.band },
    // A finger on a chart scrolls the page.
    dragmode: fixed || matchMedia('(pointer: coarse)').matches ? false : 'zoom',
    uirevision: revision,
    xaxis: axis(
      figure.x,
      lines.flatMap(({ x }) => x),
      palette,
    ),
    yaxis: axis(
      figure.y,
      lines.flatMap(({ y }) => y),
      palette,
    ),
    shapes: [
      ...(band ? [{ ...shade, xref: 'paper' as const, x0: 0, x1: 1, y0: band.low, y1: band.high }] : []),
      ...spans.map(([x0, x1]) => ({
        ...shade,
        fillcolor: palette.highlight,
        yref: 'paper' as const,
        x0,
        x1,
        y0: 0,
        y1: 1,
      })),
    ],
  };
}

export async function draw(element: HTMLElement, figure: Figure, look: Look): Promise<void> {
  await Plotly.react(element, traces(figure), layout(figure, look), CONFIG);
}

export const erase = (element: HTMLElement) => Plotly.purge(element);

/** The axis ranges on show, in Plotly's terms: powers of ten on a logarithmic axis. */
export function shownRanges(element: HTMLElement): { x: number[]; y: number[] } | null {
  const { xaxis, yaxis } = (element as { layout?: Partial<Layout> }).layout ?? {};
  return xaxis?.range && yaxis?.range ? { x: xaxis.range.map(Number), y: yaxis.range.map(Number) } : null;
}

/** The chart as it is zoomed, at a size for slides, with its title and legend inside the picture. */
export async function picture(
  element: HTMLElement,
  figure: Figure,
  look: Look,
  format: 'png' | 'svg',
): Promise<Blob> {
  const size = { width: 900, height: 540 };
  const base = layout(figure, { ...look, ...size });
  const ranges = shownRanges(element);
  const enlarged = (each: Partial<LayoutAxis> | undefined, range: number[] | undefined) => ({
    ...each,
    ...(range && { range, autorange: false }),
    title: { text: each?.title?.text },
  });
  const full: Partial<Layout> = {
    ...base,
    title: { text: plain(figure.title) },
    font: { ...base.font, size: 14 },
    margin: { l: 80, r: 24, t: 56, b: 64 },
    showlegend: true,
    xaxis: enlarged(base.xaxis, ranges?.x),
    yaxis: enlarged(base.yaxis, ranges?.y),
  };
  const options = { format, ...size, scale: format === 'png' ? 2 : 1 };
  const url = await Plotly.toImage({ data: traces(figure), layout: full }, options);
  const data = url.slice(url.indexOf(',') + 1);
  return format === 'svg'
    ? new Blob([decodeURIComponent(data)], { type: 'image/svg+xml' })
    : new Blob([Uint8Array.from(atob(data), (each) => each.charCodeAt(0))], { type: 'image/png' });
}
