/** Paths as streams of blocks, so that their length is not limited by memory. */
import type { Fill } from '../models/family.ts';

/** Slots in a block: 32 kB, which stays in the processor's cache while several queues read it. */
export const BLOCK = 4096;
/** A longer path is generated again for each pass, so memory does not grow with it. */
const LONGEST_HELD = 1 << 22;

export type Visit = (block: Float64Array) => void;
/** Goes through the same values each time that it is called. */
export type Replay = (visit: Visit) => void;

export function eachBlock(fill: Fill, length: number, visit: Visit): void {
  const block = new Float64Array(Math.min(BLOCK, length));
  for (let left = length; left > 0; left -= BLOCK) {
    const part = block.subarray(0, Math.min(BLOCK, left));
    fill(part);
    visit(part);
  }
}

export function collect(fill: Fill, length: number): Float64Array {
  const values = new Float64Array(length);
  fill(values);
  return values;
}

export function replayOf(start: () => Fill, length: number): Replay {
  if (length > LONGEST_HELD) return (visit) => eachBlock(start(), length, visit);
  const values = collect(start(), length);
  return (visit) => visit(values);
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

  add(value: number): void {
    const index = Math.floor(this.seen++ / this.stretch);
    if (index < this.peaks.length && !(this.peaks[index] >= value)) this.peaks[index] = value;
  }
}
