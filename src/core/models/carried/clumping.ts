/**
 * The places of a slot's arrivals inside it. The slot is halved again and again, and each halving shares the arrivals
 * out as unevenly as the trace's did. That keeps the number of close pairs, and so the dispersion, at every scale.
 */
import { clamp } from '../../numeric/bounds.ts';
import { sum } from '../../numeric/matrix.ts';
import { normal } from '../../numeric/normal.ts';
import type { Random } from '../../numeric/random.ts';
import { slotIndex } from '../../trace/binning.ts';
import { CROWDS, MOST_HALVINGS } from './schema.ts';

/** A halving counts as other than random from this many standard errors. */
const SIGNIFICANT = 3;
/** A longer trace gives only evenly spaced slots, with about this many arrivals in all. */
const MOST_STUDIED = 300_000;
/** Above this many arrivals, a half's share is drawn from the normal distribution and not one by one. */
const MOST_TOSSES = 100;

function crowdOf(count: number): number {
  let crowd = 0;
  while (count > CROWDS[crowd]) crowd++;
  return crowd;
}

/**
 * If n arrivals fall into halves that differ by d, then d² - n is 0 on average by chance, n (n - 1) with all in one
 * half, and about -n with even halves. The clumping is that excess over its extreme. Undefined if all is chance.
 */
export function fitClumping(times: Float64Array, slot: number): number[][] | undefined {
  const tally = () => Array.from({ length: MOST_HALVINGS }, () => CROWDS.map(() => 0));
  const [excess, most, least] = [tally(), tally(), tally()];
  const halve = (from: number, to: number, start: number, level: number) => {
    const count = to - from;
    if (count < 2 || level === MOST_HALVINGS) return;
    const middle = start + slot / 2 ** (level + 1);
    let cut = from;
    while (cut < to && times[cut] < middle) cut++;
    const crowd = crowdOf(count);
    excess[level][crowd] += (2 * (cut - from) - count) ** 2 - count;
    most[level][crowd] += count * (count - 1);
    least[level][crowd] += count - (count % 2);
    halve(from, cut, start, level + 1);
    halve(cut, to, middle, level + 1);
  };
  const stride = Math.ceil(times.length / MOST_STUDIED);
  const last = slotIndex(times[times.length - 1], slot);
  // The last slot is left out, since the trace ends inside it.
  for (let from = 0, to = 0, seen = 0; slotIndex(times[from], slot) < last; from = to) {
    const index = slotIndex(times[from], slot);
    while (slotIndex(times[to], slot) === index) to++;
    if (seen++ % stride === 0) halve(from, to, index * slot, 0);
  }
  // By chance, d² has the variance 2 n (n - 1).
  const stands = (total: number, pairs: number) => Math.abs(total) > SIGNIFICANT * Math.sqrt(2 * pairs);
  const levels =
    1 +
    excess.findLastIndex(
      (row, level) =>
        stands(sum(row), sum(most[level])) ||
        row.some((total, crowd) => stands(total / 1.5, most[level][crowd])),
    );
  if (levels === 0) return undefined;
  return excess.slice(0, levels).map((row, level) => {
    const share = (total: number, crowds: (of: number[]) => number) =>
      total && Math.round((1000 * total) / crowds((total > 0 ? most : least)[level])) / 1000 + 0;
    // A crowd that the trace never had takes after the others.
    return row.map((total, crowd) =>
      most[level][crowd] > 0 ? share(total, (of) => of[crowd]) : share(sum(row), sum),
    );
  });
}

/** How many of `count` arrivals fall into the first half. Chances of (1 ± √c) / 2 give the clumping c. */
function firstHalf(count: number, clumping: number, random: Random): number {
  if (clumping < 0 && random() < -clumping) return Math.floor(count / 2 + (random() < 0.5 ? 0.5 : 0));
  const lean = clumping > 0 ? Math.sqrt(clumping) / 2 : 0;
  const chance = random() < 0.5 ? 0.5 + lean : 0.5 - lean;
  if (count > MOST_TOSSES)
    return clamp(
      Math.round(count * chance + Math.sqrt(count * chance * (1 - chance)) * normal(random)),
      0,
      count,
    );
  let first = 0;
  for (let i = 0; i < count; i++) if (random() < chance) first++;
  return first;
}

export interface Slots {
  /** Gives each slot's whole number of arrivals in turn. */
  next: () => number;
  /** Seconds. */
  step: number;
  duration: number;
  /** The counts are this many times the trace's. */
  scale: number;
}

/**
 * Gives the arrivals' times in order, one a call, and then Infinity. After the last halving they lie uniformly at
 * random: the first of k such places leaves the share U^(1/k) of the rest after it, so a slot of any size takes no memory.
 */
export function timesInSlots({ next, step, duration, scale }: Slots, clumping: number[][], random: Random) {
  // Second halves that wait their turn, as a count, a start and a level.
  const waiting: number[] = [];
  let [slot, left, start, width, rest] = [-1, 0, 0, 1, 1];
  return (): number => {
    while (left === 0) {
      let level = 0;
      if (waiting.length > 0) {
        level = waiting.pop() ?? 0;
        start = waiting.pop() ?? 0;
        left = waiting.pop() ?? 0;
      } else {
        if (++slot * step >= duration) return Infinity;
        start = 0;
        left = next();
      }
      width = 1 / (1 << level);
      rest = 1;
      while (left > 1 && level < clumping.length) {
        const first = firstHalf(left, clumping[level++][crowdOf(left / scale)], random);
        width /= 2;
        if (first < left) waiting.push(left - first, start + width, level);
        left = first;
      }
    }
    rest *= (1 - random()) ** (1 / left--);
    return (slot + start + width - width * rest) * step;
  };
}
