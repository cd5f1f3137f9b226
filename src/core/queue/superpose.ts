/** The arrivals of several sources as one stream. */
import FlatQueue from 'flatqueue';
import { oneByOne } from '../models/streams.ts';
import type { Steps } from './blocks.ts';

/** Short, since a thousand sources may each be asked for only a few arrivals. */
const READ_AHEAD = 64;

/**
 * Merges what the sources bring in so many slots, in the order of time, and ends sooner at `most` arrivals.
 * The result gives the arrivals of the first n sources alone, in arrays that its next call overwrites.
 */
export function superpose(sources: Required<Steps>[], slots: number, most: number) {
  const sizes = sources.map(({ work }) => oneByOne(work, READ_AHEAD));
  const gaps = sources.map(({ elapsed }) => oneByOne(elapsed, READ_AHEAD));
  const due = new FlatQueue<number>();
  gaps.forEach((gap, source) => due.push(source, gap()));
  const [times, works, owners]: number[][] = [[], [], []];
  for (let time; times.length < most && (time = due.peekValue() ?? Infinity) < slots;) {
    const source = due.pop() ?? 0;
    times.push(time);
    works.push(sizes[source]());
    owners.push(source);
    due.push(source, time + gaps[source]());
  }
  const [work, elapsed] = [new Float64Array(times.length), new Float64Array(times.length)];
  return (n: number) => {
    let [kept, before] = [0, 0];
    for (let i = 0; i < times.length; i++) {
      if (owners[i] >= n) continue;
      work[kept] = works[i];
      elapsed[kept++] = times[i] - before;
      before = times[i];
    }
    return { work: work.subarray(0, kept), elapsed: elapsed.subarray(0, kept) };
  };
}
