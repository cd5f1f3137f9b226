/** Draws the report's charts and saves it. */
import { wallMilliseconds } from '../../core/base/format-moment.ts';
import { describeQuantity, stepName } from '../../core/base/quantity.ts';
import { gatherReport, type ReportFacts } from '../../state/report.ts';
import { capacityFigure } from '../best/capacity-figure.ts';
import { backtestFigure, fanFigure } from '../capacity/plan-figures.ts';
import type { Figure } from '../chart/figure.ts';
import { traceLine } from '../chart/lines.ts';
import { pictureSvg } from '../chart/picture.ts';
import { timeAxisUnit } from '../chart/time-axis.ts';
import { download } from '../download.ts';
import { curveFigure, pathFigure } from '../fit/figures.ts';
import { PALETTES } from '../theme.ts';
import { reportHtml, type Picture } from './content.ts';

const palette = PALETTES.light;
/** In pixels: across the page, and two abreast. The text in both then prints at about the same size. */
const WIDE = { width: 1000, height: 340 };
const HALF = { width: 640, height: 400 };

/** Stretches that start over this many usual steps apart have closed or unknown time between them. */
const LONGEST_STEP = 2;

/** The ranges of stretches that a line may join, so that none is drawn where the trace has no values. */
function unbrokenRuns(starts: number[]): [number, number][] {
  const steps = starts.slice(1).map((start, i) => start - starts[i]);
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  const cuts = [0, ...steps.flatMap((step, i) => (step > LONGEST_STEP * usual ? i + 1 : [])), starts.length];
  return cuts.slice(1).map((to, i) => [cuts[i], to]);
}

function traceFigure({ outline: { low, mean, high, after, times }, analysis }: ReportFacts): Figure {
  const { quantity } = analysis.summary;
  const { slot } = quantity;
  const dates = times.flatMap((time) => wallMilliseconds(time) ?? []);
  const dated = dates.length === times.length;
  const unit = slot
    ? timeAxisUnit(slot * after[after.length - 1], 3)
    : { name: `${stepName(quantity)}s`, factor: 1 };
  const x = dated ? dates : after.map((slots) => slots * (slot ?? 1) * unit.factor);
  return {
    title: 'The whole trace',
    help: 'The line is the mean of each stretch, and the band runs from its least value to its greatest.',
    x: dated
      ? { title: '', log: false, dates: true }
      : { title: `from the start (${unit.name})`, log: false },
    y: { title: describeQuantity(quantity), log: false },
    lines: unbrokenRuns(after).map(([from, to]) => ({
      ...traceLine(palette, { x: x.slice(from, to), y: mean.slice(from, to) }, 1.2),
      key: `trace${from}`,
      unlisted: true,
      band: { low: low.slice(from, to), high: high.slice(from, to) },
    })),
  };
}

/** The models' paths, and then their curves. */
function modelFigures({ analysis: { summary, head }, models, view }: ReportFacts): Figure[] {
  const drawn = models.flatMap(({ model, curves }) =>
    curves ? { model, drawn: { ...curves, draft: false } } : [],
  );
  if (drawn.length === 0) return [];
  const scene = { quantity: summary.quantity, summary, head, view, palette, models: drawn };
  const curves = (['histogram', 'acf', 'dispersion', 'peakedness'] as const).map((id) =>
    curveFigure(scene, id),
  );
  return [pathFigure(scene, drawn[drawn.length - 1].model.id), ...curves];
}

const pictures = (figures: Figure[], size: typeof WIDE): Picture[] =>
  figures
    .filter(({ lines }) => lines.length > 0)
    .map((figure) => ({ title: figure.title, caption: figure.help, svg: pictureSvg(figure, palette, size) }));

export async function saveReport(): Promise<void> {
  const facts = await gatherReport();
  const { asked, need, limits } = facts;
  const plan = facts.plan.result;
  const trace = { name: 'Trace', colour: palette.trace, need: need.result, curve: limits.result };
  const ofModels = modelFigures(facts);
  const html = reportHtml(facts, {
    answer: pictures(asked ? [capacityFigure(trace, [], asked, palette)] : [], WIDE),
    trace: pictures([traceFigure(facts)], WIDE),
    plan: pictures(
      asked && plan ? [fanFigure(plan, asked, palette), backtestFigure(plan, asked, palette)] : [],
      WIDE,
    ),
    paths: pictures(ofModels.slice(0, 1), WIDE),
    curves: pictures(ofModels.slice(1), HALF),
    colours: palette.models,
  });
  download(new Blob([html], { type: 'text/html' }), `${facts.name} report`, 'html');
}
