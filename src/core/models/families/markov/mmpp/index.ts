import type { Quantity } from '../../../../base/quantity.ts';
import type { Measured } from '../../../../measure/measures.ts';
import { significant } from '../../../../numeric/grid.ts';
import { notSizes, timeUnit } from '../../../define-family.ts';
import { hasSize, mmppBehaviour, sizeControls, timePerValue } from '../../../engines/mmpp/behaviour.ts';
import { longRun, mmppSchema, type Mmpp } from '../../../engines/mmpp/schema.ts';
import { UNIT_SIZES, type Sizes } from '../../../engines/mmpp/sizes.ts';
import type { Control, Family, NumberControl } from '../../../family.ts';
import { fitMmppByEm } from './fit-em.ts';
import { fitMmppByMoments } from './fit-moments.ts';
import { toIpp } from './states.ts';

function controls(params: Mmpp, quantity: Quantity): Control[] {
  const decade = (value: number) => 10 ** Math.round(Math.log10(value));
  const [typical, perStep] = [decade(longRun(params).rate), decade(1 / timePerValue(params, quantity))];
  const rate = { kind: 'number', scale: 'log', unit: `/${timeUnit(quantity)}` } as const;
  const twoStates = [0, 1].flatMap((state): NumberControl[] => [
    {
      ...rate,
      path: ['rates', state],
      label: `Arrivals in state ${state + 1}`,
      help: `The Poisson rate while in state ${state + 1}.`,
      range: [typical / 100, typical * 100],
      zero: true,
    },
    {
      ...rate,
      path: ['switching', state, 1 - state],
      label: `Leaving state ${state + 1}`,
      help: `A stay in state ${state + 1} lasts one over this rate, on average.`,
      range: [perStep / 1e4, perStep * 10],
    },
  ]);
  return [...(params.rates.length === 2 ? twoStates : []), ...sizeControls(params.sizes, quantity)];
}

/** Sizes whose noise makes up half the target's variance, unless the target may well be a count. */
function starterSizes({ variance, mean, whole, quantity }: Measured): Sizes {
  const size = significant(variance / mean / 4, 1);
  if (!hasSize(quantity) || (whole && size < (quantity.of === 'values' ? 20 : 1))) return UNIT_SIZES;
  return { law: whole ? 'geometric' : 'exponential', mean: size };
}

/** Two states with the target's mean, or with a round one. */
function burstySource(quantity: Quantity, target: Measured | null): Mmpp {
  const gaps = quantity.of === 'gaps';
  const mean = target?.mean ?? (gaps ? 0.1 : 20);
  const step = gaps ? mean : (quantity.slot ?? 1);
  const sizes = target ? starterSizes(target) : UNIT_SIZES;
  const [rate, pace] = [(gaps ? 1 : mean / sizes.mean) / step, 1 / step];
  const round = (value: number) => significant(value, 3);
  const switching = [
    [0, round(0.09 * pace)],
    [round(0.03 * pace), 0],
  ];
  return { rates: [round(2.2 * rate), round(0.6 * rate)], switching, sizes };
}

export const mmpp: Family<Mmpp> = {
  id: 'mmpp',
  label: 'MMPP',
  group: 'Markov',
  summary: 'Poisson arrivals whose rate jumps between the states of a Markov chain.',
  ...mmppBehaviour,
  schema: mmppSchema,
  unsuited: notSizes,
  starter(quantity, target) {
    // Not every trace has an MMPP near it: its mean may be negative, or ask for rates out of range.
    const near = target && target.mean > 0 ? burstySource(quantity, target) : null;
    const valid =
      near && mmppSchema.safeParse(near).success && mmppBehaviour.problems(near, quantity).length === 0;
    return valid ? near : burstySource(quantity, null);
  },
  controls,
  tuningDirections: () => [
    (params, step) => ({
      ...params,
      switching: params.switching.map((row) => row.map((rate) => rate * Math.exp(step))),
    }),
  ],
  presets: [
    {
      id: 'ipp',
      label: 'IPP',
      help: 'Interrupted Poisson: on and off, at the same mean rate.',
      apply: toIpp,
    },
  ],
  fitters: [
    {
      id: 'heffes-lucantoni',
      label: 'Fit',
      help: 'Two states that match the mean, the IDC and the third moment (Heffes-Lucantoni).',
      fit: (target, options, current, progress) =>
        ((options.states ?? 2) === 2 ? fitMmppByMoments : fitMmppByEm)(target, options, current, progress),
    },
    {
      id: 'em',
      label: 'EM',
      help: 'The likeliest rates for as many states as the model has, from gaps or from counts.',
      fit: fitMmppByEm,
    },
  ],
};
