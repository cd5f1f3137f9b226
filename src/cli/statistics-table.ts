import { formatMoment } from '../core/base/format-moment.ts';
import { countOf, formatDuration, formatFixed, formatNumber, formatPercent } from '../core/base/format.ts';
import { describeQuantity, stepName } from '../core/base/quantity.ts';
import { BURST_FIGURES } from '../core/measure/burstiness/bursts.ts';
import type { PairTrains, TrainFigures } from '../core/measure/burstiness/pair-trains.ts';
import type { Points } from '../core/measure/burstiness/public-types.ts';
import { HURST_METHODS } from '../core/measure/burstiness/settings.ts';
import { HURST_NAMES, RESCALED_RANGE_CAVEAT } from '../core/measure/hurst/estimators.ts';
import type { Statistics } from '../core/measure/report.ts';
import type { Source } from '../core/read/reading.ts';
import { columns } from './columns.ts';

const NONE = '–';
const SHOWN_QUANTILES = [0.5, 0.9, 0.99, 0.999];

const figure = (value: number | null, digits = 6) => (value === null ? NONE : formatNumber(value, digits));

/** What `measure` prints for people. */
export function statisticsTable(source: Source, statistics: Omit<Statistics, 'notes'>): string[] {
  const { quantity, series, acf, peakedness, hurst, summary, firstOrder, secondOrder, holding, bursts } =
    statistics;
  const facts = columns([
    ['Read as', `${source.kind} (${source.format})`],
    ['Records', figure(source.records)],
    ...clockRows(source.clock),
    ['Duration', source.duration === null ? NONE : formatDuration(source.duration, 6)],
    ['Total', source.total === null ? NONE : `${figure(source.total)} ${source.unit}`],
    [
      'Mean rate',
      source.meanRate === null
        ? NONE
        : `${figure(source.meanRate)} ${source.kind === 'arrivals' ? 'arrivals' : source.unit || 'units'}/s`,
    ],
    [],
    ['Quantity', describeQuantity(quantity)],
    ['Count', figure(series.count)],
    ['Mean', figure(series.mean)],
    ['Variance', figure(series.variance)],
    ['Minimum', figure(series.min)],
    ['Maximum', figure(series.max)],
    ['Squared CV', figure(firstOrder?.scv ?? null, 4)],
    ['Skewness', figure(firstOrder?.skewness ?? null, 4)],
    ...SHOWN_QUANTILES.map((p) => [`Quantile ${p}`, figure(valueAt(firstOrder?.quantiles, p))]),
    ['Rate correlation', figure(secondOrder?.rateCorrelation?.y.at(-1) ?? null, 4)],
    ['Peakedness slope', figure(holding?.slope ?? null, 3)],
    ['Memory', statistics.memory],
    ...HURST_METHODS.map((method) => {
      const { h, low, high } = hurst[method] ?? {};
      const caveat = method === 'rescaledRange' ? `; ${RESCALED_RANGE_CAVEAT}` : '';
      return [
        `Hurst (${HURST_NAMES[method]})`,
        h === undefined
          ? NONE
          : `${formatFixed(h, 3)} (${formatFixed(low ?? NaN, 3)} to ${formatFixed(high ?? NaN, 3)})${caveat}`,
      ];
    }),
  ]);
  const lags = acf
    ? shownLags(acf.length - 1).map((lag) => [
        String(lag),
        formatFixed(acf[lag], 4),
        formatFixed(secondOrder?.pacf?.[lag] ?? NaN, 4),
      ])
    : [];
  const rates = peakedness?.mu.map((mu, i) => [figure(mu), figure(peakedness.z[i], 4)]) ?? [];
  const rateUnit = quantity.of === 'gaps' ? 'second' : stepName(quantity);
  return [
    ...summary.flatMap((sentences) => [sentences, '']),
    ...facts,
    ...table(['Lag', 'Autocorrelation', 'Partial'], lags),
    ...table([`Service rate per ${rateUnit}`, 'Peakedness'], rates),
    ...curves('Window', {
      IDC: secondOrder?.idc,
      IDI: secondOrder?.idi,
      'Variance ratio': secondOrder?.varianceTime,
    }),
    ...curves('Mean holding (slots)', {
      Peakedness: holding?.slots,
      Modified: holding?.modified,
      'From the IDC': holding?.fromIdc,
    }),
    ...curves('Mean holding (s)', { Peakedness: holding?.arrivals }),
    ...curves('Mean holding', {
      Simulated: holding?.simulated,
      Exact: holding?.simulated && { ...holding.simulated, y: holding.simulated.filter },
    }),
    ...table(
      [
        `${figure(bursts?.couples ?? 0)} bursts at MAIG ${figure(bursts?.maig ?? null, 4)}`,
        'Mean',
        'Deviation',
      ],
      bursts
        ? BURST_FIGURES.map((name) => [name, figure(bursts[name].mean, 4), figure(bursts[name].deviation, 4)])
        : [],
    ),
    ...table(
      ['Lengths', 'Rank correlation'],
      bursts
        ? [
            ['Burst, next silence', figure(bursts.correlations.burstSilence, 3)],
            ['Silence, next burst', figure(bursts.correlations.silenceBurst, 3)],
          ]
        : [],
    ),
    ...(statistics.pairTrains ? pairTrainsTable(statistics.pairTrains) : []),
  ];
}

function pairTrainsTable(found: PairTrains): string[] {
  const cells = ({ arrivals, trains, cars, trailer, intercar, intertrain }: TrainFigures) => [
    ...[arrivals, trains, cars, trailer].map((value) => figure(value, 4)),
    ...[intercar, intertrain].map((gap) => (gap === null ? NONE : formatDuration(gap))),
  ];
  return [
    ...table(
      [
        `Trains that end at ${formatDuration(found.gap)}`,
        'Arrivals',
        'Trains',
        'In a train',
        'One way',
        'Gap inside',
        'Gap between',
      ],
      [
        [`All (${countOf(found.pairs, 'pair')})`, ...cells(found)],
        ...found.busiest.map((pair) => [pair.nodes.join(' and '), ...cells(pair)]),
      ],
    ),
    `The next arrival is from the same pair ${formatPercent(found.samePair)} of the time; a random order would give ${formatPercent(found.samePairByChance)}.`,
    ...(found.unaddressed > 0 ? [`Left out: ${countOf(found.unaddressed, 'arrival')} with no address.`] : []),
  ];
}

function clockRows({ start, zone, resolution }: Source['clock']): string[][] {
  return [
    ...(start === null
      ? []
      : [
          ['Start', formatMoment(start)],
          ['Time zone', zone ?? 'not given'],
        ]),
    ...(resolution === null ? [] : [['Resolution', formatDuration(resolution, 6)]]),
  ];
}

function valueAt(curve: Points | null | undefined, x: number): number | null {
  return curve?.y[curve.x.indexOf(x)] ?? null;
}

/** Curves side by side, at every second point of the first that exists. */
function curves(axis: string, named: Record<string, Points | null | undefined>): string[] {
  const given = Object.entries(named).filter(([, curve]) => curve);
  const rows = (given[0]?.[1]?.x ?? [])
    .filter((_, i) => i % 2 === 0)
    .map((x) => [figure(x), ...given.map(([, curve]) => figure(valueAt(curve, x), 4))]);
  return table([axis, ...given.map(([name]) => name)], rows);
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
