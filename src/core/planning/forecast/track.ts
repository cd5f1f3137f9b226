/** The past as a forecast sees it: what windows of one length needed, at even steps of the wall clock. */
import type { Demand } from './demand.ts';

export interface Track {
  /** Cell i starts i steps after the first, and the last ends at the present. */
  step: number;
  /** The cells that a window reaches over. The windows of the last `width - 1` cells are therefore not yet known. */
  width: number;
  /** In cells, shortest first. */
  cycles: number[];
  /** The need of the window that starts with each cell; NaN where it is unknown or closed. */
  needs: Float64Array;
  /** The mean load of each cell, likewise. */
  loads: Float64Array;
  /** 1 for a window that is closed throughout. */
  closed: Uint8Array;
}

/** Long windows overlap, so that a short history still has many. More than this many to a window add only work, though each cycle has one. */
export const MOST_OVERLAP = 8;
/** A cycle hardly matters to a window that holds more of them, as a month holds days. */
const MOST_CYCLES_IN_WINDOW = 31;
/** Short windows follow one another without overlap once a cycle has this many, as a day has hours. */
const ENOUGH_PHASES = 24;
/** The history that is used: so many of its longest cycle, or of the time that is planned for. */
const REMEMBERED = { cycles: 8, reaches: 100 };
/** Five weeks of minutes. */
const MOST_CELLS = 50_400;

const isWhole = (ratio: number) => Math.abs(ratio - Math.round(ratio)) < 1e-6;

/** A step that divides the shortest cycle, so that a window has its like in every earlier one. */
function stepFor(length: number, reach: number, grain: number, cycle: number | undefined): number {
  const wanted = Math.max(grain, length / MOST_OVERLAP, Math.min(length, (cycle ?? reach) / ENOUGH_PHASES));
  const inSlots = grain ? Math.round(wanted / grain) * grain : wanted;
  if (!cycle) return inSlots;
  // Where a cycle's phases need not be whole slots, each window is moved to the nearest.
  const fitting = isWhole(cycle / length) ? length / Math.round(length / wanted) : wanted;
  const phases = Math.max(1, Math.round(cycle / fitting));
  return cycle / (grain ? Math.min(phases, Math.max(1, Math.floor(cycle / grain + 1e-6))) : phases);
}

/**
 * Windows of a `length`, from only what was known at the `origin`. The cells end there, or just before it so that one
 * would start at `anchor`. `reach` is how far ahead the plan goes. `end` is where the cells end.
 */
export function trackAt(
  { timeline, need, load }: Demand,
  { origin, anchor, length, reach }: { origin: number; anchor: number; length: number; reach: number },
): Track & { end: number } {
  const cycles = timeline
    .cyclesBefore(origin)
    .filter((cycle) => length <= MOST_CYCLES_IN_WINDOW * cycle && 2 * cycle <= MOST_CELLS * length);
  const step = stepFor(length, reach, timeline.grain, cycles.at(0));
  const ahead = Math.ceil((timeline.wallTime(anchor) - timeline.wallTime(origin)) / step - 1e-6);
  const end = Math.min(origin, timeline.snap(timeline.after(anchor, -ahead * step)));
  const remembered = Math.max(REMEMBERED.cycles * (cycles.at(-1) ?? 0), REMEMBERED.reaches * reach);
  const count = Math.min(MOST_CELLS, Math.floor(Math.min(end, remembered) / step + 1e-6));
  const width = Math.ceil(length / step - 1e-6);
  const needs = new Float64Array(count).fill(NaN);
  const loads = new Float64Array(count).fill(NaN);
  const closed = new Uint8Array(count);
  const latest = origin * (1 + 1e-12);
  for (let i = 0; i < count; i++) {
    const from = timeline.snap(timeline.after(end, (i - count) * step));
    const cellEnd = Math.min(origin, timeline.snap(from + step));
    if (from < -1e-9 * step) continue;
    if (timeline.status(from, cellEnd) === 'open') loads[i] = load(from, cellEnd);
    if (i + width > count || from + length > latest) continue;
    const status = timeline.status(from, from + length);
    if (status === 'open') needs[i] = need(from, from + length);
    closed[i] = Number(status === 'closed');
  }
  const inCells = cycles.map((cycle) => Math.round(cycle / step));
  return { step, width, cycles: inCells, needs, loads, closed, end };
}

/** Opening hours are judged by so many of the latest weeks, which outvote a holiday. */
const VOTING_WEEKS = 3;

/**
 * Whether the window that starts `lead` cells after the track's end will be closed: if it was in most of the latest
 * weeks; or, where no week tells, if it was on every day. Two closed days say nothing about the Monday after them.
 */
export function willBeClosed({ cycles: [day, week], needs, closed }: Track, lead: number): boolean {
  const tally = (cycle: number | undefined, most: number) => {
    const votes = { open: 0, closed: 0 };
    if (!cycle) return votes;
    for (
      let i = needs.length + (lead % cycle) - cycle;
      i >= 0 && votes.open + votes.closed < most;
      i -= cycle
    ) {
      votes.closed += closed[i];
      votes.open += Number(!Number.isNaN(needs[i]));
    }
    return votes;
  };
  const weeks = tally(week, VOTING_WEEKS);
  if (weeks.open + weeks.closed > 0) return weeks.closed > weeks.open;
  const days = tally(day, Infinity);
  return days.closed > 0 && days.open === 0;
}
