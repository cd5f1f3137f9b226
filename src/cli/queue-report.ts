/** An experiment's results, as JSON and as text. */
import {
  mapValues,
  type Assessment,
  type Estimate,
  type Estimates,
  type FormulaResult,
  type Kind,
  type ResultLayout,
} from '../core/queue/experiment.ts';
import type { ResolvedSettings } from '../core/queue/resolved-settings.ts';
import type { ExperimentId, QueueSettings } from '../core/queue/settings.ts';
import { formatAs, formatEstimate } from '../core/queue/units.ts';
import { columns } from './columns.ts';
import { flagOf } from './option.ts';

/** The settings that each experiment reads, beside the seed and the runs. */
export const SETTINGS_OF: Record<ExperimentId, (keyof QueueSettings)[]> = {
  sizing: ['buffer', 'delay', 'loss', 'cutoff', 'headroom'],
  overflow: ['capacity', 'buffer'],
  loss: ['capacity', 'buffer', 'percentile'],
  servers: ['servers', 'room', 'service', 'serviceTime', 'phases', 'scv'],
  multiplex: ['link', 'buffer', 'loss'],
  priority: ['link', 'sources', 'essential', 'percentile'],
  crossbar: ['ports', 'portLoad', 'perPort', 'cell'],
};

interface QueueReport {
  id: ExperimentId;
  setup: ResolvedSettings;
  layout: ResultLayout;
  estimates: Estimates;
  assessment: Assessment;
}

export function queueJson({ id, setup, layout, estimates, assessment }: QueueReport) {
  const { quantity, mean } = setup.traffic;
  return {
    experiment: id,
    quantity,
    mean,
    settings: Object.fromEntries(SETTINGS_OF[id].map((key) => [key, setup[key] ?? null])),
    replications: estimates.replications,
    figures: estimates.figures,
    curves: mapValues(estimates.curves, (points, curve) => ({
      x: layout.curves[curve].grid,
      y: points.map(({ value }) => value),
      low: points.map(({ low }) => low),
      high: points.map(({ high }) => high),
    })),
    analyses: assessment.analyses,
  };
}

interface Row {
  label: string;
  kind: Kind;
  estimate: Estimate;
  known: (analysis: FormulaResult) => number | undefined;
}

/** Simulated values, with a column for each analysis that has any of them. */
function table(
  heading: string[],
  rows: Row[],
  { setup: { traffic }, estimates, assessment }: QueueReport,
): string[] {
  const analyses = assessment.analyses.filter((each) =>
    rows.some(({ known }) => Number.isFinite(known(each))),
  );
  const titles = analyses.map(({ label, exact }) => `${label} (${exact ? 'exact' : 'approximate'})`);
  const cells = rows.map(({ label, kind, estimate, known }) => [
    label,
    ...Object.values(formatEstimate(kind, estimate, traffic)),
    ...analyses
      .map((each) => known(each) ?? NaN)
      .map((value) => (Number.isFinite(value) ? formatAs(kind, value, traffic) : '')),
  ]);
  return ['', ...columns([[...heading, estimates.replications > 1 ? 'Interval' : '', ...titles], ...cells])];
}

export function queueText(report: QueueReport): string[] {
  const { id, setup, layout, estimates } = report;
  const figures = Object.entries(layout.figures).map(([key, { label, kind }]): Row => ({
    label,
    kind,
    estimate: estimates.figures[key],
    known: (each) => each.figures[key],
  }));
  const curves = Object.entries(layout.curves).flatMap(([key, { title, x, y, grid, path }]) => {
    const points = estimates.curves[key];
    if (path || points.every(({ value, high }) => !value && !high)) return [];
    const rows = points.slice(0, points.findLastIndex(({ value }) => value) + 2).map((estimate, i): Row => ({
      label: formatAs(x.kind, grid[i], setup.traffic),
      kind: y.kind,
      estimate,
      known: (each) => each.curves[key]?.[i],
    }));
    return table([title, y.label], rows, report);
  });
  const settings = SETTINGS_OF[id].flatMap((key) =>
    setup[key] === undefined ? [] : [`--${flagOf(key)} ${setup[key]}`],
  );
  return [settings.join(' '), ...table(['', 'Simulated'], figures, report), ...curves];
}
