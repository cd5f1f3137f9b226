/** Traffic with a goal, as a plan sees it: what any stretch needed, and how a capacity that changes would have done. */
import { InputError } from '../../base/input-error.ts';
import { requiredCapacities, type LossTarget } from '../../measure/required-capacity.ts';
import { WorkQueue } from '../../queue/lindley.ts';
import { countBefore, runningTotals, type Timeline } from './timeline.ts';

/** A stretch of time with one capacity. */
export interface Provision {
  from: number;
  to: number;
  capacity: number;
}

/** The work or the requests that came in a stretch, and how much of that was lost or waited too long. */
export interface Outcome {
  offered: number;
  missed: number;
}

export interface Demand {
  timeline: Timeline;
  /** Capacities are servers, and so whole numbers. */
  whole: boolean;
  /** The share that the goal allows to be missed. */
  allowed: number;
  /** The least capacity that meets the goal in an open stretch, from an empty queue. */
  need: (from: number, to: number) => number;
  /** The capacity that an open stretch would keep busy on average. */
  load: (from: number, to: number) => number;
  /** Runs successive stretches through one queue, which starts empty. */
  replay: (provisions: Provision[]) => Outcome[];
}

/** To which needs are found, as a share of the mean rate. A forecast is uncertain by far more. */
export const PRECISION = 1e-7;

/** The same stretches are asked for at every origin of a backtest, so their needs are kept. */
export function remembering(need: Demand['need'], indexAt: (time: number) => number): Demand['need'] {
  const byFirst = new Map<number, Map<number, number>>();
  return (from, to) => {
    const [first, end] = [indexAt(from), indexAt(to)];
    const byEnd = byFirst.get(first) ?? new Map<number, number>();
    const found = byEnd.get(end) ?? need(from, to);
    byFirst.set(first, byEnd.set(end, found));
    return found;
  };
}

/**
 * A loss goal, whose delay budget is in slots. `work` is that of each slot; with `times`, that of each arrival.
 * Unknown and closed slots are passed over, as `size` does.
 */
export function lossDemand(
  timeline: Timeline,
  target: LossTarget,
  work: Float64Array,
  times?: Float64Array,
): Demand {
  const { slot } = timeline;
  const indexAt = (time: number) =>
    times ? countBefore(times, time) : Math.min(work.length, timeline.valuesBefore(time));
  const elapsed = times?.map((time, i) => (time - times[Math.max(0, i - 1)]) / slot);
  const totals = runningTotals(work);
  const offered = (from: number, to: number) => totals[indexAt(to)] - totals[indexAt(from)];

  function need(from: number, to: number): number {
    const [first, end] = [indexAt(from), indexAt(to)];
    const [block, gaps] = [work.subarray(first, end), elapsed?.subarray(first, end)];
    const [capacity] = requiredCapacities((visit) => visit(block, gaps), [target], PRECISION);
    if (Number.isFinite(capacity)) return capacity;
    throw new InputError(
      'No capacity is enough: each arrival brings its work at once, and too much of it exceeds even an empty buffer. ' +
        'Choose a larger `buffer`, or a `delay` budget.',
    );
  }

  function replay(provisions: Provision[]): Outcome[] {
    let backlog = 0;
    return provisions.map(({ from, to, capacity }) => {
      const [first, end] = [indexAt(from), indexAt(to)];
      const queue = new WorkQueue(capacity, target.buffer + (target.delay ?? 0) * capacity);
      const gaps = elapsed?.slice(first, end);
      if (times && gaps && end > first) gaps[0] = (times[first] - from) / slot;
      queue.backlog = backlog;
      queue.serve(work.subarray(first, end), new Float64Array(end - first), gaps);
      const afterLast = times ? (to - (end > first ? times[end - 1] : from)) / slot : 0;
      backlog = Math.max(0, queue.backlog - capacity * afterLast);
      return { offered: offered(from, to), missed: queue.lost };
    });
  }

  return {
    timeline,
    whole: false,
    allowed: target.loss,
    need: remembering(need, indexAt),
    load: (from, to) => (offered(from, to) * slot) / timeline.observed(from, to),
    replay,
  };
}
