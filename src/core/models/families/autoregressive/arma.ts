/** Gaussian autoregressive moving-average (ARMA) values, and their running sum (ARIMA). */
import { z } from 'zod';
import { InputError } from '../../../base/input-error.ts';
import { between, listOf } from '../../../base/ranges.ts';
import { measured } from '../../../measure/burstiness/traffic-forms.ts';
import { normal } from '../../../numeric/normal.ts';
import { integer, linear, preset } from '../../controls.ts';
import { anyQuantity, defineFamily, fitted } from '../../define-family.ts';
import {
  armaCovariance,
  inPlaceFilter,
  isStationary,
  stationaryPast,
  type Filter,
} from '../../engines/gaussian/arma-filter.ts';
import {
  atLevel,
  describeLevel,
  LEVEL_FIELDS,
  levelControls,
  levelOf,
  levelProblems,
  levelTransform,
  negativesControl,
  negativesIn,
  plainLevel,
  scaledLevel,
} from '../../engines/gaussian/negatives.ts';
import { fitFilters, MOST_ORDER, ordersUpTo, roughOrders } from '../../engines/gaussian/whittle-fit.ts';
import type { Control, Fitter, Table } from '../../family.ts';

const coefficients = listOf(between(-1e4, 1e4), 0, MOST_ORDER, 'coefficients');
export const FILTER_FIELDS = {
  ar: coefficients.refine((ar) => isStationary(ar, 1 - 1e-7), {
    error: 'With these AR coefficients the process would not be stationary.',
  }),
  ma: coefficients,
};

/** With `differences` 1, the filter gives the steps of a walk that starts at the mean, and `deviation` is a step's. */
const schema = z.strictObject({
  ...LEVEL_FIELDS,
  ...FILTER_FIELDS,
  differences: z.literal([0, 1], { error: 'Must be 0 or 1.' }),
});
type Arma = z.infer<typeof schema>;

/** Sliders for the first coefficients; the tables have them all. */
export const filterControls = ({ ar, ma }: Filter): Control[] =>
  Object.entries({ ar, ma }).flatMap(([key, list]) =>
    list.slice(0, 2).map((value, i) => {
      const reach = Math.max(
        i === 0 && list.length > 1 ? 2 : key === 'ar' ? 0.999 : 1,
        Math.ceil(Math.abs(value) - 0.999),
      );
      return linear(
        `${key}.${i}`,
        `${key.toUpperCase()} ${i + 1}`,
        [-Math.max(reach, -value), Math.max(reach, value)],
        `The weight of the ${key === 'ar' ? 'value' : 'innovation'} ${i + 1} back.`,
      );
    }),
  );

export const filterTables = <P extends Filter>(params: P): Table<P>[] =>
  (['ar', 'ma'] as const).map((key) => ({
    title: key === 'ar' ? 'Autoregressive terms' : 'Moving-average terms',
    help: `Row k weighs the ${key === 'ar' ? 'value' : 'innovation'} k back.`,
    columns: ['coefficient'],
    rows: params[key].map((_, i) => [[key, i]]),
    ...(params[key].length < MOST_ORDER && { add: () => ({ ...params, [key]: [...params[key], 0] }) }),
    remove: (row) => ({ ...params, [key]: params[key].toSpliced(row, 1) }),
  }));

/** A fitter that tries these pairs of AR and MA orders, and offers the best three. */
function armaFitter(
  id: string,
  label: string,
  help: string,
  orders: number[][],
  differences: 0 | 1 = 0,
): Fitter<Arma> {
  return {
    id,
    label,
    help,
    fit(target, { rough }, __, progress) {
      const { values, quantity } = target;
      const data = differences
        ? measured(
            values.subarray(1).map((value, t) => value - values[t]),
            quantity,
          )
        : target;
      if (!(data.variance > 0))
        throw new InputError('The trace is a straight line, so its differences do not vary.');
      const level = differences
        ? { ...plainLevel(target), deviation: Math.sqrt(data.variance) }
        : levelOf(target);
      return fitFilters(data, rough ? roughOrders(orders) : orders, false, progress)
        .slice(0, 3)
        .map(({ ar, ma, aic, converged }) =>
          fitted(
            { ...level, ar, ma, differences },
            differences ? `ARIMA(${ar.length}, 1, ${ma.length})` : `ARMA(${ar.length}, ${ma.length})`,
            { aic },
            [],
            converged,
          ),
        );
    },
  };
}

/** Every pure AR order. */
const LONG_AR = ordersUpTo(MOST_ORDER, 0);

export const arma = defineFamily<Arma>({
  id: 'arma',
  label: 'ARMA',
  group: 'Autoregressive',
  summary: 'Gaussian values that depend linearly on the last few. Includes AR, MA and ARIMA.',
  schema,
  unsuited: anyQuantity,
  problems: levelProblems,
  start: ({ mean, deviation }) => ({ mean, deviation, negatives: 'zero', ar: [0.8], ma: [], differences: 0 }),
  controls: (params, quantity) => [
    ...levelControls(params, quantity),
    ...filterControls(params),
    integer(
      'differences',
      'Differences',
      [0, 1],
      'With 1 the filter gives the steps of a walk (ARIMA), and the std dev is that of a step.',
    ),
    negativesControl(),
  ],
  tables: filterTables,
  describe: (params, _, path) =>
    params.differences === 0
      ? describeLevel(params)
      : {
          facts: [],
          notes: [
            'An ARIMA path starts at the mean and wanders without bound, so it has no steady state.',
            ...negativesIn(path(), params.negatives),
          ],
        },
  presets: [
    preset('AR', 'One autoregressive term.', (params) => ({ ...params, ar: [0.8], ma: [], differences: 0 })),
    preset('MA', 'Two moving-average terms: no memory beyond two values.', (params) => ({
      ...params,
      ar: [],
      ma: [0.8, 0.5],
      differences: 0,
    })),
    preset('ARMA', 'One of each.', (params) => ({ ...params, ar: [0.95], ma: [-0.6], differences: 0 })),
    preset('ARIMA', 'A walk with noise on it.', (params) => ({
      ...params,
      ar: [],
      ma: [-0.95],
      differences: 1,
    })),
  ],
  generator(params, _, random) {
    const filter = inPlaceFilter(
      params,
      armaCovariance(params, 0)[0] ** -0.5,
      stationaryPast(params, () => normal(random)),
    );
    let place = 0;
    return atLevel((block) => {
      for (let i = 0; i < block.length; i++) block[i] = normal(random);
      filter(block);
      if (params.differences) for (let i = 0; i < block.length; i++) block[i] = place += block[i];
    }, params);
  },
  scaled: scaledLevel,
  mean: ({ mean }) => mean,
  theory(params) {
    if (params.differences) return null;
    const { mean, variance, covariance, below } = levelTransform(params);
    return {
      mean,
      variance,
      below,
      autocovariance: (lags) =>
        armaCovariance(params, lags).map((k, lag, all) =>
          lag === 0 ? variance : k && covariance(k / all[0]),
        ),
    };
  },
  structure(params) {
    const { mean, deviation, ar, ma, differences } = params;
    // A long sum of n values is normal with the variance n * rate, where `rate` is the spectrum at frequency 0.
    const gain = ma.reduce((a, b) => a + b, 1) / ar.reduce((a, b) => a - b, 1);
    const rate = (deviation * gain) ** 2 / armaCovariance(params, 0)[0];
    return differences || (params.negatives === 'zero' && mean < 4 * deviation)
      ? {}
      : { cumulant: (theta) => theta * mean + (theta * theta * rate) / 2 };
  },
  fitters: [
    armaFitter('arma', 'Fit', 'The ARMA orders with the least AIC, up to (3, 3) or a pure AR of 24.', [
      ...ordersUpTo(3, 3),
      ...LONG_AR.slice(4),
    ]),
    armaFitter('ar', 'AR', 'The pure AR order with the least AIC.', LONG_AR),
    armaFitter('ma', 'MA', 'The pure MA order with the least AIC, up to 8.', ordersUpTo(0, 8)),
    armaFitter('arima', 'ARIMA', 'The same on the differences, up to (2, 2).', ordersUpTo(2, 2), 1),
  ],
});
