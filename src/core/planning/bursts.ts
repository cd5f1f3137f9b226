/**
 * The stretches of a trace that decide what it needs. The trace is replayed with a little less than the answer, and
 * each stretch runs from when the queue began to fill until the last that was lost, or late.
 */
import { collect } from '../queue/blocks.ts';
import { queuedTrace } from '../queue/queued-trace.ts';
import { countBefore } from '../trace/binning.ts';
import { clockText, type Clock } from '../trace/clock.ts';
import { slotsOfValues } from '../trace/omitted.ts';
import type { Sample } from '../trace/sample.ts';
import type { Burst } from './burst.ts';
import type { TraceJobs } from './servers/jobs.ts';
import { lateAbove, waitsWith } from './servers/replay.ts';

const MOST_BURSTS = 20;
/** The share of a capacity that counts as a little less. */
const A_LITTLE_LESS = 0.98;

interface Stretch {
  from: number;
  to: number;
  /** The work that was lost in it, or the requests that were late. */
  harm: number;
}

/** Adds a stretch to a list in the order of time. Two that are closer than the shorter one lasts are one burst. */
function extend(stretches: Stretch[], next: Stretch): void {
  for (let last = stretches.at(-1); last; last = stretches.at(-1)) {
    if (next.from - last.to > Math.min(last.to - last.from, next.to - next.from)) break;
    stretches.pop();
    next = {
      from: Math.min(last.from, next.from),
      to: Math.max(last.to, next.to),
      harm: last.harm + next.harm,
    };
  }
  stretches.push(next);
}

function weightiest(
  stretches: Stretch[],
  rateIn: (stretch: Stretch) => number,
  meanRate: number,
  clock?: Clock,
): Burst[] {
  const total = stretches.reduce((all, { harm }) => all + harm, 0);
  return stretches
    .sort((a, b) => b.harm - a.harm)
    .slice(0, MOST_BURSTS)
    .map((stretch) => {
      const { from, to, harm } = stretch;
      const rate = rateIn(stretch);
      // A clock that time was cut out of is wrong for all that follows the cut.
      const start = clock && !clock.spliced ? clockText(clock, from) : null;
      return { from, to, start, rate, timesMean: rate / meanRate, share: harm / total };
    });
}

/** Where requests would wait longer than `wait` with one server fewer, the weightiest first. */
export function lateBursts(jobs: TraceJobs, servers: number, wait: number, clock?: Clock): Burst[] {
  if (servers <= 1) return [];
  const { times, services, spreadOver: slot } = jobs;
  const waits = waitsWith(jobs, servers - 1);
  const longest = lateAbove(jobs, wait);
  const stretches: Stretch[] = [];
  for (let job = 0; job < times.length; job++) {
    if (waits[job] === 0) continue;
    const first = job;
    let [late, lastLate] = [0, job];
    for (; waits[job] > 0; job++) {
      if (waits[job] <= longest) continue;
      late++;
      lastLate = job;
    }
    if (late === 0) continue;
    // The burst began with the requests that took the servers, which the first to wait found still in service.
    let begin = first;
    for (let earlier = first - 1; earlier >= Math.max(0, first - servers + 1); earlier--)
      if (times[earlier] + waits[earlier] + services[earlier] > times[first]) begin = earlier;
    const [from, to] = [times[begin], times[lastLate]];
    extend(
      stretches,
      slot
        ? { from: Math.floor(from / slot) * slot, to: (Math.floor(to / slot) + 1) * slot, harm: late }
        : // Requests that come at one instant are a burst for as long as the first of them waits.
          { from, to: Math.max(to, times[first] + waits[first]), harm: late },
    );
  }
  const rateIn = ({ from, to }: Stretch) =>
    (countBefore(times, to * (1 + Number.EPSILON)) - countBefore(times, from)) / (to - from);
  return weightiest(stretches, rateIn, times.length / jobs.observed, clock);
}

/**
 * Where work would be lost with a little less than `capacity`, which is for each slot; the weightiest first. The queue
 * is the one of `size`: of arrivals where their times are known, and else of slots.
 */
export function decidingBursts(
  sample: Sample,
  { buffer, delay }: { buffer?: number; delay?: number },
  capacity: number,
): Burst[] {
  if (!(capacity > 0 && Number.isFinite(capacity))) return [];
  const { traffic, values, times: arrivals, timed } = queuedTrace(sample);
  const slot = traffic.quantity.slot ?? 1;
  const work = timed ? collect(timed.path(0, timed.count).work, timed.count) : values;
  const times =
    timed && arrivals
      ? arrivals
      : slotsOfValues(values.length, sample.omitted ?? []).map((index) => index * slot);
  const rate = (A_LITTLE_LESS * capacity) / slot;
  const room = buffer ?? rate * (delay ?? 0);
  const stretches: Stretch[] = [];
  for (let i = 0, backlog = 0, first = 0; i < work.length; i++) {
    if (timed && i > 0) backlog = Math.max(0, backlog - rate * (times[i] - times[i - 1]));
    if (backlog === 0) first = i;
    backlog = Math.max(0, backlog + work[i] - (timed ? 0 : rate * slot));
    if (backlog <= room) continue;
    // An arrival is an instant, so it is given the time that serving it takes.
    extend(stretches, {
      from: times[first],
      to: times[i] + (timed ? work[i] / rate : slot),
      harm: backlog - room,
    });
    backlog = room;
  }
  const rateIn = ({ from, to }: Stretch) => {
    const [first, end] = [countBefore(times, from), countBefore(times, timed ? to : to - slot / 2)];
    const total = work.subarray(first, end).reduce((all, each) => all + each, 0);
    return total / (timed ? to - from : (end - first) * slot);
  };
  return weightiest(stretches, rateIn, traffic.mean / slot, sample.clock);
}
