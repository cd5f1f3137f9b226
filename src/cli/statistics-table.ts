import { formatDuration, formatNumber } from '../core/format.ts';
import { describeQuantity, stepName } from '../core/trace/quantity.ts';
import type { Source, Statistics } from '../library/types.ts';
import { columns } from './columns.ts';

const NONE = '–';

const figure = (value: number | null, digits = 6) => (value === null ? NONE : formatNumber(value, digits));

/** What `measure` prints for people. */
export function statisticsTable(source: Source, statistics: Omit<Statistics, 'notes'>): string[] {
  const { quantity, series, acf, peakedness, hurst } = statistics;
  const { whittle } = hurst;
  const facts = columns([
    ['Read as', `${source.kind} (${source.format})`],
    ['Records', figure(source.records)],
    ['Duration', source.duration === null ? NONE : formatDuration(source.duration, 6)],
    ['Total', source.total === null ? NONE : `${figure(source.total)} ${source.unit}`],
    [],
    ['Quantity', describeQuantity(quantity)],
    ['Count', figure(series.count)],
    ['Mean', figure(series.mean)],
    ['Variance', figure(series.variance)],
    ['Minimum', figure(series.min)],
    ['Maximum', figure(series.max)],
    [
      'Hurst (Whittle)',
      whittle ? `${whittle.h.toFixed(3)} (${whittle.low.toFixed(3)} to ${whittle.high.toFixed(3)})` : NONE,
    ],
  ]);
  const lags = acf ? shownLags(acf.length - 1).map((lag) => [String(lag), acf[lag].toFixed(4)]) : [];
  const rates = peakedness?.mu.map((mu, i) => [figure(mu), figure(peakedness.z[i], 4)]) ?? [];
  const rateUnit = quantity.of === 'gaps' ? 'second' : stepName(quantity);
  return [
    ...facts,
    ...table(['Lag', 'Autocorrelation'], lags),
    ...table([`Service rate per ${rateUnit}`, 'Peakedness'], rates),
  ];
}

function table(header: string[], rows: string[][]): string[] {
  return rows.length ? ['', ...columns([header, ...rows])] : [];
}

/** 1, 2, 5, 10, 20, 50, ... and the last. */
function shownLags(last: number): number[] {
  const lags = [];
  for (let decade = 1; decade < last; decade *= 10) lags.push(decade, 2 * decade, 5 * decade);
  return [...lags.filter((lag) => lag < last), last];
}
