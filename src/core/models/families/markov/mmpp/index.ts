/** The Markov-modulated Poisson process (MMPP): Poisson arrivals whose rate is set by the state of a Markov chain. */
import type { Quantity } from '../../../../base/quantity.ts';
import type { Measured } from '../../../../measure/measures.ts';
import { significant } from '../../../../numeric/grid.ts';
import { twoStateMoves } from '../../../../numeric/matrix.ts';
import { preset } from '../../../controls.ts';
import { defineFamily, notSizes, type StarterTarget } from '../../../define-family.ts';
import { hasSize, mmppBehaviour, sizeControls } from '../../../engines/mmpp/behaviour.ts';
import { mmppSchema, type Mmpp } from '../../../engines/mmpp/schema.ts';
import { UNIT_SIZES, type Sizes } from '../../../engines/mmpp/sizes.ts';
import type { Control } from '../../../family.ts';
import { fitMmppByEm } from './fit-em.ts';
import { fitMmppByMoments } from './fit-moments.ts';
import { rateControls } from './rate-controls.ts';
import { toIpp } from './states.ts';

/** Sliders for a model of two states. With more, the editor shows those of the selected state or arrow. */
function controls(params: Mmpp, quantity: Quantity): Control[] {
  const { arrivals, leaving } = rateControls(params, quantity);
  const twoStates = [0, 1].flatMap((i) => [arrivals(i), leaving(i)]);
  return [...(params.rates.length === 2 ? twoStates : []), ...sizeControls(params.sizes, quantity)];
}

/** Sizes whose noise makes up half the target's variance, unless the target may well be a count. */
function starterSizes({ variance, mean, whole, quantity }: Measured): Sizes {
  const size = significant(variance / mean / 4, 1);
  if (!hasSize(quantity) || (whole && size < (quantity.of === 'values' ? 20 : 1))) return UNIT_SIZES;
  return { law: whole ? 'geometric' : 'exponential', mean: size };
}

/** A busy state for a quarter of the time and a quiet one for the rest, with the wanted mean: 2.2 / 4 + 0.6 * 3 / 4 = 1. */
function start({ mean, step, target }: StarterTarget, { of }: Quantity): Mmpp {
  const sizes = target ? starterSizes(target) : UNIT_SIZES;
  const rate = (of === 'gaps' ? 1 : mean / sizes.mean) / step;
  const pace = 1 / step;
  return {
    rates: [2.2 * rate, 0.6 * rate].map((each) => significant(each, 3)),
    switching: twoStateMoves(significant(0.09 * pace, 3), significant(0.03 * pace, 3)),
    sizes,
  };
}

export const mmpp = defineFamily<Mmpp>({
  id: 'mmpp',
  label: 'MMPP',
  group: 'Markov',
  summary: 'Poisson arrivals whose rate jumps between the states of a Markov chain.',
  ...mmppBehaviour,
  schema: mmppSchema,
  unsuited: notSizes,
  start,
  controls,
  tuningDirections: () => [
    (params, step) => ({
      ...params,
      switching: params.switching.map((row) => row.map((rate) => rate * Math.exp(step))),
    }),
  ],
  presets: [preset('IPP', 'Interrupted Poisson: on and off, at the same mean rate.', toIpp)],
  fitters: [
    {
      id: 'heffes-lucantoni',
      help: 'Two states that match the mean, the IDC and the third moment (Heffes-Lucantoni).',
      fit: (target, options, current, progress) =>
        (options.states ?? 2) === 2
          ? fitMmppByMoments(target, progress)
          : fitMmppByEm(target, options, current, progress),
    },
    {
      id: 'em',
      label: 'EM',
      help: 'The likeliest rates for as many states as the model has, from gaps or from counts.',
      fit: fitMmppByEm,
    },
  ],
});
