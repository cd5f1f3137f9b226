/** An experiment's curves as charts. */
import { formatAmount, unitOf, type AmountKind, type Estimate } from '../../core/base/amounts.ts';
import { LOSS_METHODS } from '../../core/queue/analysis/loss.ts';
import { OVERFLOW_METHODS } from '../../core/queue/analysis/overflow.ts';
import { serverLoad } from '../../core/queue/classes.ts';
import { exactness, type CurveSpec, type FormulaResult, type Plotted } from '../../core/queue/experiment.ts';
import { EXPERIMENTS } from '../../core/queue/experiments.ts';
import type { ResolvedSettings } from '../../core/queue/resolved-settings.ts';
import type { ExperimentId } from '../../core/queue/settings.ts';
import type { Outcome } from '../../state/queue.ts';
import { axisIn, type Figure, type Line, type Mark } from '../chart/figure.ts';
import { guideLine, lineOf, MODEL_WIDTH, TRACE_WIDTH } from '../chart/lines.ts';
import type { DrawnSeries } from '../sheets/series.ts';
import type { Palette } from '../theme.ts';
import { bufferAt, QUESTIONS } from './questions.ts';

/** `caveat` is what must stand beside a model's figures, such as "poor fit". */
export type QueueSeries = DrawnSeries<Outcome> & { caveat?: string };

const STYLES = ['dashed', 'dotted', 'dashdot'] as const;

/** The queues with a menu of formulas, and the chart that has it. */
export const FORMULA_MENUS: Partial<
  Record<ExperimentId, { chart: string; methods: Record<string, string> }>
> = {
  overflow: { chart: 'overflow', methods: OVERFLOW_METHODS },
  loss: { chart: 'lossByBuffer', methods: LOSS_METHODS },
};

/** Colours that the first few models do not take. The main traffic is at index 0, and has its own. */
export const colourOfClass = (index: number, { models }: Palette) => models[[7, 6, 5, 8][index - 1]];

/** `theory` is a method, "all", "none", or by default the best that applies. */
export function chosenAnalyses(analyses: FormulaResult[], theory?: string): FormulaResult[] {
  if (theory === undefined) return analyses.slice(0, 1);
  return analyses.filter(({ method }) => theory === 'all' || theory === method);
}

function axisOf({ label, kind, log = false }: Plotted, { traffic }: ResolvedSettings) {
  const { name, factor } = unitOf(kind, traffic);
  return { axis: axisIn(label, name, log), factor };
}

/** Where the user's own settings lie on a chart, and for Sizing the need that the estimates aim at. */
function marksOf(
  experiment: ExperimentId,
  id: string,
  setup: ResolvedSettings,
  own: QueueSeries | undefined,
  [across, up]: [number, number],
  palette: Palette,
): Mark[] {
  const { traffic } = setup;
  const rule = (name: string, kind: AmountKind, at: number): Mark[] =>
    at > 0
      ? [{ x: at * across, label: `${name}: ${formatAmount(kind, at, { traffic })}`, colour: palette.text }]
      : [];
  if (id === 'capacity' || id === 'effectiveBandwidth') {
    const found = own?.result.estimates?.figures.capacity.value;
    if (!found) return [];
    const [buffer, need] = [bufferAt(found, setup), Math.max(found, traffic.mean)];
    const label = `need: ${formatAmount('perSlot', need, { traffic })}`;
    return [
      ...(id === 'capacity' ? rule('buffer', 'work', buffer) : []),
      { x: buffer > 0 ? buffer * across : undefined, y: need * up, label, colour: palette.accent },
    ];
  }
  if (experiment === 'priority') return rule('sources', 'number', setup.sources);
  if (id === 'cellLoss') return rule('buffer', 'number', setup.crosspoint ?? 0);
  if (id === 'overflow' || id.endsWith('ByBuffer')) return rule('buffer', 'work', setup.buffer);
  if (id.endsWith('ByLoad')) return rule('load', 'share', traffic.mean / setup.capacity);
  return id === 'meanWait' ? rule('load', 'share', serverLoad(setup)) : [];
}

/** A trace's need for a delay is one more point of its curve, which the line between its neighbours would miss. */
function through(line: Line, { x, y }: Partial<Mark> = {}): Line {
  const next = line.x.findIndex((each) => each >= (x ?? NaN));
  if (x === undefined || y === undefined || line.band || next < 1 || line.x[next] === x) return line;
  return { ...line, x: line.x.toSpliced(next, 0, x), y: line.y.toSpliced(next, 0, y) };
}

function estimateLines(
  drawn: QueueSeries,
  { grid, y, path }: CurveSpec,
  points: Estimate[],
  scale: [number, number],
): Line[] {
  const { key, name, colour, isTrace, moving } = drawn;
  const look = { name, colour, moving, width: path ? 1.1 : isTrace ? TRACE_WIDTH : MODEL_WIDTH };
  const all = points.map((point, i) => ({ ...point, x: grid[i] * scale[0] }));
  const seen = all.flatMap(({ value, ...rest }) =>
    value === null || (y.log && value === 0) ? [] : [{ ...rest, value }],
  );
  // A bound is marked next to what was seen, not all along the axis.
  const unseen = all.filter(({ value, high }) => value === null && high !== null);
  const bounds = unseen.filter(
    (point) => seen.length === 0 || [-1, 1].some((side) => all[all.indexOf(point) + side]?.value),
  );
  const banded = seen.some(({ low }) => low !== null);
  const line: Line = {
    ...look,
    key,
    note: drawn.caveat,
    x: seen.map(({ x }) => x),
    y: seen.map(({ value }) => value * scale[1]),
  };
  if (banded) {
    const [low, high] = (['low', 'high'] as const).map((end) =>
      seen.map((point) => (point[end] ?? point.value) * scale[1]),
    );
    line.band = { low, high };
  }
  const marks = { x: bounds.map(({ x }) => x), y: bounds.map(({ high }) => high ?? 0) };
  return [
    line,
    { ...look, ...marks, key: `${key}bound`, style: 'bounds', note: 'none seen, below', unlisted: true },
  ];
}

/** Formulas reach chances and rates that nobody simulates, so they are drawn only a little beyond the data. */
function analysisLines(
  drawn: QueueSeries,
  analyses: FormulaResult[],
  id: string,
  spec: CurveSpec,
  scale: [number, number],
  keep: (x: number, y: number) => boolean,
): Line[] {
  return analyses
    .filter(({ curves }) => id in curves)
    .map((analysis, i) => {
      const points = drawn.moving
        ? []
        : analysis.curves[id]
            .map((y, j) => [spec.grid[j] * scale[0], y * scale[1]])
            .filter(([x, y]) => Number.isFinite(y) && keep(x, y));
      return {
        key: `${drawn.key}${analysis.method.replace(/\W/g, '')}`,
        name: analysis.label,
        note: exactness(analysis),
        colour: drawn.colour,
        moving: drawn.moving,
        width: 1.4,
        style: STYLES[i % STYLES.length],
        x: points.map(([x]) => x),
        y: points.map(([, y]) => y),
      };
    });
}

export function figuresOf(
  experiment: ExperimentId,
  setup: ResolvedSettings,
  series: QueueSeries[],
  palette: Palette,
  look: { theory?: string; linear?: boolean },
): [string, Figure][] {
  const { curves } = EXPERIMENTS[experiment].layout(setup);
  const layouts = series.map(({ result }) => EXPERIMENTS[experiment].layout(result.settings).curves);
  const own = Object.entries(curves).filter(([, { under, ofClass }]) => !under && !ofClass);
  return own.map(([id, spec]) => {
    const [x, y] = [axisOf(spec.x, setup), axisOf(spec.y, setup)];
    const scale: [number, number] = [x.factor, y.factor];
    const linesOf = (drawn: QueueSeries, i: number, curve: string) => {
      const points = drawn.result.estimates?.curves[curve];
      return points && !(i > 0 && id === 'allocation')
        ? estimateLines(drawn, layouts[i][curve], points, scale)
        : [];
    };
    // The other classes are drawn as they fare beside the traffic that leads, and not again for every model.
    const classes = Object.entries(curves).flatMap(([curve, { ofClass }]) => {
      if (ofClass?.chart !== id || series.length === 0) return [];
      const { name } = setup.beside[ofClass.index - 1];
      const colour = colourOfClass(ofClass.index, palette);
      return {
        curve,
        drawn: { ...series[0], key: curve, name, colour, isTrace: true, caveat: `beside ${series[0].name}` },
      };
    });
    const simulated = [
      ...series.flatMap((drawn, i) => linesOf(drawn, i, id)),
      ...classes.flatMap(({ curve, drawn }) => linesOf(drawn, 0, curve)),
    ];
    const marks = marksOf(experiment, id, setup, series[0], scale, palette);
    if (id === 'capacity' && simulated.length > 0) simulated[0] = through(simulated[0], marks.at(-1));
    const context = Object.entries(curves)
      .filter(([, { under }]) => under === id && series.length > 0)
      .flatMap(([curve, { title }]) =>
        linesOf(
          { ...series[0], key: curve, name: title, colour: palette.band, caveat: undefined },
          0,
          curve,
        ).slice(0, 1),
      )
      .map((line) => ({ ...line, fill: palette.band }));
    const fixed = id === 'allocation' && series[0]?.result.estimates?.figures.staticRate.value;
    if (fixed) {
      const [{ colour, moving }, end] = [series[0], (spec.grid.at(-1) ?? 0) * x.factor];
      simulated[0].note = ['following', series[0].caveat].filter(Boolean).join(', ');
      const level = { x: [0, end], y: [fixed * y.factor, fixed * y.factor] };
      simulated.push({ ...guideLine('Fixed', colour, level), moving });
    }
    const drawn = simulated.flatMap((line) => line.y);
    const [least, most] = [Math.min(...drawn), Math.max(...drawn)];
    const widest = Math.max(...simulated.flatMap((line) => line.x));
    const keep = (across: number, up: number) =>
      up <= (spec.y.log ? 100 : 2.5) * most && (!spec.y.log || up >= least / 30) && across <= 2 * widest;
    const analysed = series.flatMap((drawn, i) => {
      const all = drawn.result.analyses ?? [];
      const shown = experiment in FORMULA_MENUS ? chosenAnalyses(all, look.theory) : all;
      return analysisLines(drawn, shown, id, layouts[i][id], scale, keep);
    });
    for (const { curve, drawn: own } of classes) {
      const formulas = analysisLines(own, own.result.analyses ?? [], curve, spec, scale, keep);
      analysed.push(...formulas.map((line) => ({ ...line, unlisted: true })));
    }
    const bounded = simulated.some((line) => line.style === 'bounds' && line.x.length > 0);
    const boundKey: Line = { ...lineOf('none seen: bound', palette.text, { x: [], y: [] }), style: 'bounds' };
    const lines = [...context, ...simulated, ...analysed].filter((line) => line.x.length > 0 || line.moving);
    if (bounded) lines.push(boundKey);
    const waiting = series.every(({ result }) => !result.estimates);
    return [
      id,
      {
        title: spec.title,
        help: spec.help,
        x: { ...x.axis, log: x.axis.log && !(id === 'overflow' && look.linear) },
        y: y.axis,
        lines,
        marks,
        topic: QUESTIONS[experiment].topic,
        empty: waiting
          ? (series[0]?.result.reason ?? 'No results yet.')
          : 'None was seen with these settings.',
      },
    ];
  });
}
