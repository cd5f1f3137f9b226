/** The inverse question: how many times the users does a given capacity, or number of servers, carry? */
import type { Progress } from '../core/base/progress.ts';
import { clamp } from '../core/numeric/bounds.ts';
import { significant } from '../core/numeric/grid.ts';
import { MOST_GROWN_ARRIVALS, usersInWords } from '../core/planning/growth/factor.ts';
import { GROWTH_INPUT } from '../core/planning/target.ts';
import type { Steps } from './run.ts';

/** A goal, put to some traffic at any growth. Its needs are capacities for each slot, or servers. */
export interface NeedByGrowth {
  /** The median over the runs that `size` would make, or over so many; Infinity if nothing is enough. */
  need(growth: number, runs?: number): Steps<number>;
  /** The arrivals in a path as it is, where they are followed one by one. */
  arrivals: number | null;
  inServers: boolean;
  /** A need with its unit. */
  inWords: (need: number) => string;
}

export interface Allowance {
  /** The greatest growth that was found to need no more; 0 if none does. */
  allows: number;
  /** What that growth needs. */
  need: number;
  answer: string;
}

/** The search ends when a growth that fits and one that does not are within this factor. */
const CLOSE = 1.02;
/** Until the answer is enclosed, the need is taken to rise as this power of the growth. A low one errs on the far side. */
const ASSUMED_POWER = 0.7;
/** No step goes further, since a run's work rises with the growth. */
const LONGEST_LEAP = 8;
/** A share of the users that leaves fewer arrivals says nothing. */
const FEWEST_ARRIVALS = 20;
/** Leaves room for runs that have more arrivals than the mean. */
const ROOM_USED = 0.9;

/** The growths that can be tried. */
export function growthRange({ arrivals }: NeedByGrowth): [number, number] {
  const [least, most] = GROWTH_INPUT.range;
  if (!arrivals) return [least, most];
  return [
    significant(clamp(FEWEST_ARRIVALS / arrivals, least, 1), 2),
    significant(clamp((ROOM_USED * MOST_GROWN_ARRIVALS) / arrivals, 1, most), 2),
  ];
}

interface Point {
  growth: number;
  need: number;
}

/** Where a power law through two points reaches `aim`, but not so near either that nothing would be learnt. */
function between(fits: Point, exceeds: Point, aim: number): number {
  const width = Math.log(exceeds.growth / fits.growth);
  const share = Math.log(aim / fits.need) / Math.log(exceeds.need / fits.need) || 0.5;
  const margin = Math.min(0.5, Math.max(0.05, (0.8 * Math.log(CLOSE)) / width));
  return fits.growth * Math.exp(width * clamp(share, margin, 1 - margin));
}

function verdict({ growth }: Point, atLimit: boolean): string {
  if (atLimit) return `is enough for at least ${usersInWords(growth)}, which is the most that can be tried`;
  if (growth < 1) return `is too little for today's traffic, and carries about ${usersInWords(growth)}`;
  return growth === 1 ? "is enough for today's users, and no more" : `allows about ${usersInWords(growth)}`;
}

/** Every growth is judged as `size` would judge it, so sizing for the result never needs more than `have`. */
export function* allowedGrowth(question: NeedByGrowth, have: number, progress?: Progress): Steps<Allowance> {
  const [least, most] = growthRange(question);
  const subject = question.inServers
    ? `A pool of ${question.inWords(have)}`
    : `A capacity of ${question.inWords(have)}`;
  // A number of servers holds for a range of growths, whose far end is sought.
  const aim = question.inServers ? have + 0.5 : have;
  let fits: Point | undefined;
  let exceeds: Point | undefined;
  for (let growth = 1, tries = 1; ; tries++) {
    const need = yield* question.need(growth);
    progress?.(tries / (tries + 3));
    if (need <= have) fits = { growth, need };
    else exceeds = { growth, need };
    if (!fits && (growth === least || need === Infinity))
      return { allows: 0, need: 0, answer: `${subject} is too little even for ${usersInWords(growth)}.` };
    if (fits && (exceeds ? exceeds.growth <= CLOSE * fits.growth : growth === most))
      return { allows: fits.growth, need: fits.need, answer: `${subject} ${verdict(fits, !exceeds)}.` };
    const leap = clamp((aim / need) ** (1 / ASSUMED_POWER), 1 / LONGEST_LEAP, LONGEST_LEAP);
    const beyond = growth * (fits ? Math.max(leap, CLOSE) : Math.min(leap, 1 / CLOSE));
    growth = clamp(significant(fits && exceeds ? between(fits, exceeds, aim) : beyond, 3), least, most);
  }
}
