/** On-off sources that send fluid, or evenly spaced cells (Lu et al., sections 4 and 8). */
import { z } from 'zod';
import { formatFixed, formatNumber, formatPercent } from '../../../base/format.ts';
import { wholeBetween } from '../../../base/ranges.ts';
import { logistic } from '../../../numeric/bounds.ts';
import { fluidCumulant } from '../../../numeric/markov-arrivals.ts';
import { sum } from '../../../numeric/matrix.ts';
import { minimiseSmooth } from '../../../numeric/minimise.ts';
import type { Random } from '../../../numeric/random.ts';
import {
  amount,
  choice,
  count,
  integer,
  linear,
  logarithmic,
  logAround,
  positive,
  preset,
} from '../../controls.ts';
import { defineFamily, eventLimitProblems, slotsOnly, timeUnit } from '../../define-family.ts';
import { mapSlotTheory } from '../../engines/arrivals/map-theory.ts';
import { flowPath } from '../../engines/flows/flows.ts';
import { markovian } from '../../engines/mmpp/structure.ts';
import { fitOnOff, fittedToScales, sourcesBySkew, theoryMisfit } from '../../engines/variance-time/scales.ts';
import type { Fill } from '../../family.ts';
import { requireNonNegative } from '../../fit-data.ts';
import { sumTheory, type Theory } from '../../theory.ts';
import { fitPeriods } from './periods-fit.ts';
import {
  correlatedPeriods,
  correlationSchema,
  exponentialPeriod,
  independentPeriods,
  MOST_CORRELATION,
  MOST_PHASES,
  ordinaryCorrelation,
  PERIOD_LAWS,
  periodSchema,
  SCV_RANGE,
  shortShare,
  type Period,
} from './periods.ts';

/** The arrivals a slot that stand for one source's fluid. So many make their Poisson noise small beside the rest. */
const FLUID_RATE = 1e6;
/** Exponential periods that follow the variance to about 10% are good enough, and no others are tried. */
const GOOD_MISFIT = 0.1;
/** Hyperexponential periods add two parameters, so they go first only if they cut the misfit to this share. */
const WORTHWHILE_SHARE = 0.7;

/** Every source is simulated by itself. */
const MOST_SOURCES = 2000;

const schema = z.strictObject({
  sources: wholeBetween(1, MOST_SOURCES),
  /** One source's work in a unit of time while it is on. */
  peak: positive,
  on: periodSchema,
  off: periodSchema,
  /** The size of a cell; 0 for fluid. */
  cell: amount,
  /** Without it, periods are independent. */
  correlation: correlationSchema.optional(),
});
type OnOff = z.infer<typeof schema>;

const activityOf = ({ on, off }: OnOff) => on.mean / (on.mean + off.mean);

/** The correlation of the periods, if they have any. They are then no Markov chain, and only the mean has a formula. */
const correlationOf = ({ correlation }: OnOff) =>
  correlation && (correlation.onOff !== 0 || correlation.offOn !== 0) ? correlation : undefined;

function path(params: OnOff, slot: number, random: Random): Fill {
  const { sources, cell } = params;
  const rate = params.peak * slot;
  const correlation = correlationOf(params);
  const draws = correlation
    ? correlatedPeriods(params, correlation, slot, random)
    : [params.off, params.on].map((own) => independentPeriods(own, slot, random));
  const states = Uint8Array.from({ length: sources }, () => Number(random() < activityOf(params)));
  const ends = Float64Array.from(states, (state, source) => draws[state](source, true));
  // The time that each source must still be on before its next cell.
  const waits = Float64Array.from(states, () => (random() * cell) / rate);
  return flowPath((slots) => {
    for (let source = 0; source < sources; source++) {
      for (let from = 0; ; ends[source] += draws[(states[source] ^= 1)](source, false)) {
        const to = Math.min(ends[source], slots.length);
        if (states[source] && cell === 0) slots.add(from, to, rate);
        else if (states[source]) {
          for (from += waits[source]; from < to; from += cell / rate) slots.addAt(from, cell);
          waits[source] = from - to;
        }
        if ((from = ends[source]) >= slots.length) break;
      }
      ends[source] -= slots.length;
    }
  });
}

/** One source's phases as a Markov chain, with a rate of 1 in those that are on. Time is in slots. */
function phaseChain({ on, off }: OnOff, slot: number) {
  const phases = [on, off].flatMap((own, side) => {
    const shares = own.law === 'hyperexponential' ? [shortShare(own), 1 - shortShare(own)] : [1];
    const steps = own.law === 'erlang' ? own.phases : 1;
    return shares.flatMap((share) =>
      Array.from({ length: steps }, (_, i) => ({
        side,
        start: i === 0 ? share : 0,
        last: i === steps - 1,
        rate: (steps * shares.length * share * slot) / own.mean,
      })),
    );
  });
  const switching = phases.map((from, i) =>
    phases.map(
      (to, j) => from.rate * (from.last ? (to.side === from.side ? 0 : to.start) : Number(j === i + 1)),
    ),
  );
  return { switching, rates: phases.map(({ side }) => 1 - side) };
}

/**
 * Fluid is an MMPP without its Poisson noise. That noise adds the mean to the variance and nothing to other lags, so
 * it can be taken off.
 */
function fluidTheory(params: OnOff, slot: number): Theory {
  const { switching, rates } = phaseChain(params, slot);
  const one = mapSlotTheory(markovian({ switching, rates: rates.map((on) => on * FLUID_RATE) }), 1);
  const [size, { sources }] = [(params.peak * slot) / FLUID_RATE, params];
  const factor = sources * size * size;
  const variance = Math.max(0, factor * (one.variance - one.mean));
  return {
    mean: sources * size * one.mean,
    variance,
    autocovariance: (lags) => {
      const k = one.autocovariance(lags);
      for (let lag = 1; lag <= lags; lag++) k[lag] *= factor;
      return k.fill(variance, 0, 1);
    },
    lagSums: one.lagSums && sumTheory([{ theory: one, copies: factor }]).lagSums,
  };
}

/** The two correlations, each with the periods that it joins. */
const SUCCESSIONS = [
  { key: 'onOff', first: 'on', next: 'off' },
  { key: 'offOn', first: 'off', next: 'on' },
] as const;

const correlationControls = () =>
  SUCCESSIONS.map(({ key, first, next }) =>
    linear(
      `correlation.${key}`,
      `Correlation, ${first} to ${next}`,
      [-MOST_CORRELATION, MOST_CORRELATION],
      `Above 0, a long ${first} period tends to be followed by a long ${next} period; below 0, by a short one. It is the correlation of their ranks.`,
    ),
  );

function correlationFacts(params: OnOff): [string, string][] {
  const correlation = correlationOf(params);
  if (!correlation) return [];
  return SUCCESSIONS.map(({ key, first, next }) => [
    `Correlation of the lengths, ${first} to ${next}`,
    formatFixed(ordinaryCorrelation(params[first], params[next], correlation[key]), 2),
  ]);
}

export const onOff = defineFamily<OnOff>({
  id: 'on-off',
  label: 'On-off fluid',
  group: 'On-off sources',
  summary:
    'Sources that send at their peak rate or not at all, with exponential, Erlang or hyperexponential periods.',
  schema,
  unsuited: slotsOnly,
  problems(params, { slot }) {
    const { sources, peak, cell, on, off } = params;
    const perTime = 2 / (on.mean + off.mean) + (cell && peak / cell);
    const still = Math.min(on.mean, off.mean) / (slot ?? 1);
    if (still < 1e-4 || Math.max(on.mean, off.mean) / (slot ?? 1) > 1e10)
      return [{ path: [], message: 'A mean period must be from 0.0001 to 1e10 slots.' }];
    return eventLimitProblems(sources * perTime * (slot ?? 1), 'cells and changes of state');
  },
  start: ({ rate, step }) => ({
    sources: 10,
    peak: 0.4 * rate,
    on: exponentialPeriod(10 * step),
    off: exponentialPeriod(30 * step),
    cell: 0,
  }),
  controls: (params, quantity) => [
    count('sources', 'Sources', MOST_SOURCES, 'Equal and independent.'),
    logAround(
      'peak',
      'Peak rate',
      params.peak,
      "One source's rate while it is on.",
      `${quantity.unit}/${timeUnit(quantity)}`,
    ),
    ...(['on', 'off'] as const).flatMap((side) => [
      logAround(
        `${side}.mean`,
        `Mean ${side} time`,
        params[side].mean,
        `How long a source stays ${side}.`,
        timeUnit(quantity),
      ),
      choice(
        `${side}.law`,
        side === 'on' ? 'On periods' : 'Off periods',
        PERIOD_LAWS,
        'Erlang periods are more regular than exponential ones, and hyperexponential ones less.',
        { erlang: 'Erlang' },
      ),
      ...(params[side].law === 'erlang'
        ? [
            integer(
              `${side}.phases`,
              `Phases of an ${side} period`,
              [2, MOST_PHASES],
              'More phases make it more regular.',
            ),
          ]
        : []),
      ...(params[side].law === 'hyperexponential'
        ? [
            logarithmic(
              `${side}.scv`,
              `Variance / mean², ${side}`,
              SCV_RANGE,
              'Larger values mix very short periods with very long ones.',
            ),
          ]
        : []),
    ]),
    {
      ...logAround(
        'cell',
        'Cell size',
        params.cell || params.peak * (quantity.slot ?? 1),
        'A source sends whole cells at even spacing; 0 is fluid.',
        quantity.unit,
      ),
      zero: true,
    },
    ...(params.correlation ? correlationControls() : []),
  ],
  presets: [
    preset(
      'Correlated',
      "Adds two sliders for how a period's length follows that of the one before.",
      (params: OnOff): OnOff => ({
        ...params,
        correlation: correlationOf(params) ?? { onOff: 0.5, offOn: 0.5 },
      }),
    ),
    preset(
      'Independent',
      'Each period is drawn afresh, and the curves come from theory.',
      ({ correlation: _, ...params }: OnOff): OnOff => params,
    ),
  ].map((each) => ({ ...each, more: 'correlated periods' })),
  describe: (params) => ({
    facts: [
      ['Activity', formatPercent(activityOf(params), 3)],
      ['Sources on, on average', formatNumber(params.sources * activityOf(params))],
      ...correlationFacts(params),
    ],
    notes: [],
  }),
  generator: (params, { slot }, random) => path(params, slot ?? 1, random),
  effort(params, { slot }) {
    const { sources, peak, cell, on, off } = params;
    // A correlated period takes a normal probability and a search for its quantile.
    const perCycle = correlationOf(params) ? 100 : 6;
    return 1 + sources * (0.01 + (slot ?? 1) * (perCycle / (on.mean + off.mean) + (cell && peak / cell / 4)));
  },
  mean: (params, { slot }) => params.sources * activityOf(params) * params.peak * (slot ?? 1),
  theory: (params, { slot }) =>
    params.cell === 0 && !correlationOf(params) ? fluidTheory(params, slot ?? 1) : null,
  structure(params, quantity) {
    if (correlationOf(params)) return {};
    const { sources, on, off, cell } = params;
    const slot = quantity.slot ?? 1;
    const { switching, rates } = phaseChain(params, slot);
    const generator = switching.map((row, i) => row.with(i, -sum(row)));
    const fluid = {
      sources,
      peak: params.peak * slot,
      base: 0,
      meanOn: on.mean / slot,
      meanOff: off.mean / slot,
      cell,
      exact: cell === 0,
    };
    return {
      cumulant: (theta) => sources * fluidCumulant(generator, rates, theta * fluid.peak),
      ...(on.law === 'exponential' && off.law === 'exponential' && { fluid }),
    };
  },
  scaled: (params, factor) => ({ ...params, peak: factor * params.peak, cell: factor * params.cell }),
  fitters: [
    {
      id: 'moments',
      help: 'Matches the mean, variance and skewness, and the time scales. Hyperexponential periods give a second scale.',
      fit(target, { rough }) {
        requireNonNegative(target);
        const slot = target.quantity.slot ?? 1;
        const sources = sourcesBySkew(target, MOST_SOURCES);
        const { peak, meanOn, meanOff, misfit } = fitOnOff(target, sources);
        const plain = {
          sources,
          peak: peak / slot,
          on: exponentialPeriod(meanOn * slot),
          off: exponentialPeriod(meanOff * slot),
          cell: 0,
        };
        const simple = fittedToScales(plain, 'Exponential periods', misfit);
        if (misfit < GOOD_MISFIT) return [simple];
        const mixed = (x: Float64Array): OnOff => {
          const [pace, activity] = [
            Math.exp(4 * Math.tanh(x[0] / 4)) * (meanOn + meanOff) * slot,
            logistic(Math.log(meanOn / meanOff) + Math.tanh(x[1])),
          ];
          const [on, off] = [activity, 1 - activity].map((share, i): Period => ({
            law: 'hyperexponential',
            mean: pace * share,
            phases: 3,
            scv: 1.01 + 998 * logistic(x[2 + i]),
          }));
          return { ...plain, on, off, peak: target.mean / (sources * activity * slot) };
        };
        const { x, value } = minimiseSmooth(
          (each) => theoryMisfit(target, fluidTheory(mixed(each), slot)),
          [-1, 0, -5, -5],
          rough ? 5 : 12,
          1e-2,
        );
        const richer = fittedToScales(mixed(x), 'Hyperexponential periods', value);
        return value < WORTHWHILE_SHARE * misfit ? [richer, simple] : [simple, richer];
      },
    },
    {
      id: 'periods',
      label: 'Fit correlated periods',
      help: "One source that is on in the trace's bursts, with their lengths and the correlation of each with the next.",
      from: 'bursts',
      fit: (target, { cuts }) => [fitPeriods(target, cuts)],
    },
  ],
});
