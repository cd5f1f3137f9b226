/**
 * The least capacity at which a queue loses at most a given fraction of the work. Sizing rests on it, and it is among
 * the measures because the verdict on stationarity compares what a trace's halves need.
 */
import { positivePart } from '../numeric/bounds.ts';
import { sum } from '../numeric/matrix.ts';

/**
 * A step of a queue is a slot, or else one arrival. A block holds the work of each step. For arrivals, `elapsed` holds
 * the time since the arrival before, counted in slots so that a capacity means the same for both.
 */
export type Visit = (block: Float64Array, elapsed?: Float64Array) => void;
/** Goes through the same values each time that it is called. */
export type Replay = (visit: Visit) => void;

/** The buffer is `buffer` plus what is served in `delay` slots. */
export interface LossTarget {
  buffer: number;
  delay?: number;
  loss: number;
}

/** Within this factor of the allowed loss, the tangent is close enough to follow. */
const NEAR = 1.3;

/**
 * Newton's method for the capacity c at which the lost work L(c) equals the allowed loss A.
 *
 * A stretch of n slots that brings the work W must lose at least W - n c - buffer, and the queue loses exactly the
 * greatest sum of such terms over stretches that do not overlap. As a maximum of straight lines in c, L is convex and
 * piecewise linear. Its slope is -S, where S counts the slots of those stretches: each runs from an empty queue to its
 * last loss. A delay budget of d slots adds d c to the buffer, and so d to each stretch.
 * All this holds for single arrivals too, with n the time from a stretch's first arrival to its last.
 *
 * One pass over the traffic gives both L and S. A convex function lies above its tangents, so
 *
 *   c + (L - A) / S
 *
 * is never above the answer, and is the answer once c is on the same straight piece.
 */
class CapacitySearch {
  capacity: number;
  done = false;
  private low = 0;
  private high: number;
  private backlog = 0;
  /** The slots that the next loss adds to S, which is also how much the backlog falls for each unit of capacity. */
  private busySlots = 0;
  private lost = 0;
  private slope = 0;
  private readonly target: LossTarget;
  private readonly allowed: number;

  /** `peak` is a capacity that loses nothing: the greatest slot's work. Single arrivals have no such bound. */
  constructor(target: LossTarget, total: number, peak: number, guess: number) {
    [this.target, this.allowed, this.high] = [target, target.loss * total, peak];
    this.capacity = Math.min(guess, peak);
  }

  serve(work: Float64Array): void {
    const { capacity } = this;
    const delay = this.target.delay ?? 0;
    const buffer = this.target.buffer + delay * capacity;
    let { backlog, busySlots, lost, slope } = this;
    for (let i = 0; i < work.length; i++) {
      backlog += work[i] - capacity;
      busySlots++;
      if (backlog <= 0) backlog = busySlots = 0;
      else if (backlog > buffer) {
        lost += backlog - buffer;
        slope += busySlots + delay;
        backlog = buffer;
        busySlots = -delay;
      }
    }
    [this.backlog, this.busySlots, this.lost, this.slope] = [backlog, busySlots, lost, slope];
  }

  serveArrivals(work: Float64Array, elapsed: Float64Array): void {
    const { capacity } = this;
    const delay = this.target.delay ?? 0;
    const buffer = this.target.buffer + delay * capacity;
    let { backlog, busySlots, lost, slope } = this;
    for (let i = 0; i < work.length; i++) {
      const left = backlog - capacity * elapsed[i];
      busySlots = (busySlots + elapsed[i]) * Number(left > 0);
      backlog = positivePart(left) + work[i];
      if (backlog > buffer) {
        lost += backlog - buffer;
        slope += busySlots + delay;
        backlog = buffer;
        busySlots = -delay;
      }
    }
    [this.backlog, this.busySlots, this.lost, this.slope] = [backlog, busySlots, lost, slope];
  }

  /** After a pass: narrows the bounds, and chooses the capacity to try next. */
  advance(tolerance: number): void {
    const { capacity, lost, slope, allowed } = this;
    this.backlog = this.busySlots = this.lost = this.slope = 0;
    if (lost <= allowed) this.high = capacity;
    else if (slope === 0) {
      // What is lost exceeds the buffer at the instant that it arrives, so more capacity would not help.
      [this.capacity, this.done] = [Infinity, true];
      return;
    }
    const tangent = slope > 0 ? capacity + (lost - allowed) / slope : 0;
    this.low = Math.min(this.high, Math.max(this.low, tangent));
    const near = lost < NEAR * allowed && allowed < NEAR * lost;
    this.done = this.high - this.low <= tolerance || (near && Math.abs(tangent - capacity) <= tolerance);
    if (this.done || near || (lost > 0 && allowed === 0)) {
      this.done ||= this.low === capacity;
      this.capacity = this.low;
      return;
    }
    // Far from the answer, the loss falls about exponentially, so Newton's step on ln L gets there sooner.
    const leap = capacity + (Math.log(lost / allowed) * lost) / slope;
    const inside = leap >= this.low && leap < this.high && leap !== capacity;
    this.capacity = inside ? leap : Math.min((this.low + this.high) / 2, 2 * Math.max(this.low, capacity));
  }
}

/**
 * The capacity, in work per slot, that each target needs; Infinity if none is enough. All targets share each pass over the traffic. `precision`
 * is a fraction of the mean, and `guesses` save passes where the answers are roughly known.
 */
export function requiredCapacities(
  replay: Replay,
  targets: LossTarget[],
  precision = 1e-11,
  guesses: ArrayLike<number> = [],
): number[] {
  let [total, peak, slots] = [0, 0, 0];
  replay((block, elapsed) => {
    let [work, most] = [0, peak];
    for (let i = 0; i < block.length; i++) {
      work += block[i];
      if (block[i] > most) most = block[i];
    }
    [total, peak] = [total + work, elapsed ? Infinity : most];
    slots += elapsed ? sum(elapsed) : block.length;
  });
  if (!(total > 0)) return targets.map(() => 0);
  // Arrivals that all come at one instant have no mean rate, and any scale will do.
  const mean = total / (slots || 1);
  const guess = peak < Infinity ? 0.8 * mean + 0.2 * peak : 1.2 * mean;
  const searches = targets.map((target, i) => new CapacitySearch(target, total, peak, guesses[i] ?? guess));
  for (let open = searches; open.length > 0; open = open.filter(({ done }) => !done)) {
    const passing = open;
    replay((block, elapsed) =>
      passing.forEach((search) => (elapsed ? search.serveArrivals(block, elapsed) : search.serve(block))),
    );
    for (const search of passing)
      search.advance(Math.max(precision * mean, 1e-14 * (peak < Infinity ? peak : search.capacity)));
  }
  return searches.map(({ capacity }) => capacity);
}

/**
 * The same for values that are held in memory.
 *
 * @example capacitiesOf(Float64Array.of(6, 5, 0, 1), [{ buffer: 3, loss: 0 }]) // [4]
 */
export function capacitiesOf(
  values: Float64Array,
  targets: LossTarget[],
  precision?: number,
  guesses?: ArrayLike<number>,
) {
  return requiredCapacities((visit) => visit(values), targets, precision, guesses);
}
