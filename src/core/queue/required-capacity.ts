/** The least capacity at which a slotted queue loses at most a given fraction of the work. */
import type { Replay } from './blocks.ts';

/** The buffer is `buffer` plus what is served in `delay` slots. */
export interface LossTarget {
  buffer: number;
  delay?: number;
  loss: number;
}

/**
 * The lost work is convex and piecewise linear in the capacity. Each pass gives its value and its slope, whose
 * tangent bounds the answer from below and meets it exactly on the last piece.
 */
class Search {
  capacity: number;
  done = false;
  private low = 0;
  private high: number;
  private backlog = 0;
  /** How much the backlog falls for each unit of capacity. */
  private run = 0;
  private lost = 0;
  private slope = 0;
  private readonly target: LossTarget;
  private readonly allowed: number;

  constructor(target: LossTarget, total: number, peak: number, guess: number) {
    [this.target, this.allowed, this.high] = [target, target.loss * total, peak];
    this.capacity = Math.min(guess, peak);
  }

  serve(work: Float64Array): void {
    const { capacity } = this;
    const delay = this.target.delay ?? 0;
    const buffer = this.target.buffer + delay * capacity;
    let { backlog, run, lost, slope } = this;
    for (let i = 0; i < work.length; i++) {
      backlog += work[i] - capacity;
      run++;
      if (backlog <= 0) backlog = run = 0;
      else if (backlog > buffer) {
        lost += backlog - buffer;
        slope += run + delay;
        backlog = buffer;
        run = -delay;
      }
    }
    [this.backlog, this.run, this.lost, this.slope] = [backlog, run, lost, slope];
  }

  step(tolerance: number): void {
    const { capacity, lost, slope, allowed } = this;
    this.backlog = this.run = this.lost = this.slope = 0;
    if (lost <= allowed) this.high = capacity;
    const tangent = lost > 0 ? capacity + (lost - allowed) / slope : 0;
    this.low = Math.min(this.high, Math.max(this.low, tangent));
    const near = lost < 1.3 * allowed && allowed < 1.3 * lost;
    this.done = this.high - this.low <= tolerance || (near && Math.abs(tangent - capacity) <= tolerance);
    if (this.done || near || (lost > 0 && allowed === 0)) {
      this.done ||= this.low === capacity;
      this.capacity = this.low;
      return;
    }
    // Far from the answer, the loss falls about exponentially.
    const leap = capacity + (Math.log(lost / allowed) * lost) / slope;
    const inside = leap >= this.low && leap < this.high && leap !== capacity;
    this.capacity = inside ? leap : (this.low + this.high) / 2;
  }
}

/** `guesses` save passes where the answers are roughly known. `precision` is a fraction of the mean. */
export function requiredCapacities(
  replay: Replay,
  targets: LossTarget[],
  precision = 1e-11,
  guesses: ArrayLike<number> = [],
): number[] {
  let [total, peak, count] = [0, 0, 0];
  replay((block) => {
    let [sum, most] = [0, peak];
    for (let i = 0; i < block.length; i++) {
      sum += block[i];
      if (block[i] > most) most = block[i];
    }
    [total, peak, count] = [total + sum, most, count + block.length];
  });
  if (!(total > 0)) return targets.map(() => 0);
  const mean = total / count;
  const searches = targets.map(
    (target, i) => new Search(target, total, peak, guesses[i] ?? 0.8 * mean + 0.2 * peak),
  );
  for (let open = searches; open.length > 0; open = open.filter(({ done }) => !done)) {
    const passing = open;
    replay((block) => passing.forEach((search) => search.serve(block)));
    for (const search of passing) search.step(Math.max(precision * mean, 1e-14 * peak));
  }
  return searches.map(({ capacity }) => capacity);
}

export function capacitiesOf(
  values: Float64Array,
  targets: LossTarget[],
  precision?: number,
  guesses?: ArrayLike<number>,
) {
  return requiredCapacities((visit) => visit(values), targets, precision, guesses);
}
