import { formatNumber } from '../../format.ts';
import type { Measured } from '../../measure/measures.ts';
import { significant } from '../../numeric/grid.ts';
import type { Quantity } from '../../trace/quantity.ts';
import type { Control, Family, NumberControl, Problem } from '../family.ts';
import { fitMmpp } from './fit.ts';
import { gapGenerator, slotGenerator } from './generator.ts';
import { longRun, mmppSchema, type Mmpp } from './schema.ts';
import { SIZE_LAWS, UNIT_SIZES, type Sizes } from './sizes.ts';
import { toIpp } from './states.ts';
import { markovian, mmppStructure } from './structure.ts';
import { gapTheory, slotTheory } from './theory.ts';

/** Simulation follows every change of state, and faster switching is Poisson traffic to the eye anyway. */
const MOST_SWITCHES = 1000;
/** Beyond this, counts are no longer whole in a double. */
const MOST_ARRIVALS = 1e15;

const hasSize = ({ of }: Quantity) => of === 'work' || of === 'values';
const sizeOf = ({ sizes }: Mmpp, quantity: Quantity) => (hasSize(quantity) ? sizes : UNIT_SIZES);

/** The unit of time that the rates use. */
export function timeUnit({ of, slot }: Quantity): 's' | 'slot' {
  return of === 'gaps' || slot !== null ? 's' : 'slot';
}

/** The mean time that one value covers. */
function stepTime(params: Mmpp, quantity: Quantity): number {
  return quantity.of === 'gaps' ? 1 / longRun(params).rate : (quantity.slot ?? 1);
}

function problems(params: Mmpp, quantity: Quantity): Problem[] {
  const step = stepTime(params, quantity);
  const switches = longRun(params).switchRate * step;
  if (switches > MOST_SWITCHES) {
    const per = quantity.of === 'gaps' ? 'between arrivals' : 'a slot';
    const message = `The state would change ${formatNumber(switches)} times ${per}; the most is ${formatNumber(MOST_SWITCHES)}.`;
    return [{ path: ['switching'], message }];
  }
  const tooBusy = quantity.of !== 'gaps' && Math.max(...params.rates) * step > MOST_ARRIVALS;
  return tooBusy ? [{ path: ['rates'], message: 'A slot can hold at most 1e15 arrivals.' }] : [];
}

function controls(params: Mmpp, quantity: Quantity): Control[] {
  const decade = (value: number) => 10 ** Math.round(Math.log10(value));
  const [typical, perStep] = [decade(longRun(params).rate), decade(1 / stepTime(params, quantity))];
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
  const { mean } = params.sizes;
  const sizes: Control[] = [
    {
      ...rate,
      path: ['sizes', 'mean'],
      label: 'Mean size',
      unit: quantity.unit,
      help: "What one arrival adds to a slot's value, on average.",
      range: [params.sizes.law === 'geometric' ? 1 : decade(mean) / 100, decade(mean) * 100],
    },
    {
      kind: 'choice',
      path: ['sizes', 'law'],
      label: 'Sizes',
      help: 'Geometric sizes are whole numbers; exponential ones are not.',
      options: SIZE_LAWS.map((law) => ({ value: law, label: law })),
    },
  ];
  return [...(params.rates.length === 2 ? twoStates : []), ...(hasSize(quantity) ? sizes : [])];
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
  summary: 'Poisson arrivals whose rate jumps between the states of a Markov chain.',
  arrivals: true,
  schema: mmppSchema,
  unsuited: ({ of }) => (of === 'sizes' ? 'An MMPP describes when arrivals come, not their sizes.' : null),
  problems,
  starter(quantity, target) {
    // Not every trace has an MMPP near it: its mean may be negative, or ask for rates out of range.
    const near = target && target.mean > 0 ? burstySource(quantity, target) : null;
    const valid = near && mmppSchema.safeParse(near).success && problems(near, quantity).length === 0;
    return valid ? near : burstySource(quantity, null);
  },
  controls,
  presets: [
    {
      id: 'ipp',
      label: 'IPP',
      help: 'Interrupted Poisson: on and off, at the same mean rate.',
      apply: toIpp,
    },
  ],
  generator: (params, quantity, random) =>
    quantity.of === 'gaps'
      ? gapGenerator(params, random)
      : slotGenerator(params, quantity.slot ?? 1, sizeOf(params, quantity), random),
  effort: (params, quantity) => 8 + 2 * longRun(params).switchRate * stepTime(params, quantity),
  theory: (params, quantity) =>
    quantity.of === 'gaps'
      ? gapTheory(params)
      : slotTheory(params, quantity.slot ?? 1, sizeOf(params, quantity)),
  markovian,
  structure: (params, quantity) => mmppStructure(params, quantity.slot ?? 1, sizeOf(params, quantity)),
  fitters: [
    {
      id: 'heffes-lucantoni',
      label: 'Fit',
      help: 'Two states that match the mean, the IDC and the third moment (Heffes-Lucantoni).',
      fit: fitMmpp,
    },
  ],
};
