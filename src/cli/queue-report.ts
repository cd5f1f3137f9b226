/** An experiment's results as text. */
import { describeClasses, exactness, layoutOf, type QueueReport } from '../api/queue.ts';
import { formatAmount, formatEstimate, type AmountKind, type Estimate } from '../core/base/amounts.ts';
import { formatNumber } from '../core/base/format.ts';
import type { FormulaResult } from '../core/queue/experiment.ts';
import { SETTINGS_OF } from '../core/queue/settings.ts';
import { columns } from './columns.ts';
import { flagOf } from './options.ts';

interface Row {
  label: string;
  kind: AmountKind;
  estimate: Estimate;
  known: (analysis: FormulaResult) => number | undefined;
}

/** Simulated values, with a column for each analysis that has any of them. */
function table(
  heading: string[],
  rows: Row[],
  { settings: { traffic }, estimates, analyses: all }: QueueReport,
): string[] {
  const analyses = all.filter((each) => rows.some(({ known }) => Number.isFinite(known(each))));
  const titles = analyses.map((each) => `${each.label} (${exactness(each)})`);
  const cells = rows.map(({ label, kind, estimate, known }) => [
    label,
    ...Object.values(formatEstimate(kind, estimate, traffic)),
    ...analyses
      .map((each) => known(each) ?? NaN)
      .map((value) => (Number.isFinite(value) ? formatAmount(kind, value, { traffic }) : '')),
  ]);
  return ['', ...columns([[...heading, estimates.replications > 1 ? 'Interval' : '', ...titles], ...cells])];
}

export function queueText(report: QueueReport): string[] {
  const { experiment, settings, estimates } = report;
  const layout = layoutOf(report);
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
      label: formatAmount(x.kind, grid[i], { traffic: settings.traffic }),
      kind: y.kind,
      estimate,
      known: (each) => each.curves[key]?.[i],
    }));
    return table([title, y.label], rows, report);
  });
  const flags = SETTINGS_OF[experiment].flatMap((key) =>
    settings[key] === undefined ? [] : [`${flagOf(key)} ${settings[key]}`],
  );
  const { traffic } = settings;
  const classes = describeClasses(settings).map(({ name, rate, serviceTime, service }) => {
    const arrivals = `${formatNumber(rate)} arrivals/${traffic.quantity.slot === null ? 'slot' : 's'}`;
    return `Beside it, ${name}: ${arrivals}, with ${service} service of ${formatAmount('time', serviceTime, { traffic })} on average`;
  });
  return [flags.join(' '), ...classes, ...table(['', 'Simulated'], figures, report), ...curves];
}
