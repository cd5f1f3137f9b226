/** Paths as streams of blocks, so that their length is not limited by memory. */
import { LONGEST_HELD, type Replay, type Visit } from '../measure/required-capacity.ts';
import type { Fill } from '../models/family.ts';

/** Slots in a block: 32 kB, which stays in the processor's cache while several queues read it. */
export const BLOCK = 4096;

/** The source of the blocks that a `Visit` is given: each column goes on where it last stopped. */
export interface Steps {
  work: Fill;
  elapsed?: Fill;
}

export function eachBlock(steps: Steps, length: number, visit: Visit): void {
  const block = new Float64Array(Math.min(BLOCK, length));
  const gaps = steps.elapsed && new Float64Array(block.length);
  for (let left = length; left > 0; left -= BLOCK) {
    const size = Math.min(BLOCK, left);
    const [work, elapsed] = [block.subarray(0, size), gaps?.subarray(0, size)];
    steps.work(work);
    if (elapsed) steps.elapsed?.(elapsed);
    visit(work, elapsed);
  }
}

export function collect(fill: Fill, length: number): Float64Array {
  const values = new Float64Array(length);
  fill(values);
  return values;
}

export function replayOf(start: () => Steps, length: number): Replay {
  if (length > LONGEST_HELD) return (visit) => eachBlock(start(), length, visit);
  const steps = start();
  const [work, elapsed] = [collect(steps.work, length), steps.elapsed && collect(steps.elapsed, length)];
  return (visit) => visit(work, elapsed);
}

/** The values from an offset on, and then round and round. */
export function cycle(values: Float64Array, offset = 0): Fill {
  let at = offset;
  return (block) => {
    for (let done = 0; done < block.length;) {
      const part = values.subarray(at, at + block.length - done);
      block.set(part, done);
      done += part.length;
      at = (at + part.length) % values.length;
    }
  };
}

/** The greatest value in each stretch of the first values of a stream; NaN where the stream did not reach. */
export class Peaks {
  readonly peaks: number[];
  private readonly stretch: number;
  private seen = 0;

  constructor(length: number) {
    this.stretch = Peaks.stretchOf(length);
    this.peaks = Peaks.starts(length).map(() => NaN);
  }

  /** A chart has room for about 500 points. */
  private static stretchOf = (length: number) => Math.ceil(length / 500);

  static starts(length: number): number[] {
    const stretch = Peaks.stretchOf(length);
    return Array.from({ length: Math.ceil(length / stretch) }, (_, i) => i * stretch);
  }

  /** `at` is the value's place in slots; the next slot by default. */
  add(value: number, at = this.seen++): void {
    const index = Math.floor(at / this.stretch);
    if (index < this.peaks.length && !(this.peaks[index] >= value)) this.peaks[index] = value;
  }

  /** A value that falls by `rate` in each slot, but not below 0, from one place in slots to another. */
  addFall(value: number, rate: number, from: number, to: number): void {
    const end = Math.min(to, this.peaks.length * this.stretch);
    this.add(value, from);
    for (let at = (Math.floor(from / this.stretch) + 1) * this.stretch; at < end; at += this.stretch)
      this.add(Math.max(0, value - rate * (at - from)), at);
  }
}
