/** Two-state on-off chains in slotted time: one, K copies, or a mix with different time units (Lu et al., 3.1 and 3.4). */
import { randomBinomial } from 'd3-random';
import { z } from 'zod';
import { formatNumber, formatPercent } from '../../../base/format.ts';
import { between, listOf, wholeBetween } from '../../../base/ranges.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { sum } from '../../../numeric/matrix.ts';
import type { Random } from '../../../numeric/random.ts';
import { binomialMass } from '../../../numeric/special.ts';
import { count, logAround, positive, preset } from '../../controls.ts';
import { defineFamily, slotsOnly } from '../../define-family.ts';
import { batchLaw } from '../../engines/chains/laws.ts';
import { chainStructure, withoutStays } from '../../engines/chains/modulated.ts';
import {
  fittedToScales,
  minimiseOnLogScale,
  scaleMisfit,
  sourcesBySkew,
} from '../../engines/variance-time/scales.ts';
import { requireNonNegative } from '../../fit-data.ts';
import { fillWith } from '../../streams.ts';
import type { Structure } from '../../structure.ts';
import { fieldRows } from '../../tables.ts';
import type { Theory } from '../../theory.ts';

/** Copies are drawn together as binomial numbers, so many cost little. */
const MOST_COPIES = 10_000;
/** Each class is a row of the table, and is simulated by itself. */
const MOST_CLASSES = 6;
/** The joint chain of all copies is solved exactly up to this many states. */
const MOST_JOINT = 16;

/** A source decides once in every `unit` slots, and its mean periods are in those steps. `peak` is for each slot. */
const source = z.strictObject({
  copies: wholeBetween(1, MOST_COPIES),
  peak: positive,
  meanOn: between(1, 1e9),
  meanOff: between(1, 1e9),
  unit: wholeBetween(1, 10_000),
});
const schema = z.strictObject({ classes: listOf(source, 1, MOST_CLASSES, 'classes') });
type Chains = z.infer<typeof schema>;
type SourceClass = Chains['classes'][number];

/**
 * The share of the time that a source is on, the correlation r = 1 - 1 / meanOn - 1 / meanOff of one step, and the
 * sum of the correlations at all lags from 0, which is 1 / (1 - r).
 *
 * @example chainFacts({ meanOn: 10, meanOff: 40 }).rateCorrelation // 8
 */
export function chainFacts({ meanOn, meanOff }: Pick<SourceClass, 'meanOn' | 'meanOff'>) {
  const correlation = 1 - 1 / meanOn - 1 / meanOff;
  return { activity: meanOn / (meanOn + meanOff), correlation, rateCorrelation: 1 / (1 - correlation) };
}

/** One class's value in each slot. At each step, binomial numbers of its sources turn off and on. */
function classPath(own: SourceClass, random: Random): () => number {
  const { copies, peak, meanOn, meanOff, unit } = own;
  const binomial = randomBinomial.source(random);
  const draw = (n: number, p: number) => {
    if (n > 16) return binomial(n, p)();
    let hits = 0;
    while (n-- > 0) if (random() < p) hits++;
    return hits;
  };
  let [on, left] = [draw(copies, chainFacts(own).activity), 1 + Math.floor(random() * unit)];
  return () => {
    if (left-- === 0) [on, left] = [on - draw(on, 1 / meanOn) + draw(copies - on, 1 / meanOff), unit - 1];
    return on * peak;
  };
}

/** Classes add. A class's autocovariance falls by the factor r at each of its steps, and is straight between them. */
function theory({ classes }: Chains): Theory {
  const parts = classes.map((own) => {
    const { activity, correlation } = chainFacts(own);
    return {
      mean: own.copies * own.peak * activity,
      variance: own.copies * own.peak ** 2 * activity * (1 - activity),
      correlation,
      unit: own.unit,
    };
  });
  return {
    mean: sum(parts.map(({ mean }) => mean)),
    variance: sum(parts.map(({ variance }) => variance)),
    autocovariance(lags) {
      const k = new Float64Array(lags + 1);
      for (const { variance, correlation, unit } of parts) {
        for (let lag = 0, level = variance; lag <= lags && Math.abs(level) > 1e-16 * variance; lag++) {
          k[lag] += level * (1 - ((1 - correlation) * (lag % unit)) / unit);
          if ((lag + 1) % unit === 0) level *= correlation;
        }
      }
      return k;
    },
  };
}

/** The chain of how many of a class are on, with its time unit normalised to the slot as in Lu et al. */
function countChain({ copies, meanOn, meanOff, unit }: SourceClass): number[][] {
  const counts = Array.from({ length: copies + 1 }, (_, i) => i);
  const move = (from: number, to: number) =>
    sum(
      counts.slice(0, from + 1).map((stopped) => {
        const started = to - from + stopped;
        return started < 0 || started > copies - from
          ? 0
          : binomialMass(stopped, from, 1 / (meanOn * unit)) *
              binomialMass(started, copies - from, 1 / (meanOff * unit));
      }),
    );
  return counts.map((from) => counts.map((to) => move(from, to)));
}

/** The chain of how many are on in every class at once: the Kronecker product of the classes' chains. */
function jointStructure(classes: SourceClass[]): Structure {
  let [rows, levels] = [[[1]], [0]];
  for (const own of classes) {
    const [before, more] = [rows, countChain(own)];
    rows = before.flatMap((a) => more.map((b) => a.flatMap((p) => b.map((q) => p * q))));
    levels = levels.flatMap((level) => more.map((_, on) => level + on * own.peak));
  }
  return chainStructure({
    moves: withoutStays(rows),
    laws: levels.map((level) => batchLaw('fixed', 1, level)),
  });
}

function structure({ classes }: Chains): Structure {
  const [{ copies, peak, meanOn, meanOff, unit }] = classes;
  const slotted = classes.every((own) => own.unit === 1);
  const modulated = () => {
    const input =
      classes.reduce((states, own) => states * (own.copies + 1), 1) <= MOST_JOINT
        ? jointStructure(classes).modulated?.()
        : null;
    return input ? { ...input, exact: slotted } : null;
  };
  const one = (own: SourceClass, theta: number) =>
    jointStructure([{ ...own, copies: 1, unit: 1 }]).cumulant?.(theta * own.unit) ?? NaN;
  return {
    modulated,
    cumulant: (theta) => sum(classes.map((own) => (own.copies * one(own, theta)) / own.unit)),
    ...(classes.length === 1 && {
      fluid: { sources: copies, peak, base: 0, meanOn: meanOn * unit, meanOff: meanOff * unit, cell: 0 },
    }),
  };
}

const slowedDown = (own: SourceClass, unit: number): SourceClass => ({
  ...own,
  unit: Math.min(10_000, own.unit * unit),
});

export const onOffChains = defineFamily<Chains>({
  id: 'on-off-chain',
  label: 'On-off chains',
  group: 'On-off sources',
  summary: 'The two-state chain in slots: one source, K copies, or a multimedia mix.',
  schema,
  unsuited: slotsOnly,
  start: ({ mean }) => ({ classes: [{ copies: 5, peak: mean / 2, meanOn: 20, meanOff: 30, unit: 1 }] }),
  controls({ classes }, { unit }) {
    const [{ peak, meanOn, meanOff }] = classes;
    return classes.length > 1
      ? []
      : [
          count('classes.0.copies', 'Copies', MOST_COPIES, 'Equal and independent chains.'),
          logAround('classes.0.peak', 'Peak', peak, "One source's value in a slot while it is on.", unit),
          logAround(
            'classes.0.meanOn',
            'Mean on time',
            meanOn,
            'It is 1 / (1 − p), where p is the chance of staying on.',
            'steps',
            1,
          ),
          logAround(
            'classes.0.meanOff',
            'Mean off time',
            meanOff,
            'It is 1 / (1 − q), where q is the chance of staying off.',
            'steps',
            1,
          ),
        ];
  },
  tables: ({ classes }) => [
    {
      title: 'Classes',
      help: 'Each class takes one step in so many slots. On and off times are in its own steps.',
      columns: ['copies', 'peak', 'on', 'off', 'slots a step'],
      rows: fieldRows('classes', classes, ['copies', 'peak', 'meanOn', 'meanOff', 'unit']),
      ...(classes.length < MOST_CLASSES && {
        add: () => ({ classes: [...classes, { ...slowedDown(classes[classes.length - 1], 4), copies: 1 }] }),
      }),
      ...(classes.length > 1 && { remove: (row: number) => ({ classes: classes.toSpliced(row, 1) }) }),
    },
  ],
  describe: ({ classes }) => ({
    facts: classes
      .map(chainFacts)
      .map(({ activity, rateCorrelation }, i) => [
        `Class ${i + 1}`,
        `on ${formatPercent(activity, 3)} of the time, rate correlation ${formatNumber(rateCorrelation)}`,
      ]),
    notes: [],
  }),
  presets: [
    preset('One', 'A single source of the first class, with its whole mean.', ({ classes: [own] }) => ({
      classes: [{ ...own, copies: 1, peak: own.peak * own.copies }],
    })),
    preset('Ten', 'Ten copies, with the same mean.', ({ classes: [own] }) => ({
      classes: [{ ...own, copies: 10, peak: (own.peak * own.copies) / 10 }],
    })),
    preset(
      'Mix',
      'Half of the mean from these sources, and half from one that is ten times slower.',
      ({ classes: [own] }) => ({
        classes: [
          { ...own, peak: own.peak / 2 },
          { ...slowedDown(own, 10), copies: 1, peak: (own.peak * own.copies) / 2 },
        ],
      }),
    ),
  ],
  generator({ classes }, _, random) {
    const paths = classes.map((own) => classPath(own, random));
    return fillWith(() => paths.reduce((total, next) => total + next(), 0));
  },
  effort: ({ classes }) => sum(classes.map(({ copies, unit }) => 1 + Math.min(copies, 30) / unit)),
  theory,
  structure,
  fitters: [
    {
      id: 'moments',
      help: 'One class with the mean, variance and skewness of the trace, and its main time scale.',
      fit(target) {
        requireNonNegative(target);
        const { mean, variance } = target;
        const copies = sourcesBySkew(target, MOST_COPIES);
        const activity = clamp(1 / (1 + (copies * variance) / mean ** 2), 1e-8, 1 - 1e-8);
        // The variance of a sum of n slots over that of one, when the correlation at lag s is (1 - leaving)^s.
        const varianceGrowth = (leaving: number, n: number) =>
          (n * (2 - leaving)) / leaving - (2 * (1 - leaving) * (1 - (1 - leaving) ** n)) / leaving ** 2;
        const misfitAt = (leaving: number) =>
          scaleMisfit(target)((slots) => variance * varianceGrowth(leaving, slots));
        const leaving = minimiseOnLogScale(
          Math.max(1 / target.count, 1e-5),
          1 / Math.max(activity, 1 - activity),
          misfitAt,
        );
        const [meanOn, meanOff] = [1 - activity, activity].map((share) => Math.max(1, 1 / (leaving * share)));
        const own = { copies, peak: mean / (copies * activity), meanOn, meanOff, unit: 1 };
        return [fittedToScales({ classes: [own] }, 'Three moments and one time scale', misfitAt(leaving))];
      },
    },
  ],
});
