import type { Config, Data, Layout, LayoutAxis, Shape } from 'plotly.js';
import Plotly from 'plotly.js/lib/core';
import { formatDuration, formatNumber } from '../../core/base/format.ts';
import type { Palette } from '../theme.ts';
import { corners, dateText, MARGIN, type Axis, type Figure, type Line, type Mark } from './figure.ts';
import type { Ranges } from './frame.ts';
import { durationTicks, logTicks, type Ticks } from './ticks.ts';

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

const placed = ({ dates }: Axis, at: number) => (dates ? dateText(at) : at);

/** On a logarithmic axis, a band that reaches zero stops a little below its line. */
function bandTrace({ key, x, y, band, colour }: Line, figure: Figure): Data[] {
  if (!band) return [];
  const lows = figure.y.log ? band.low.map((value, i) => Math.max(value, y[i] / 10)) : band.low;
  const [low, high] = [corners({ x, y: lows }), corners({ x, y: band.high })];
  return [
    {
      type: 'scatter',
      mode: 'lines',
      uid: `${key}band`,
      name: '',
      x: [...high.x, ...low.x.toReversed()].map((at) => placed(figure.x, at)),
      y: [...high.y, ...low.y.toReversed()],
      fill: 'toself',
      fillcolor: `${colour}26`,
      line: { width: 0 },
      hoverinfo: 'skip',
      showlegend: false,
    },
  ];
}

const written = ({ durations }: Axis, value: number) =>
  durations ? formatDuration(value) : formatNumber(value, 4);

/** What the pointer shows at each point. Lines need not share their points, so each says where its own is. */
const hoverTexts = ({ x, y }: Figure, points: Pick<Line, 'x' | 'y'>) =>
  points.y.map((value, i) => written(y, value) + (x.dates ? '' : ` at ${written(x, points.x[i])}`));

function traces(figure: Figure): Data[] {
  const { lines, x, y } = figure;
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
      x: x.dates ? points.x.map(dateText) : points.x,
      y: y.log ? points.y.map((value) => (value > 0 ? value : null)) : points.y,
      hovertext: hoverTexts(figure, points),
      hovertemplate: '%{hovertext}',
      line: { color: line.colour, width: line.width, dash: line.style ? DASHES[line.style] : 'solid' },
      ...(line.fill && !y.log && { fill: 'tozeroy', fillcolor: line.fill }),
    };
  });
  return [...curves, ...lines.flatMap((line) => bandTrace(line, figure)), ...markTraces(figure)];
}

/** Plotly places dates well at any zoom. These make it write them as `formatMoment` does, with the day below. */
const DATE_TICKS: Partial<LayoutAxis> = {
  type: 'date',
  nticks: 8,
  hoverformat: '%a %-d %b %Y, %H:%M:%S',
  tickformatstops: (
    [
      [0, 999, '%H:%M:%S.%L\n%-d %b %Y'],
      [999, 59_999, '%H:%M:%S\n%-d %b %Y'],
      [59_999, 86_399_999, '%H:%M\n%-d %b %Y'],
      [86_399_999, null, '%-d %b\n%Y'],
    ] as const
  ).map(([from, to, value]) => ({ dtickrange: [from, to], value })),
};

/** Null where Plotly's own are good. */
function ticksOf({ log, durations }: Axis, ends: number[]): Ticks | null {
  const shown = ends.filter((value) => Number.isFinite(value) && (!log || value > 0));
  if (shown.length === 0) return null;
  const [least, most] = [shown.reduce((a, b) => Math.min(a, b)), shown.reduce((a, b) => Math.max(a, b))];
  return durations ? durationTicks(least, most, log) : log ? logTicks(least, most) : null;
}

function axis(own: Axis, values: number[], palette: Palette): Partial<LayoutAxis> {
  const { title, log, range, dates } = own;
  return {
    title: { text: plain(title), standoff: 6, font: { size: 11 } },
    type: log ? 'log' : 'linear',
    ...(range ? { range: log ? range.map(Math.log10) : [...range] } : { autorange: true }),
    ...(ticksOf(own, range ?? values) ?? { nticks: 6 }),
    exponentformat: values.some((value) => Math.abs(value) >= 0.01) ? 'SI' : 'power',
    separatethousands: true,
    gridcolor: palette.grid,
    zerolinecolor: palette.band,
    automargin: false,
    ...(dates && DATE_TICKS),
  };
}

/** The marks that are points. A label stands on the free side of the first line. */
function markTraces({ marks = [], lines, x: axis }: Figure): Data[] {
  const heights = lines.at(0)?.y ?? [];
  const falling = heights[0] > heights[heights.length - 1];
  return marks.flatMap(({ x, y, label, colour }, i): Data[] =>
    x === undefined || y === undefined
      ? []
      : [
          {
            type: 'scatter',
            mode: 'text+markers',
            uid: `mark${i}`,
            name: plain(label),
            x: [placed(axis, x)],
            y: [y],
            text: [plain(label)],
            textposition: falling ? 'top right' : 'bottom right',
            textfont: { color: colour, size: 12 },
            marker: { color: colour, size: 10 },
            line: { color: colour },
            cliponaxis: false,
            hoverinfo: 'skip',
            showlegend: false,
          },
        ],
  );
}

/** A mark that is a rule across the plot. */
function markRule({ x, y, label, colour }: Mark, figure: Figure): Partial<Shape>[] {
  const rule = { type: 'line', line: { color: colour, width: 1, dash: 'dot' } } as const;
  const text = { text: plain(label), font: { color: colour, size: 11.5 }, textangle: 0, padding: 4 };
  const onTop = figure.lines.every((line) => line.y.every((height) => !(height > (y ?? 0))));
  if (x === undefined)
    return [
      {
        ...rule,
        xref: 'paper',
        x0: 0,
        x1: 1,
        y0: y,
        y1: y,
        label: { ...text, textposition: 'start', xanchor: 'left', yanchor: onTop ? 'top' : 'bottom' },
      },
    ];
  if (y !== undefined) return [];
  const at = placed(figure.x, x);
  // A label runs to the right of its rule, unless the rule is so near the end of the lines that it would be cut off.
  const along = (value: number) => (figure.x.log ? Math.log(value) : value);
  const ends = figure.lines.flatMap((line) => [line.x[0], line.x.at(-1) ?? x]);
  const known = [x, ...ends].map(along).filter(Number.isFinite);
  const [first, last] = [Math.min(...known), Math.max(...known)];
  const xanchor = along(x) - first > 0.8 * (last - first) ? 'right' : 'left';
  return [
    {
      ...rule,
      yref: 'paper',
      y0: 0,
      y1: 1,
      x0: at,
      x1: at,
      label: { ...text, textposition: 'start', xanchor, yanchor: 'bottom' },
    },
  ];
}

function layout(figure: Figure, { palette, width, height, revision, fixed }: Look): Partial<Layout> {
  const { lines, band, spans = [], marks = [] } = figure;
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
    xaxis: {
      ...axis(figure.x, [...lines.flatMap(({ x }) => x), ...marks.flatMap(({ x }) => x ?? [])], palette),
      ...(!figure.x.dates && { unifiedhovertitle: { text: plain(figure.y.title || figure.title) } }),
    },
    yaxis: axis(figure.y, [...lines.flatMap(({ y }) => y), ...marks.flatMap(({ y }) => y ?? [])], palette),
    shapes: [
      ...(band ? [{ ...shade, xref: 'paper' as const, x0: 0, x1: 1, y0: band.low, y1: band.high }] : []),
      ...spans.map(([x0, x1]) => ({
        ...shade,
        fillcolor: palette.highlight,
        yref: 'paper' as const,
        x0: placed(figure.x, x0),
        x1: placed(figure.x, x1),
        y0: 0,
        y1: 1,
      })),
      ...marks.flatMap((mark) => markRule(mark, figure)),
    ],
  };
}

/** Ticks that were placed for the whole chart would leave a zoomed one with none. */
function fitTicks(element: HTMLElement, figure: Figure): void {
  const ranges = shownRanges(element);
  const changes = (['x', 'y'] as const).flatMap((name) => {
    const ends = ranges?.[name].map((end) => (figure[name].log ? 10 ** end : end)) ?? [];
    return Object.entries(ticksOf(figure[name], ends) ?? {}).map(([key, list]) => [
      `${name}axis.${key}`,
      list,
    ]);
  });
  if (changes.length > 0) void Plotly.relayout(element, Object.fromEntries(changes));
}

export async function draw(
  element: HTMLElement,
  figure: Figure,
  look: Look,
  onZoom: () => void,
): Promise<void> {
  const plot = await Plotly.react(element, traces(figure), layout(figure, look), CONFIG);
  plot.removeAllListeners('plotly_relayout');
  plot.on('plotly_relayout', (changed) => {
    if (!Object.keys(changed).some((key) => key.includes('range'))) return;
    fitTicks(element, figure);
    onZoom();
  });
}

export const erase = (element: HTMLElement) => Plotly.purge(element);

export function shownRanges(element: HTMLElement): Ranges | null {
  const { xaxis, yaxis } = (element as { layout?: Partial<Layout> }).layout ?? {};
  return xaxis?.range && yaxis?.range ? { x: xaxis.range.map(Number), y: yaxis.range.map(Number) } : null;
}

/** The chart as it is zoomed, at a size for slides, with its title and legend inside the picture. */
export async function picture(
  element: HTMLElement,
  figure: Figure,
  look: Look,
  format: 'png' | 'svg',
  size = { width: 900, height: 540 },
): Promise<Blob> {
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
    xaxis: enlarged(base.xaxis, figure.x.dates ? undefined : ranges?.x),
    yaxis: enlarged(base.yaxis, ranges?.y),
  };
  const options = { format, ...size, scale: format === 'png' ? 2 : 1 };
  const url = await Plotly.toImage({ data: traces(figure), layout: full }, options);
  const data = url.slice(url.indexOf(',') + 1);
  return format === 'svg'
    ? new Blob([decodeURIComponent(data)], { type: 'image/svg+xml' })
    : new Blob([Uint8Array.from(atob(data), (each) => each.charCodeAt(0))], { type: 'image/png' });
}
