/** What follows from a factor of growth alone, without growing any traffic. */
import { formatNumber } from '../../base/format.ts';
import { clamp } from '../../numeric/bounds.ts';
import type { TrafficStats } from '../../queue/resolved-settings.ts';

/** Longer paths differ less, so runs with about this many slots or arrivals in all settle the median. */
const STEPS_IN_ALL_RUNS = 1_500_000;
const FEWEST_RUNS = 5;
const MOST_RUNS = 31;

/** An odd number, so that the median is one of them. `steps` are the slots or arrivals of one run. */
export const runsFor = (steps: number) =>
  clamp(Math.floor(STEPS_IN_ALL_RUNS / steps) | 1, FEWEST_RUNS, MOST_RUNS);

/** The traffic's figures with more users, for the Poisson comparison and for the answer's units. */
export function grownTraffic(traffic: TrafficStats, growth: number): TrafficStats {
  const { mean, deviation, arrivalRate, timed } = traffic;
  return {
    ...traffic,
    mean: growth * mean,
    deviation: Math.sqrt(growth) * deviation,
    arrivalRate: arrivalRate && growth * arrivalRate,
    ...(timed && { timed: { ...timed, arrivals: Math.ceil(growth * timed.arrivals) } }),
  };
}

/** With their columns and the queue's own, about 1 GB. */
export const MOST_GROWN_ARRIVALS = 20_000_000;

/** @example usersInWords(3) // "3 times the users" */
export const usersInWords = (growth: number) => `${formatNumber(growth)} times the users`;

/** Such as "the trace with 3 times the users". */
export const grownName = (name: string, growth: number) =>
  growth === 1 ? name : `${name} with ${usersInWords(growth)}`;
