/**
 * What the page's further queues start from. The command's defaults follow one another, as its service time follows
 * its servers. These follow only the traffic and the target, so that a setting holds still while another is tried.
 */
import { InputError } from '../base/input-error.ts';
import { clamp } from '../numeric/bounds.ts';
import { resolveSettings, roundRate, type TrafficStats } from '../queue/resolved-settings.ts';
import { MOST_SOURCES, QUEUE_INPUTS, type ExperimentId, type QueueSettings } from '../queue/settings.ts';
import { DISTRIBUTIONS } from './servers/distributions.ts';
import { parseFormula, type Term } from './servers/formula.ts';
import type { ResolvedTarget } from './workspace-target.ts';

/**
 * The losses at which the traffic is sized, with the assumed buffer, to find where its queues have something to show.
 * A load chosen without looking would lose nothing of smooth traffic, and most of bursty traffic.
 */
export const OPENING_LOSSES = { capacity: 0.01, link: 0.001 };
/** What the traffic needs at those losses, as multiples of its mean rate. */
export type OpeningNeeds = Record<keyof typeof OPENING_LOSSES, number>;

export const usesOpeningNeeds = (experiment: ExperimentId) =>
  experiment === 'overflow' || experiment === 'loss' || experiment === 'multiplex';

/** An endless buffer must be able to drain. */
const MOST_LOAD = 0.98;
const SERVER_LOAD = 0.7;
/** The link has room for this many sources that are each sized alone, so that sharing has something to beat. */
const SOURCES_ALONE = 5;
/** In multiples of the mean rate. A faster link would leave each source too short a run. */
const LINK_RANGE = [20, MOST_SOURCES / 5];

type Service = Pick<QueueSettings, 'service' | 'phases' | 'scv'> & { serviceTime: number };

/** The queue's law with this mean, and about this variance over the squared mean. */
function nearestLaw(serviceTime: number, scv: number): Service {
  if (scv > 1) return { serviceTime, service: 'hyperexponential', scv };
  const phases = Math.round(1 / scv);
  if (phases === 1) return { serviceTime, service: 'exponential' };
  return phases > QUEUE_INPUTS.phases.range[1]
    ? { serviceTime, service: 'deterministic' }
    : { serviceTime, service: 'erlang', phases };
}

function lawOf({ coefficient, factors }: Term): Service | null {
  if (factors.length === 0) return nearestLaw(coefficient, 0);
  const [{ variable, divides }] = factors;
  if (factors.length > 1 || divides || !('distribution' in variable)) return null;
  const [first, second] = variable.args;
  const is = (name: string) => variable.distribution === DISTRIBUTIONS.get(name);
  const mean = coefficient * first;
  if (is('exponential')) return nearestLaw(mean, 1);
  if (is('erlang')) return nearestLaw(mean, 1 / second);
  if (is('gamma')) return nearestLaw(mean, (second / first) ** 2);
  if (is('lognormal')) return { serviceTime: mean, service: 'lognormal', scv: (second / first) ** 2 };
  if (!is('uniform')) return null;
  return nearestLaw((coefficient * (first + second)) / 2, ((second - first) / (second + first)) ** 2 / 3);
}

/**
 * The target's service time as the waiting line takes it. Null unless it is one time or one distribution.
 *
 * @example serviceLawOf('exponential(3min)') // { service: 'exponential', serviceTime: 180 }
 */
export function serviceLawOf(service: string | number): Service | null {
  try {
    const terms = parseFormula(String(service));
    const law = terms.length === 1 ? lawOf(terms[0]) : null;
    return law && law.serviceTime > 0 ? law : null;
  } catch (error) {
    // The Answer tab says what is wrong with it.
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** Slots of no known length have no use for a time in seconds. */
export const targetServiceOf = (traffic: TrafficStats, target: ResolvedTarget) =>
  traffic.quantity.slot === null ? null : serviceLawOf(target.service);

function assumedServers(traffic: TrafficStats, target: ResolvedTarget, serviceTime: number): number {
  const busy = (traffic.arrivalRate ?? 0) * serviceTime;
  return clamp(target.haveServers ?? Math.ceil(busy / SERVER_LOAD), 1, QUEUE_INPUTS.servers.range[1]);
}

function assumedRates(traffic: TrafficStats, needs: OpeningNeeds): QueueSettings {
  const link = clamp(SOURCES_ALONE * needs.link, LINK_RANGE[0], LINK_RANGE[1]);
  return {
    capacity: roundRate(Math.max(needs.capacity, 1 / MOST_LOAD) * traffic.mean, traffic, 3),
    link: roundRate(link * traffic.mean, traffic, 2),
  };
}

/** Without `needs`, the capacity and the link are the command's. */
export function assumedSettings(
  traffic: TrafficStats,
  target: ResolvedTarget,
  experiment: ExperimentId,
  needs?: OpeningNeeds,
): QueueSettings {
  const { serviceTime, sources, replications } = resolveSettings(traffic, {}, 0);
  const service = targetServiceOf(traffic, target) ?? { serviceTime };
  return {
    ...service,
    servers: assumedServers(traffic, target, service.serviceTime),
    sources,
    replications,
    buffer: target.buffer,
    ...(needs && usesOpeningNeeds(experiment) && assumedRates(traffic, needs)),
  };
}
