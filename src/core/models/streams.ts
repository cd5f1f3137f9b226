/** Paths as streams: one value at a time, and gaps turned into slots and back. */
import { countOf } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Random } from '../numeric/random.ts';
import type { Fill } from './family.ts';

/** The values of a path, one for each call. */
export function oneByOne(fill: Fill, blockLength = 1024): () => number {
  const block = new Float64Array(blockLength);
  let used = blockLength;
  return () => {
    if (used === blockLength) {
      fill(block);
      used = 0;
    }
    return block[used++];
  };
}

/** The reverse of `oneByOne`: a path from a function that gives its next value. */
export function fillWith(next: () => number): Fill {
  return (block) => {
    for (let i = 0; i < block.length; i++) block[i] = next();
  };
}

/** A path of gaps has stalled if so many in a row add up to less than this share of what their mean promises. */
const STALL = { gaps: 1_000_000, share: 1e-3 };

/**
 * The same gaps, for a reader that goes on until a time is reached. Its work is estimated from the mean gap, which
 * says nothing of a path whose gaps are nearly all zero, so such a path is refused.
 */
export function advancing(gap: () => number, meanGap: number): () => number {
  let [drawn, passed] = [0, 0];
  return () => {
    const value = gap();
    passed += value;
    if (++drawn < STALL.gaps) return value;
    if (!(passed > STALL.share * drawn * Math.max(0, meanGap)))
      throw new InputError(
        `That is too much work: time hardly moves in this model's path, as ${countOf(drawn, 'gap')} in a row are nearly all zero. Raise its mean gap, or reduce its spread or its memory.`,
      );
    [drawn, passed] = [0, 0];
    return value;
  };
}

/**
 * The number of arrivals in each successive slot. `first` is the time of the first arrival, in the unit of the gaps
 * and of `slot`.
 */
export function countsFromGaps(gap: () => number, slot: number, first = gap()): () => number {
  let due = first;
  return () => {
    let count = 0;
    for (; due < slot; due += gap()) count++;
    due -= slot;
    return count;
  };
}

/**
 * Gaps between arrivals that are spread at random inside their slots. A fraction of an arrival is carried to the next
 * slot.
 *
 * The earliest of n uniform places leaves a share U^(1/n) of the slot behind it, for U uniform, and the others are
 * uniform in that rest. So the places come in order, one by one, and a slot of any size takes no memory.
 */
export function gapsFromCounts(count: () => number, slot: number, random: Random): () => number {
  let [left, rest, owed] = [0, 0, 0];
  return () => {
    let gap = 0;
    while (left === 0) {
      gap += rest;
      rest = 1;
      owed += count();
      left = Math.max(0, Math.round(owed));
      owed -= left;
    }
    const before = rest;
    rest *= (1 - random()) ** (1 / left--);
    return (gap + before - rest) * slot;
  };
}

/**
 * A path that is made in pieces of one length, so that the caller's blocks do not change it. `make` writes all of its
 * chunk, which is part of the caller's block where a whole piece fits.
 */
export function inChunks(make: (chunk: Float64Array) => void, length: number): Fill {
  let chunk = new Float64Array(0);
  let used = length;
  return (block) => {
    for (let done = 0; done < block.length;) {
      if (used === length && done + length <= block.length) {
        make(block.subarray(done, done + length));
        done += length;
        continue;
      }
      if (used === length) {
        if (chunk.length === 0) chunk = new Float64Array(length);
        make(chunk);
        used = 0;
      }
      const part = chunk.subarray(used, used + block.length - done);
      block.set(part, done);
      done += part.length;
      used += part.length;
    }
  };
}

/**
 * Rounds a run of numbers so that their sum is never off by more than a half: 0.4 five times gives 0, 1, 0,
 * 1, 0.
 */
export function carryingRounder(): (value: number) => number {
  let owed = 0;
  return (value) => {
    const rounded = Math.round(value + owed) + 0;
    owed += value - rounded;
    return rounded;
  };
}
