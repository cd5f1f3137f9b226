/**
 * Servers that share one queue, first come first served. A job starts when it has arrived and a server is free:
 *
 *   start = max(arrival, the earliest time at which a server is free),   wait = start - arrival
 *
 * That server is then busy until start + service. The times at which the servers are free are kept in a heap, so a
 * replay of n jobs on c servers takes n log c steps. One more server never makes any job wait longer, which is why
 * the fewest that meet a goal can be found by bisection.
 */
import { countOf, formatNumber } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';

export interface Jobs {
  /** Ascending. */
  times: Float64Array;
  services: Float64Array;
}

/** At most 100 - `percentile` percent of the jobs may wait longer than `wait`. */
export interface WaitLimit {
  wait: number;
  percentile: number;
}

export const MOST_SERVERS = 1_000_000;

/** The share that may be late. In floating point 100 - 99.9 is less than 0.1, so the difference is rounded. */
export const lateShareOf = (percentile: number) => Number((100 - percentile).toFixed(12)) / 100;

/** @example mostLate(1000, 99.9) // 1 */
export const mostLate = (jobs: number, percentile: number) =>
  Math.floor(jobs * lateShareOf(percentile) * (1 + 1e-14));

/** A wait above this is late. It allows for rounding, so that three services of 0.1 s are not longer than 0.3 s. */
export const lateAbove = ({ times }: Jobs, wait: number) =>
  wait + 8 * Number.EPSILON * (wait + Math.abs(times.at(-1) ?? 0));

/** Puts `value` in place of the least entry of a binary heap. One entry of Infinity must follow its `size` entries. */
function replaceLeast(heap: Float64Array, size: number, value: number): void {
  let at = 0;
  for (let child = 1; child < size; child = 2 * at + 1) {
    // Adding the comparison, and not branching on it, spares the processor a guess that is wrong half the time.
    child += Number(heap[child + 1] < heap[child]);
    if (heap[child] >= value) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = value;
}

/**
 * A replay in which the number of servers may change, as under a schedule or an autoscaler. Servers are removed in
 * the order in which they come free, and each first finishes its job.
 *
 * @example
 * const replay = new Replay(jobs);
 * replay.advance(3600, 5); // five servers for the first hour
 * replay.advance(Infinity, replay.waiting > 0 ? 8 : 3);
 */
export class Replay {
  /** Each job's wait; Infinity until it has started. */
  readonly waits: Float64Array;
  /** The jobs that have started, which are always the first ones. */
  started = 0;
  private arrived = 0;
  private now = -Infinity;
  private freeAt = Float64Array.of(Infinity);
  private readonly jobs: Jobs;

  constructor(jobs: Jobs) {
    this.jobs = jobs;
    this.waits = new Float64Array(jobs.times.length).fill(Infinity);
  }

  /** The jobs that have arrived and not started. */
  get waiting(): number {
    const { times } = this.jobs;
    while (this.arrived < times.length && times[this.arrived] < this.now) this.arrived++;
    return this.arrived - this.started;
  }

  /** Goes on with so many servers, which may be none, and starts every job that can start before `until`. */
  advance(until: number, servers: number): void {
    if (servers !== this.freeAt.length - 1) this.resize(servers);
    const { freeAt, waits } = this;
    const { times, services } = this.jobs;
    let job = this.started;
    for (; job < times.length; job++) {
      const start = freeAt[0] > times[job] ? freeAt[0] : times[job];
      if (start >= until) break;
      waits[job] = start - times[job];
      replaceLeast(freeAt, servers, start + services[job]);
    }
    [this.started, this.now] = [job, until];
  }

  private resize(servers: number): void {
    const old = this.freeAt.subarray(0, -1).sort();
    const kept = old.subarray(Math.max(0, old.length - servers));
    const freeAt = new Float64Array(servers + 1).fill(this.now);
    freeAt.set(kept);
    freeAt[servers] = Infinity;
    // A sorted array is a heap.
    this.freeAt = freeAt.sort();
  }
}

/** Each job's wait with a fixed number of servers. */
export function waitsWith(jobs: Jobs, servers: number): Float64Array {
  const replay = new Replay(jobs);
  replay.advance(Infinity, servers);
  return replay.waits;
}

/** Stops at the first late job that is one too many, and keeps no waits. */
function suffices({ times, services }: Jobs, servers: number, longest: number, allowed: number): boolean {
  const freeAt = new Float64Array(servers + 1).fill(-Infinity);
  freeAt[servers] = Infinity;
  for (let job = 0, late = 0; job < times.length; job++) {
    const start = freeAt[0] > times[job] ? freeAt[0] : times[job];
    if (start - times[job] > longest && ++late > allowed) return false;
    replaceLeast(freeAt, servers, start + services[job]);
  }
  return true;
}

/**
 * The least count from 1 to `most` that passes a test which every greater count passes too; null if none does.
 * Steps that double lead away from the guess until the answer is enclosed, so a right guess takes two tests.
 */
export function leastCount(passes: (count: number) => boolean, guess: number, most: number): number | null {
  let [failing, passing] = [0, most + 1];
  let count = Math.min(most, Math.max(1, Math.round(guess) || 1));
  for (let step = Math.ceil(count / 64); passing - failing > 1; step *= 2) {
    if (passes(count)) passing = count;
    else failing = count;
    const middle = Math.floor((failing + passing) / 2);
    count = count === passing ? Math.max(middle, passing - step) : Math.min(middle, failing + step);
  }
  return passing > most ? null : passing;
}

/** The mean number of busy servers, from the first arrival to the last. */
function loadOf({ times, services }: Jobs): number {
  let work = 0;
  for (let job = 0; job < services.length; job++) work += services[job];
  return work / (times[times.length - 1] - times[0]);
}

/** The fewest servers that keep to the limit; 0 where there are no jobs. A good `guess` only saves time. */
export function fewestServers(jobs: Jobs, { wait, percentile }: WaitLimit, guess?: number): number {
  const count = jobs.times.length;
  if (count === 0) return 0;
  const [longest, allowed] = [lateAbove(jobs, wait), mostLate(count, percentile)];
  const fewest = leastCount(
    (servers) => suffices(jobs, servers, longest, allowed),
    guess ?? loadOf(jobs),
    Math.min(count, MOST_SERVERS),
  );
  if (fewest !== null) return fewest;
  throw new InputError(
    `The target cannot be reached: even with ${countOf(MOST_SERVERS, 'server')}, more than ` +
      `${formatNumber(100 * lateShareOf(percentile), 6)}% would wait too long. Check the unit of \`service\`, or allow a longer \`wait\`.`,
  );
}

/** The value that would stand at `rank`, from 0, if the values were sorted: Hoare's selection, which reorders them. */
function select(values: Float64Array, rank: number): number {
  for (let [left, right] = [0, values.length - 1]; left < right;) {
    const pivot = values[rank];
    let [low, high] = [left, right];
    while (low <= high) {
      while (values[low] < pivot) low++;
      while (values[high] > pivot) high--;
      if (low > high) break;
      const swapped = values[low];
      values[low++] = values[high];
      values[high--] = swapped;
    }
    if (high < rank) left = low;
    if (rank < low) right = high;
  }
  return values[rank];
}

/** The least wait that no more than 100 - `percentile` percent of the jobs exceed. */
export function percentileWait(jobs: Jobs, servers: number, percentile: number): number {
  const waits = waitsWith(jobs, servers);
  const wait = select(waits, waits.length - 1 - mostLate(waits.length, percentile));
  return wait > lateAbove(jobs, 0) ? Number(wait.toPrecision(9)) : 0;
}
