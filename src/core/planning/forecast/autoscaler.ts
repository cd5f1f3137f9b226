/** A reactive autoscaler: the dynamic allocation of Lu et al., section 8, with a delay before new capacity serves. */
import { stageGain } from '../../queue/bandwidth.ts';
import type { Demand, Provision } from './demand.ts';
import type { Stretch } from './outlook.ts';

export interface Autoscaler {
  /** The share of its capacity that it aims to keep busy. */
  targetLoad: number;
  /** The time from ordering capacity until it serves. */
  startUp: number;
}

/** It looks at the load so many times in a start-up, or in a period if that is shorter, as far as the slots allow. */
const LOOKS = 4;
/** A bound on the work for one trial, where the start-up is very short. */
const MOST_LOOKS = 5000;
/** In looks, and likewise where the start-up is very long. */
const LONGEST_DELAY = 100;
/** It has been running for so many of its filter's periods before a trial starts. */
const WARM_UP = 4;

/** Cuts a stretch into about equal steps. */
function stepsIn({ timeline }: Demand, { from, to }: Stretch, step: number): Stretch[] {
  const count = Math.max(1, Math.round((to - from) / step));
  const edge = (i: number) => (i === count ? to : timeline.snap(from + (i * (to - from)) / count));
  return Array.from({ length: count }, (_, i) => ({ from: edge(i), to: edge(i + 1) }));
}

/**
 * The capacity through some successive periods, step by step. After each step it filters the load that it saw, to
 * take out swings that are over before new capacity could start, and orders
 *
 *   capacity = filtered load / targetLoad
 *
 * or the most that this came to within the filter's period, so that a lull does not make it give up what it will need
 * again. Less takes effect at once, and more after the start-up, so what serves is the least of the orders since then.
 * It keeps its orders through closed and unknown time, and at least one server.
 */
export function autoscaled(
  demand: Demand,
  periods: Stretch[],
  { targetLoad, startUp }: Autoscaler,
): Provision[] {
  const { timeline } = demand;
  const { from: start, to: firstEnd } = periods[0];
  const span = periods[periods.length - 1].to - start;
  const wanted = Math.max(
    Math.min(startUp, firstEnd - start) / LOOKS,
    span / MOST_LOOKS,
    startUp / LONGEST_DELAY,
  );
  const step = Math.max(timeline.grain, timeline.snap(wanted));
  const delay = Math.round(startUp / step);
  const cutoff = 2 * (delay + 1);
  const gain = stageGain(cutoff);

  // The warm-up reaches back over a closed night to the evening before.
  const warmUp: Stretch[] = [];
  for (let to = start; to > step / 2 && warmUp.length < WARM_UP * cutoff; to -= step) {
    const from = Math.max(0, to - step);
    if (timeline.observed(from, to) > 0) warmUp.push({ from, to });
  }
  const steps = [...warmUp.reverse(), ...periods.flatMap((period) => stepsIn(demand, period, step))];
  const [wishes, orders]: number[][] = [[], []];
  let [first, second] = [NaN, NaN];
  const provisions = steps.map(({ from, to }) => {
    const serving = orders.length > 0 ? Math.min(...orders) : 0;
    if (timeline.observed(from, to) > 0) {
      const load = demand.load(from, to);
      first = orders.length > 0 ? first + gain * (load - first) : load;
      second = orders.length > 0 ? second + gain * (first - second) : load;
      if (wishes.push(second / targetLoad) > cutoff) wishes.shift();
      if (orders.push(Math.max(...wishes)) > delay + 1) orders.shift();
    }
    return { from, to, capacity: demand.whole ? Math.max(1, Math.ceil(serving - 1e-9)) : serving };
  });
  return provisions.slice(warmUp.length);
}
