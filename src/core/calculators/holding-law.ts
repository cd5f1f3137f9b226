/** How the holding times vary around their mean: what a question says of that, and what follows from it. */
import { z } from 'zod';
import { formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { choiceInput, shapeOf, type ValuesOf } from '../base/inputs.ts';
import { BURSTINESS_INPUTS } from '../measure/burstiness/inputs.ts';
import { HOLDING_LAWS } from '../measure/burstiness/settings.ts';
import { DEFAULT_PHASES, DEFAULT_SCV, phasesOf } from '../measure/holding/laws.ts';
import { exponential, type Random } from '../numeric/random.ts';

export const LAW_INPUTS = {
  holdingLaw: {
    ...choiceInput(
      'Holding times are',
      HOLDING_LAWS,
      'The distribution of the holding times (default exponential)',
      'LAW',
    ),
    labels: {
      exponential: 'Exponential',
      deterministic: 'All the same',
      erlang: 'Erlang',
      hyperexponential: 'Hyperexponential',
      coxian: 'Coxian',
    },
  },
  phases: BURSTINESS_INPUTS.phases,
  scv: {
    ...BURSTINESS_INPUTS.scv,
    help: "A hyperexponential or Coxian holding time's variance over its squared mean",
  },
};

export const lawSchema = z.strictObject(shapeOf(LAW_INPUTS));
/** With nothing given, it is exponential. */
export type Law = ValuesOf<typeof LAW_INPUTS>;

export const isExponential = ({ holdingLaw = 'exponential' }: Law = {}) => holdingLaw === 'exponential';

/** The input that shapes a law, if it has one. */
export function shapeInputOf({ holdingLaw }: Law): 'phases' | 'scv' | undefined {
  if (holdingLaw === 'erlang') return 'phases';
  return holdingLaw === 'hyperexponential' || holdingLaw === 'coxian' ? 'scv' : undefined;
}

/** Refuses a shape that the law has no use for. */
export function checkedLaw(law: Law): Law {
  if (law.phases !== undefined && shapeInputOf(law) !== 'phases')
    throw new InputError('`phases` needs `holdingLaw` erlang.');
  if (law.scv !== undefined && shapeInputOf(law) !== 'scv')
    throw new InputError('`scv` needs `holdingLaw` hyperexponential or coxian.');
  return law;
}

/** Null for a fixed time. */
export const phasesFor = ({ holdingLaw, phases, scv }: Law, mean: number) =>
  phasesOf({ holding: holdingLaw, phases, scv }, mean);

/** The variance over the squared mean. */
export function scvOf({ holdingLaw = 'exponential', phases = DEFAULT_PHASES, scv = DEFAULT_SCV }: Law = {}) {
  return { exponential: 1, deterministic: 0, erlang: 1 / phases, hyperexponential: scv, coxian: scv }[
    holdingLaw
  ];
}

export const sameLaw = (one: Law, other: Law) =>
  one.holdingLaw === other.holdingLaw && scvOf(one) === scvOf(other);

/** @example lawInWords({ holdingLaw: 'erlang' }) // "Erlang holding times of 3 phases" */
export function lawInWords(law: Law = {}): string {
  const varying = `holding times whose variance is ${formatNumber(scvOf(law))} times their squared mean`;
  return {
    exponential: 'exponential holding times',
    deterministic: 'fixed holding times',
    erlang: `Erlang holding times of ${law.phases ?? DEFAULT_PHASES} phases`,
    hyperexponential: `hyperexponential ${varying}`,
    coxian: `Coxian ${varying}`,
  }[law.holdingLaw ?? 'exponential'];
}

/** Draws holding times of this mean. A certain choice takes no random number. */
export function holdingTimes(law: Law, mean: number, random: Random): () => number {
  const phases = phasesFor(law, mean);
  if (!phases) return () => mean;
  const { means, start, onward } = phases;
  const happens = (chance: number) => chance === 1 || (chance > 0 && random() < chance);
  return () => {
    // Every law starts in its first phase or its second.
    let phase = happens(start[0]) ? 0 : 1;
    let time = means[phase] * exponential(random);
    while (happens(onward[phase])) time += means[++phase] * exponential(random);
    return time;
  };
}
