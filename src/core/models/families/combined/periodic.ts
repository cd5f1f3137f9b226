/** A periodic profile that multiplies the values of any other model. */
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import type { Quantity } from '../../../base/quantity.ts';
import { between, listOf } from '../../../base/ranges.ts';
import { measured } from '../../../measure/burstiness/traffic-forms.ts';
import { findCycles, profile, timeOfValue } from '../../../measure/stationarity/cycles.ts';
import { significant } from '../../../numeric/grid.ts';
import { sum } from '../../../numeric/matrix.ts';
import { branch } from '../../../numeric/random.ts';
import { linear, logAround } from '../../controls.ts';
import { defineFamily, fitted } from '../../define-family.ts';
import { cycleProfile, MOST_PHASES, phaseAt, startingTime } from '../../engines/cycles/profile.ts';
import type { Family } from '../../family.ts';
import { requireNonNegative } from '../../fit-data.ts';
import { checkInner, innerShape, nestedModel } from './nested.ts';
import { meanFactor, periodicTheory, type Cycle } from './periodic-theory.ts';

const shape = z.strictObject({
  /** In values. */
  period: between(2, 1e9),
  /** Factors for equal parts of the period, which are scaled to a mean of 1. */
  profile: listOf(between(0, 1e9), 2, MOST_PHASES, 'phases').refine((factors) => sum(factors) > 0, {
    error: 'At least one factor must be above 0.',
  }),
  /** 0 flattens the profile, and 1 keeps it whole. */
  depth: between(0, 1),
  /** Rounds each value up or down at random, so that its mean is kept. */
  whole: z.boolean(),
  inner: z.strictObject(innerShape),
});
type Periodic = z.infer<typeof shape>;

/** The profile of a new model: a sine wave that swings by 60%. */
const WAVE = Array.from({ length: 12 }, (_, i) => significant(1 + 0.6 * Math.sin((2 * Math.PI * i) / 12), 3));
/** A model with the default cycle around it. */
export const withCycle = (inner: Periodic['inner'], whole: boolean): Periodic => ({
  period: 48,
  profile: WAVE,
  depth: 1,
  whole,
  inner,
});

function cycleOf({ period, depth, profile: given }: Periodic): Cycle {
  const mean = sum(given) / given.length;
  return { period, factors: given.map((factor) => 1 + depth * (factor / mean - 1)) };
}

/** The periodic family, whose inner model may be of any of `families`. A new model starts with `defaultInner`. */
export function periodicOver(families: readonly Family[], defaultInner: Family): Family<Periodic> {
  const innerOf = ({ inner }: Periodic) => families.find(({ id }) => id === inner.family) ?? defaultInner;
  const withInner = (params: Periodic, own: unknown): Periodic => ({
    ...params,
    inner: { ...params.inner, params: own },
  });
  const inside = (params: Periodic, quantity: Quantity) =>
    nestedModel(innerOf(params), params.inner.params, quantity, ['inner']);
  const schema = shape.superRefine(({ inner }, context) => checkInner(context, families, inner, ['inner']));

  return defineFamily<Periodic>({
    id: 'periodic',
    label: 'Periodic profile',
    group: 'Combined',
    summary: "A day, a week or a video's group of pictures, around any other model.",
    schema,
    unsuited: ({ of }) =>
      of === 'gaps' ? 'A profile follows the clock, so it needs slots or frames, not gaps.' : null,
    problems: (params, quantity) => inside(params, quantity).problems(),
    start: ({ target, whole }, quantity) =>
      withCycle({ family: defaultInner.id, params: defaultInner.starter(quantity, target) }, whole),
    parts: (params) => [{ ...params.inner, path: ['inner', 'params'], title: innerOf(params).label }],
    controls: (params) => [
      logAround('period', 'Period', params.period, 'The length of the cycle.', 'values', 2),
      linear('depth', 'Depth', [0, 1], 'How much of the profile is applied.'),
    ],
    tables: (params) =>
      params.profile.length <= 24
        ? [
            {
              title: 'Profile',
              help: 'The factor in each part of the period.',
              columns: ['factor'],
              rows: params.profile.map((_, i) => [['profile', i]]),
            },
          ]
        : [],
    describe: (params, quantity, path) => ({
      facts: [
        ['Inside it', innerOf(params).label],
        [
          'Profile',
          `${params.profile.length} phases, from ${formatNumber(Math.min(...params.profile))} to ${formatNumber(Math.max(...params.profile))}`,
        ],
      ],
      notes: inside(params, quantity).notes(path),
    }),
    generator(params, quantity, random, length, phases) {
      const { period, factors } = cycleOf(params);
      const { whole } = params;
      const rounding = branch(random);
      let time = startingTime(period, phases ?? rounding);
      const inner = innerOf(params).generator(params.inner.params, quantity, random, length, phases);
      return (block) => {
        inner(block);
        for (let t = 0; t < block.length; t++) {
          const value = block[t] * factors[phaseAt(time++, period, factors.length)];
          block[t] = whole ? Math.floor(value + rounding()) : value;
        }
      };
    },
    cyclic: () => true,
    effort: (params, quantity) => 1 + inside(params, quantity).effort(),
    withMarginals: (params, change) =>
      withInner(params, innerOf(params).withMarginals?.(params.inner.params, change) ?? params.inner.params),
    draft: (params) => withInner(params, innerOf(params).draft?.(params.inner.params) ?? params.inner.params),
    mean(params, quantity) {
      const mean = inside(params, quantity).mean();
      return mean && mean * meanFactor(cycleOf(params));
    },
    theory(params, quantity, draft) {
      const inner = innerOf(params).theory?.(params.inner.params, quantity, draft);
      return inner ? periodicTheory(inner, cycleOf(params), params.whole, draft) : null;
    },
    tuningDirections: (params) =>
      (innerOf(params).tuningDirections?.(params.inner.params) ?? []).map(
        (direction) => (own, step) => withInner(own, direction(own.inner.params, step)),
      ),
    fitters: [
      {
        id: 'profile',
        help: 'Finds the cycle, takes its mean profile, and fits the inner model to what is left.',
        fit(target, options, current, progress) {
          requireNonNegative(target);
          const { values, mean, whole, quantity } = target;
          const [cycle] = findCycles(target);
          if (!cycle) throw new InputError('The trace shows no cycle that repeats at least four times.');
          const { period, name } = cycle;
          const factors = cycleProfile(profile(target, period).means).map((each) =>
            significant(Math.max(0, 1 + each / mean), 3),
          );
          const family = current ? innerOf(current) : defaultInner;
          const counts = whole && family.group !== 'Fitted histogram';
          const timeOf = timeOfValue(target);
          let last = mean;
          const flat = values.map((value, t) => {
            const factor = factors[phaseAt(timeOf(t), period, factors.length)];
            last = factor > 1e-9 ? value / factor : last;
            return counts ? Math.round(last) : last;
          });
          const rest = measured(flat, quantity);
          if (!(rest.variance > 1e-12 * mean * mean))
            throw new InputError('The trace repeats exactly, so nothing is left for the inner model.');
          const [{ params, label, figures, warnings, converged }] = family.fitters[0].fit(
            rest,
            options,
            current?.inner.params,
            progress,
          );
          const own = { period, profile: factors, depth: 1, whole, inner: { family: family.id, params } };
          const cycleLabel = `A cycle of ${formatNumber(period, 5)} values${name && ` (${name})`}`;
          return [fitted(own, `${cycleLabel}, over: ${label}`, figures, warnings, converged)];
        },
      },
    ],
  });
}
