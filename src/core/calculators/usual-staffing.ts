/** The stretch of a trace that a staffing table opens on, and the length of its rows. It follows from the trace alone. */
import { DAY_SECONDS, WEEK_SECONDS } from '../base/calendar.ts';
import { significant } from '../numeric/grid.ts';
import { sum } from '../numeric/matrix.ts';
import { clockText } from '../trace/clock.ts';
import type { OfferedTraffic } from './from-traffic.ts';
import { countsOf } from './staffing-demand.ts';
import { cyclesOf } from './staffing.ts';

export interface UsualStaffing {
  /** In seconds. No cycle where the trace has none, and is shorter than two days or has no clock. */
  cycle?: number;
  period: number;
  /** The cycles that are worth offering. */
  cycles: number[];
  /** What the trace's clock shows at its start, in ISO 8601; null if it has none. */
  start: string | null;
}

/** Half-hours of a day. */
const MOST_ROWS = 48;
const ROUND_PERIODS = [1, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, DAY_SECONDS];
/** A shorter cycle is no working day. */
const SHORTEST_DAY = 4 * 3600;

export function usualStaffing(offered: OfferedTraffic): UsualStaffing {
  const counts = countsOf(offered);
  const { known, omitted, slot } = counts;
  const duration = (known.length + sum(omitted.map(({ slots }) => slots))) * slot;
  const clock = 'trace' in offered.source ? offered.source.trace.clock : undefined;
  const start = clock && !clock.spliced ? clockText(clock) : null;
  const isWhole = (seconds: number) => Number.isInteger(significant(seconds / slot, 9));
  const found = cyclesOf(counts, offered);
  const calendar = [DAY_SECONDS, WEEK_SECONDS].filter(
    (each) => start && isWhole(each) && duration >= 2 * each,
  );
  const cycles = [...new Set([...calendar, ...found])].sort((a, b) => a - b);
  const cycle = found.includes(WEEK_SECONDS)
    ? WEEK_SECONDS
    : (calendar.at(0) ?? cycles.find((each) => each >= SHORTEST_DAY));
  const least = (cycle ? Math.min(cycle, DAY_SECONDS) : duration) / MOST_ROWS;
  const period =
    ROUND_PERIODS.find((each) => each >= least && each < 4 * Math.max(least, slot) && isWhole(each)) ??
    significant(Math.ceil(least / slot) * slot, 12);
  return { cycle, period, cycles, start };
}
