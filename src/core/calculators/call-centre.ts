/** Calls served first come, first served, with exponential holding times and patience. */
import FlatQueue from 'flatqueue';
import { exponential, type Random } from '../numeric/random.ts';
import type { Serve } from './calculator.ts';

export interface Centre {
  /** The servers in each period, round and round. At the end of a shift a server finishes its call. */
  servers: ArrayLike<number>;
  period: number;
  holding: number;
  /** 0 loses every call that would wait. */
  patience: number;
  within: number;
}

/** Times are in the unit of the gaps. The first `warmUp` calls are not counted. */
export function serveCalls(
  centre: Centre,
  gap: () => number,
  count: number,
  warmUp: number,
  random: Random,
): ReturnType<Serve> {
  const { servers, period, holding, patience, within } = centre;
  const ends = new FlatQueue<number>();
  let [time, start] = [0, 0];
  let [delayed, left, inTime, late, waited] = [0, 0, 0, 0, 0];
  for (let call = -warmUp; call < count; call++) {
    time += gap();
    start = Math.max(start, time);
    for (let shift = Math.floor(start / period); ;) {
      while ((ends.peekValue() ?? Infinity) <= start) ends.pop();
      if (ends.length < servers[shift % servers.length]) break;
      const [free, change] = [ends.peekValue() ?? Infinity, (shift + 1) * period];
      start = Math.min(free, change);
      if (change <= free) shift++;
    }
    const limit = patience > 0 && patience < Infinity ? patience * exponential(random) : patience;
    const [offered, stays] = [start - time, start - time <= limit];
    if (stays) ends.push(0, start + holding * exponential(random));
    if (call < 0) continue;
    const wait = stays ? offered : limit;
    if (offered > 0) delayed++;
    if (!stays) left++;
    if (wait > within) late++;
    else if (stays) inTime++;
    waited += wait;
  }
  const timed = Number.isNaN(within) ? NaN : 1 / count;
  return {
    abandonment: left / count,
    waitProbability: delayed / count,
    serviceLevel: inTime * timed,
    waitsLonger: late * timed,
    meanWait: waited / count,
  };
}
