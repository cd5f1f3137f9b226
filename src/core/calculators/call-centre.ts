/** Calls served first come, first served, with exponential patience. */
import FlatQueue from 'flatqueue';
import { exponential, type Random } from '../numeric/random.ts';
import type { Serve } from './calculator.ts';
import { holdingTimes, type Law } from './holding-law.ts';

export interface Centre {
  /** The servers in each period, round and round. At the end of a shift a server finishes its call. */
  servers: Int32Array | number[];
  period: number;
  holding: number;
  /** How the holding times vary; by default they are exponential. */
  law?: Law;
  /** 0 loses every call that would wait. */
  patience: number;
  within: number;
  /** The row of the roster that each period lies in, and what to tell of each call, by the row that it arrived in. */
  rows?: Int32Array;
  count?: (row: number, wait: number, inTime: boolean) => void;
}

/** For each period, how many pass until the next one that has servers. There must be such a one. */
function periodsUntilOpen(servers: Centre['servers']): Int32Array {
  const ahead = new Int32Array(servers.length);
  // Two laps backwards, since the next opening may lie beyond the end.
  for (let i = 2 * servers.length - 1, periods = 0; i >= 0; i--) {
    ahead[i % servers.length] = ++periods;
    if (servers[i % servers.length] > 0) periods = 0;
  }
  return ahead;
}

/** Times are in the unit of the gaps. The first `warmUp` calls are not counted. */
export function serveCalls(
  centre: Centre,
  gap: () => number,
  count: number,
  warmUp: number,
  random: Random,
): ReturnType<Serve> {
  const { servers, period, holding, patience, within, rows } = centre;
  const untilOpen = periodsUntilOpen(servers);
  const holdingTime = holdingTimes(centre.law ?? {}, holding, random);
  const ends = new FlatQueue<number>();
  let [time, start] = [0, 0];
  let [delayed, left, inTime, late, waited] = [0, 0, 0, 0, 0];
  for (let call = -warmUp; call < count; call++) {
    time += gap();
    start = Math.max(start, time);
    for (let shift = Math.floor(start / period); ;) {
      while ((ends.peekValue() ?? Infinity) <= start) ends.pop();
      if (ends.length < servers[shift % servers.length]) break;
      const next = shift + untilOpen[shift % servers.length];
      const free = ends.peekValue() ?? Infinity;
      const shiftEnd = (shift + 1) * period;
      if (free < shiftEnd) start = free;
      else [shift, start] = [next, next * period];
    }
    const limit = patience > 0 && patience < Infinity ? patience * exponential(random) : patience;
    const offered = start - time;
    const stays = offered <= limit;
    if (stays) ends.push(0, start + holdingTime());
    if (call < 0) continue;
    const wait = stays ? offered : limit;
    if (offered > 0) delayed++;
    if (!stays) left++;
    if (wait > within) late++;
    else if (stays) inTime++;
    waited += wait;
    if (rows) centre.count?.(rows[Math.floor(time / period) % rows.length], wait, stays && wait <= within);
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
