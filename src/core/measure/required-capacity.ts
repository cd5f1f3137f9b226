/**
 * The least capacity at which a queue loses at most a given fraction of the work. Sizing rests on it, and it is among
 * the measures because the verdict on stationarity compares what a trace's halves need.
 */
import { sum } from '../numeric/matrix.ts';
import { LossPass, type Spans } from './loss-pass.ts';

/**
 * A step of a queue is a slot, or else one arrival. A block holds the work of each step. For arrivals, `elapsed` holds
 * the time since the arrival before, counted in slots so that a capacity means the same for both.
 */
export type Visit = (block: Float64Array, elapsed?: Float64Array) => void;
/** Goes through the same values each time that it is called. */
export type Replay = (visit: Visit) => void;

/** A longer path is generated again for each pass, so memory does not grow with it. */
export const LONGEST_HELD = 1 << 22;

/** The buffer is `buffer` plus what is served in `delay` slots. */
export interface LossTarget {
  buffer: number;
  delay?: number;
  loss: number;
}

/** What is known of the traffic before any queue is run. */
interface Totals {
  work: number;
  slots: number;
  steps: number;
  /** A capacity that loses nothing: the greatest slot's work. Single arrivals have no such bound. */
  peak: number;
}

function totalsOf(replay: Replay): Totals {
  const totals = { work: 0, slots: 0, steps: 0, peak: 0 };
  replay((block, elapsed) => {
    let work = 0;
    let { peak } = totals;
    for (let i = 0; i < block.length; i++) {
      work += block[i];
      if (block[i] > peak) peak = block[i];
    }
    totals.work += work;
    totals.slots += elapsed ? sum(elapsed) : block.length;
    totals.steps += block.length;
    totals.peak = elapsed ? Infinity : peak;
  });
  return totals;
}

/** Stretches of the traffic, and the work that they lose at one capacity and buffer. */
type Losses = Pick<LossPass, 'capacity' | 'buffer' | 'lost' | 'stretches' | 'slots'>;

/** To skip fewer steps than this saves nothing. */
const LEAST_GAP = 8;
/** A long path skips only longer gaps, so that a search's memory does not grow with it. */
const MOST_SPANS = 1 << 16;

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
 *
 * Two things save most of the work. The stretches of one target bound the loss of any other in the same way, so a search
 * starts just below its answer. And after a pass that loses too much, later passes go through its stretches alone,
 * which near the answer are a small part of the traffic.
 */
class CapacitySearch {
  capacity = 0;
  done = false;
  /** The last pass that lost anything. */
  losses?: Losses;
  private low = 0;
  private high: number;
  private spans: Spans;
  private readonly leastGap: number;
  private readonly target: Required<LossTarget>;
  private readonly allowed: number;

  /** It starts at the greatest lower bound that the `known` losses give. */
  constructor({ buffer, delay = 0, loss }: LossTarget, { work, steps, peak }: Totals, known: Losses[]) {
    [this.target, this.allowed, this.high] = [{ buffer, delay, loss }, loss * work, peak];
    [this.spans, this.leastGap] = [[0, steps], Math.max(LEAST_GAP, Math.ceil(steps / MOST_SPANS))];
    for (const losses of known) this.raiseLow(this.tangentOf(losses));
    this.capacity = this.low;
  }

  newPass(): LossPass {
    return new LossPass(this.capacity, this.bufferAt(this.capacity), this.spans, this.leastGap);
  }

  private raiseLow(bound: number): void {
    if (bound > this.low) this.low = Math.min(this.high, bound);
  }

  private bufferAt(capacity: number): number {
    return this.target.buffer + this.target.delay * capacity;
  }

  private slopeOf({ slots, stretches }: Losses): number {
    return slots + stretches * this.target.delay;
  }

  /** The capacity at which these stretches lose just what is allowed, with this target's buffer. */
  private tangentOf(losses: Losses): number {
    const { capacity, buffer, lost, stretches } = losses;
    const excess = lost - stretches * (this.bufferAt(capacity) - buffer) - this.allowed;
    const slope = this.slopeOf(losses);
    return slope > 0 ? capacity + excess / slope : 0;
  }

  /** After a pass: narrows the bounds, and chooses the capacity to try next. */
  advance(pass: LossPass, tolerance: number): void {
    const { capacity, allowed } = this;
    const { lost } = pass;
    const slope = this.slopeOf(pass);
    const tangent = this.tangentOf(pass);
    if (lost > 0) this.losses = pass;
    if (lost <= allowed) this.high = capacity;
    else if (slope > 0) this.spans = pass.lossy;
    else {
      // What is lost exceeds the buffer at the instant that it arrives, so more capacity would not help.
      [this.capacity, this.done] = [Infinity, true];
      return;
    }
    if (this.high > this.low + tolerance) this.raiseLow(tangent);
    this.done = this.high <= this.low + tolerance;
    const near = (lost < NEAR * allowed && allowed < NEAR * lost) || (lost > 0 && allowed === 0);
    if (this.done || near) {
      // A short step is no proof of being close, since L may bend sharply. A pass just above the bound is.
      const settled = !this.done && Math.abs(this.low - capacity) <= tolerance;
      this.capacity = settled ? this.low + tolerance : this.low;
      return;
    }
    // Far from the answer, the loss falls about exponentially, so Newton's step on ln L gets there sooner.
    const leap = capacity + (Math.log(lost / allowed) * lost) / slope;
    const inside = leap >= this.low && leap < this.high && leap !== capacity;
    this.capacity = inside ? leap : Math.min((this.low + this.high) / 2, 2 * Math.max(this.low, capacity));
  }
}

/** The targets' indices, from the largest buffer and loss down. */
function easiestFirst(targets: LossTarget[]): number[] {
  const compare = (a: LossTarget, b: LossTarget) =>
    b.buffer - a.buffer || (b.delay ?? 0) - (a.delay ?? 0) || b.loss - a.loss;
  return [...targets.keys()].sort((i, j) => compare(targets[i], targets[j]));
}

/**
 * The capacity, in work per slot, that each target needs; Infinity if none is enough. Each is at most `precision` times
 * the mean below the exact one.
 */
export function requiredCapacities(replay: Replay, targets: LossTarget[], precision = 1e-11): number[] {
  const totals = totalsOf(replay);
  const { work, slots, peak } = totals;
  const capacities = targets.map(() => 0);
  if (!(work > 0)) return capacities;
  // Arrivals that all come at one instant have no mean rate, and any scale will do.
  const mean = work / (slots || 1);
  // Rounding hides a change that is too small beside a slot's work, the capacity or the backlog.
  const toleranceOf = ({ capacity, buffer }: LossPass) =>
    Math.max(
      precision * mean,
      1e-14 * (peak < Infinity ? peak : capacity),
      Number.EPSILON * Math.min(buffer, work),
    );
  // The whole of the traffic is a stretch too.
  const known: Losses[] = [{ capacity: 0, buffer: 0, lost: work, stretches: 1, slots }];
  const order = easiestFirst(targets);
  // Targets take turns, to learn from each other. Where each pass has to make the traffic anew, they share it instead.
  for (const group of totals.steps > LONGEST_HELD ? [order] : order.map((i) => [i])) {
    const searches = group.map((i) => new CapacitySearch(targets[i], totals, known));
    for (let open = searches; open.length > 0; open = open.filter(({ done }) => !done)) {
      const passes = open.map((search) => search.newPass());
      replay((block, elapsed) => passes.forEach((pass) => pass.serve(block, elapsed)));
      open.forEach((search, i) => search.advance(passes[i], toleranceOf(passes[i])));
    }
    searches.forEach(({ capacity, losses }, i) => {
      capacities[group[i]] = capacity;
      if (losses) known.push(losses);
    });
  }
  return capacities;
}

/**
 * The same for values that are held in memory.
 *
 * @example capacitiesOf(Float64Array.of(6, 5, 0, 1), [{ buffer: 3, loss: 0 }]) // [4]
 */
export function capacitiesOf(values: Float64Array, targets: LossTarget[], precision?: number) {
  return requiredCapacities((visit) => visit(values), targets, precision);
}
