/** A sizing in servers, in words. */
import { formatAmount } from '../../base/amounts.ts';
import { countOf, formatNumber, formatPercent } from '../../base/format.ts';
import type { Quantity } from '../../base/quantity.ts';
import type { Burst } from '../burst.ts';
import { mostLate } from './replay.ts';
import type { RunFindings, ServerQuestion } from './runs.ts';

export interface Sized extends RunFindings {
  servers: number;
  low: number | null;
  high: number | null;
  replicas: number | null;
  perReplica?: number;
  ofModel: boolean;
  /** Of counts in a second, or in a slot of unknown length. */
  quantity: Quantity;
}

/** With fewer late requests allowed than this, another stretch of the same traffic may well give another answer. */
const FEWEST_LATE = 5;

const trafficOf = ({ quantity, requests, observed }: Sized) => ({ quantity, mean: requests / observed });
const timeIn = (sized: Sized, time: number) => formatAmount('time', time, { traffic: trafficOf(sized) });
const percentOf = (percentile: number) => `${formatNumber(percentile, 12)}%`;

function burstSentence({ from, to, start, rate, timesMean, share }: Burst, sized: Sized): string {
  const when = start
    ? `at ${start.replace(/\.\d+/, '').replace('T', ' ')}`
    : `${timeIn(sized, from)} into the trace`;
  const perTime = formatAmount('perSlot', rate, { traffic: trafficOf(sized) });
  return (
    `The burst that ${share >= 0.5 ? 'decides it' : 'weighs most'} starts ${when}, lasts ${timeIn(sized, to - from)} and brings ${perTime}, ` +
    `${formatNumber(timesMean, 2)} times the mean; with one server fewer it has ${formatPercent(share)} of the late ones.`
  );
}

function erlangSentence(sized: Sized, { percentile }: ServerQuestion): string {
  const { erlangC, erlangCWait, servers } = sized;
  const subject = 'Erlang C, which assumes steady random arrivals,';
  if (erlangC === null || erlangCWait === null)
    return `${subject} has no count at which every wait is that short.`;
  if (erlangC === servers) return `${subject} says the same.`;
  const outcome =
    erlangCWait === 0 ? 'would not wait at all' : `would wait up to ${timeIn(sized, erlangCWait)}`;
  return `${subject} would say ${formatNumber(erlangC)}, with which ${percentOf(percentile)} ${outcome}.`;
}

export function serversAnswer(sized: Sized, question: ServerQuestion): string {
  const { servers, low, high, replicas, perReplica, quantity, meanService, load, bursts } = sized;
  const { wait, percentile, growth } = question;
  const users = growth === 1 ? '' : `With ${formatNumber(growth, 6)} times the users, `;
  const band =
    low === null || high === null || low === high
      ? ''
      : ` (${formatNumber(low)} to ${formatNumber(high)} ${sized.ofModel ? "is the spread of the model's paths" : 'in 90% of the runs'})`;
  const kept = wait === 0 ? 'from waiting at all' : `from waiting longer than ${timeIn(sized, wait)}`;
  const sentences = [
    `${users}${countOf(servers, 'server')}${band} ${servers === 1 ? 'keeps' : 'keep'} ${percentOf(percentile)} of ${quantity.noun} ${kept}.`,
    replicas !== null &&
      perReplica !== undefined &&
      `That is ${countOf(replicas, 'replica')} of ${countOf(perReplica, 'worker')}${replicas > 1 ? ', if they share one queue' : ''}.`,
    `Service takes ${timeIn(sized, meanService)} on average, so the mean number busy is ${formatNumber(load)}.`,
    erlangSentence(sized, question),
    bursts.length > 0 && burstSentence(bursts[0], sized),
  ];
  return sentences.filter(Boolean).join(' ');
}

/** Where the replay is right, but says little about the next stretch of such traffic. */
export function serversWarnings(sized: Sized, { percentile }: ServerQuestion): string[] {
  const { servers, load, requests, observed, meanService } = sized;
  const warnings: string[] = [];
  const allowed = mostLate(requests, percentile);
  if (percentile < 100 && allowed < FEWEST_LATE)
    warnings.push(
      `Of ${countOf(requests, 'request')}, ${percentOf(percentile)} lets ${allowed === 0 ? 'none' : `only ${allowed}`} be late, so the answer rests on very few. A longer trace would be surer.`,
    );
  if (meanService > observed)
    warnings.push(
      `The mean service time, ${timeIn(sized, meanService)}, is longer than all of the traffic, ${timeIn(sized, observed)}. Check its unit.`,
    );
  else if (servers <= load)
    warnings.push(
      `That is no more than the mean load of ${formatNumber(load)}, and does only because the traffic ends. If it goes on, the queue grows without end below ${countOf(Math.floor(load) + 1, 'server')}.`,
    );
  return warnings;
}
