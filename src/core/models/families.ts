import { quote } from '../format.ts';
import { InputError } from '../input-error.ts';
import { periodicOver } from './combined/periodic.ts';
import { sumOver } from './combined/sum.ts';
import type { Family } from './family.ts';
import { arma } from './gaussian/arma.ts';
import { video } from './gaussian/video.ts';
import { hiddenMarkov } from './histogram/hidden-markov.ts';
import { multiscale } from './histogram/multiscale.ts';
import { shaped } from './histogram/shaped.ts';
import { circulant } from './markov/circulant.ts';
import { overloadMmpp, voiceMmpp } from './on-off/from-sources.ts';
import { ibbp } from './on-off/ibbp.ts';
import { map } from './markov/map.ts';
import { markovRenewal } from './markov/markov-renewal.ts';
import { mmbbp } from './markov/mmbbp.ts';
import { quantised } from './markov/quantised.ts';
import { threeState } from './markov/three-state.ts';
import { trains } from './on-off/trains.ts';
import { transitionModulated } from './markov/transition-modulated.ts';
import { mmpp } from './mmpp/index.ts';
import { onOffChains } from './on-off/chains.ts';
import { onOff } from './on-off/fluid.ts';
import { batchRenewal, bernoulli } from './renewal/bernoulli.ts';
import { phaseType } from './renewal/phase-type.ts';
import { poisson } from './renewal/poisson.ts';
import { renewal } from './renewal/renewal.ts';
import { voice } from './on-off/voice.ts';
import { chaotic } from './self-similar/chaotic.ts';
import { farima, fgn } from './self-similar/fractional.ts';
import { mPareto } from './self-similar/m-pareto.ts';
import { renewalReward } from './self-similar/renewal-reward.ts';
import { tes } from './tes/index.ts';

const PLAIN: readonly Family[] = [
  tes,
  multiscale,
  shaped,
  hiddenMarkov,
  poisson,
  bernoulli,
  renewal,
  phaseType,
  batchRenewal,
  mmpp,
  map,
  markovRenewal,
  mmbbp,
  transitionModulated,
  quantised,
  threeState,
  circulant,
  onOffChains,
  onOff,
  ibbp,
  trains,
  voice,
  voiceMmpp,
  overloadMmpp,
  arma,
  video,
  fgn,
  farima,
  mPareto,
  renewalReward,
  chaotic,
];

/** A new trace gets a model of the first. Each combination may hold the other, but not itself. */
export const FAMILIES: readonly Family[] = [
  ...PLAIN,
  periodicOver([...PLAIN, sumOver(PLAIN)], shaped),
  sumOver([...PLAIN, periodicOver(PLAIN, shaped)]),
];

export function familyOf(id: string): Family {
  const family = FAMILIES.find((each) => each.id === id);
  if (family) return family;
  throw new InputError(
    `There is no model family ${quote(id)}. Choose from ${FAMILIES.map((each) => each.id).join(', ')}.`,
  );
}
