/** The target and its answers in a few words. */
import { formatAmount, unitOf, type TrafficScale, type Unit } from '../../core/base/amounts.ts';
import { countOf, formatList, formatNumber } from '../../core/base/format.ts';
import { serverName } from '../../core/base/quantity.ts';
import { bufferInWords, lossInWords } from '../../core/queue/answer.ts';
import type { Asked } from '../../state/target.ts';

export const serversWord = ({ quantity }: TrafficScale) => serverName(quantity);

/** The unit of a need: servers, or the user's own unit of rate. */
export const needUnit = ({ target, traffic }: Asked): Unit =>
  target.goal === 'wait' ? { name: `${serversWord(traffic)}s`, factor: 1 } : unitOf('perSlot', traffic);

/** @example "62 requests/s", "14 servers" */
export const needInWords = (need: number, { target, traffic }: Asked) =>
  target.goal === 'wait'
    ? countOf(Math.ceil(need), serversWord(traffic))
    : formatAmount('perSlot', need, { traffic });

export const baselineName = ({ target }: Asked) => (target.goal === 'wait' ? 'Erlang C' : 'Poisson');

/** Completes a need: "62 requests/s ...". */
export function goalInWords({ target, traffic }: Asked): string {
  const time = (seconds: number) => formatAmount('time', seconds, { traffic });
  const lost = target.loss > 0 ? `at most ${lossInWords(target.loss)}` : 'nothing';
  const goal = {
    delay: `to lose ${lost} of the traffic with at most ${time(target.delay)} of delay`,
    buffer: `to lose ${lost} of the traffic with ${bufferInWords(target.buffer, traffic)}`,
    wait: `for ${formatNumber(target.percentile, 6)}% to wait at most ${time(target.wait)}`,
  }[target.goal];
  return target.growth === 1 ? goal : `${goal}, at ${formatNumber(target.growth)} times the users`;
}

/** The parts of the goal that the user has not given. Empty once they have given all. */
export function assumptionsInWords({ target, facts }: Asked): string {
  const names = {
    delay: { delay: 'the delay', loss: 'the loss' },
    buffer: { buffer: 'the buffer', loss: 'the loss' },
    wait: {
      service: `the service time (${facts.service ? 'the file’s ' : ''}${target.service})`,
      wait: 'the wait',
      percentile: 'the percentile',
    },
  }[target.goal];
  const assumed = Object.entries(names).flatMap(([key, name]) =>
    target.assumed.some((each) => each === key) ? name : [],
  );
  return assumed.length > 0 ? `Assumed, until you give your own: ${formatList(assumed)}.` : '';
}

/** Within this factor, the need of independent bursts and that of shared ones are the same answer. */
const AS_GOOD_AS_SHARED = 1.03;

/** How the need of more users stands to that if everything grew together. */
export const togetherInWords = (need: number, together: number, asked: Asked) =>
  Math.max(need / together, together / need) < AS_GOOD_AS_SHARED
    ? 'Nearly all of this traffic’s swings are slow, and were taken to be shared, so the need grows in proportion. Streams that have nothing to do with each other would need less.'
    : `If everything grows together, bursts included, it takes ${needInWords(together, asked)}.`;

/** From this factor on, shared bursts give another answer, and the user has to choose between the two. */
const CLEARLY_MORE = 1.1;

export const hasTwoCases = (need: number, together?: number | null): together is number =>
  (together ?? 0) > CLEARLY_MORE * need;

/** With more users the trace cannot tell which of two needs holds, so neither is given alone: "34–66 servers". */
export const figureInWords = (need: number, together: number | null | undefined, asked: Asked) =>
  hasTwoCases(need, together)
    ? `${formatNumber(need * needUnit(asked).factor)}–${needInWords(together, asked)}`
    : needInWords(need, asked);
