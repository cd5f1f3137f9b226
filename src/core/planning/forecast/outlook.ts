/** What was to be expected at some time, from only what was known then. A plan and its backtest both come from here. */
import { DAY_SECONDS } from '../../base/calendar.ts';
import { PRECISION, type Demand } from './demand.ts';
import { predict } from './predict.ts';
import type { Timeline } from './timeline.ts';
import { trackAt, willBeClosed } from './track.ts';

export interface Stretch {
  from: number;
  to: number;
}

export interface Outlook extends Stretch {
  /** The need stays below `high` with the confidence, and is below `low` as rarely as it is above that. */
  low: number;
  median: number;
  high: number;
  closed: boolean;
}

const HOUR = 3600;

/** Periods from a time until another is covered. Those of several hours, or of days, keep their time on the clock. */
export function periodsOf(timeline: Timeline, from: number, until: number, every: number): Stretch[] {
  const byClock = every > HOUR && (DAY_SECONDS % every === 0 || every % DAY_SECONDS === 0);
  const edge = (i: number) => timeline.snap(byClock ? timeline.after(from, i * every) : from + i * every);
  const count = Math.ceil((until - from) / every - 1e-9);
  return Array.from({ length: count }, (_, i) => ({ from: edge(i), to: edge(i + 1) }));
}

/** A window may be this share of the history at most, or there would be too few to learn from. */
const LONGEST_WINDOW = 1 / 3;

/** Servers are whole, and a need of n is what lies below n + 1/2 on the forecast's smooth scale. */
const wholeServers = (need: number) => Math.max(1, Math.round(need));

/**
 * The need of each of some successive stretches of one `length`, as seen from the `origin`; null if nothing like them
 * was measured before it. `measure` may be the load in place of the need.
 */
export function outlookAt(
  demand: Demand,
  origin: number,
  stretches: Stretch[],
  length: number,
  confidence: number,
  measure: 'need' | 'load' = 'need',
): Outlook[] | null {
  const { timeline } = demand;
  const window = Math.min(length, Math.max(timeline.grain, timeline.snap(LONGEST_WINDOW * origin)));
  const track = trackAt(
    { ...demand, need: demand[measure] },
    { origin, anchor: stretches[0].from, length: window, reach: stretches[stretches.length - 1].to - origin },
  );
  if (track.needs.every(Number.isNaN)) return null;
  const leadOf = (time: number) =>
    Math.max(0, Math.round((timeline.wallTime(time) - timeline.wallTime(track.end)) / track.step));
  // A stretch that is longer than the window is covered by several, all of which must hold.
  const parts = Math.ceil(length / window - 1e-9);
  const leads = stretches.flatMap(({ from }) =>
    Array.from({ length: parts }, (_, i) => leadOf(from + (i * (length - window)) / Math.max(1, parts - 1))),
  );
  const levels = [1 - confidence, ...[0.5, confidence].map((level) => level ** (window / length))];
  const predictions = predict(track, leads, levels);
  return stretches.map((stretch, index) => {
    const open = predictions
      .slice(index * parts, (index + 1) * parts)
      .filter((_, i) => !willBeClosed(track, leads[index * parts + i]));
    const [low, median, high] = levels.map((_, level) => {
      const need = Math.max(0, ...open.map((prediction) => prediction[level]));
      return demand.whole && measure === 'need' && open.length > 0 ? wholeServers(need) : need;
    });
    // Traffic that always needs the same must not miss by rounding.
    const margin = demand.whole ? 1 : 1 + PRECISION;
    return { ...stretch, low, median, high: high * margin, closed: open.length === 0 };
  });
}
