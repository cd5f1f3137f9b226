/** A goal for waiting, as a plan sees it. Capacities are servers. */
import {
  lateAbove,
  lateShareOf,
  leastCount,
  mostLate,
  Replay,
  waitsWith,
  type Jobs,
  type WaitLimit,
} from '../servers/replay.ts';
import { remembering, type Demand, type Outcome, type Provision } from './demand.ts';
import { countBefore, runningTotals, type Timeline } from './timeline.ts';

/** Jobs that are still in service are looked for so many mean service times back. */
const SERVICES_BACK = 50;

export function waitingDemand(timeline: Timeline, jobs: Jobs, { wait, percentile }: WaitLimit): Demand {
  const { times, services } = jobs;
  const indexAt = (time: number) => countBefore(times, time);
  const totals = runningTotals(services);
  const lookBack = (SERVICES_BACK * totals[times.length]) / times.length;
  const longest = lateAbove(jobs, wait);
  const load = (from: number, to: number) =>
    (totals[indexAt(to)] - totals[indexAt(from)]) / timeline.observed(from, to);

  function countLate(waits: Float64Array, first: number, end: number): number {
    let late = 0;
    for (let job = first; job < end; job++) late += Number(waits[job] > longest);
    return late;
  }

  /** A stretch's jobs, after what is left of those that would be in service at its start had none of them waited. */
  function jobsIn(from: number, to: number) {
    const [first, end] = [indexAt(from), indexAt(to)];
    const left: number[] = [];
    for (let job = indexAt(from - lookBack); job < first; job++)
      if (times[job] + services[job] > from) left.push(times[job] + services[job] - from);
    const count = left.length + end - first;
    const own = { times: new Float64Array(count).fill(from), services: new Float64Array(count) };
    own.times.set(times.subarray(first, end), left.length);
    own.services.set(left);
    own.services.set(services.subarray(first, end), left.length);
    return { own, inherited: left.length, count };
  }

  // One stretch's servers for each busy one are a good guess for the next, which only saves time.
  let lastRatio = 1;
  function need(from: number, to: number): number {
    const { own, inherited, count } = jobsIn(from, to);
    if (count === inherited) return 0;
    const allowed = mostLate(count - inherited, percentile);
    const suffices = (servers: number) => countLate(waitsWith(own, servers), inherited, count) <= allowed;
    const busy = Math.max(1, load(from, to));
    const servers = leastCount(suffices, lastRatio * busy, count) ?? count;
    lastRatio = servers / busy;
    return servers;
  }

  function replay(provisions: Provision[]): Outcome[] {
    const last = provisions[provisions.length - 1];
    const [first, end] = [indexAt(provisions[0].from), indexAt(last.to)];
    const queue = new Replay({ times: times.subarray(first, end), services: services.subarray(first, end) });
    let staff = 0;
    for (const { from, to, capacity } of provisions) {
      // Whoever is there at closing time serves those who are still waiting.
      if (timeline.observed(from, to) > 0) staff = capacity;
      queue.advance(to, staff);
    }
    queue.advance(Infinity, staff);
    return provisions.map(({ from, to }) => ({
      offered: indexAt(to) - indexAt(from),
      missed: countLate(queue.waits, indexAt(from) - first, indexAt(to) - first),
    }));
  }

  return {
    timeline,
    whole: true,
    allowed: lateShareOf(percentile),
    need: remembering(need, indexAt),
    load,
    replay,
  };
}
