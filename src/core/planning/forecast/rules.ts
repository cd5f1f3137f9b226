/**
 * The simple forecasts that a plan is blended from. They work on logarithms, so that errors are in proportion to the
 * traffic. "Day" stands for the shortest cycle and "week" for any longer one.
 */
import { fadingMean, knownMean, middleMean, moving, quantileAt } from './running.ts';
import type { Track } from './track.ts';
import { steadySlope } from './trend.ts';
import { weekdayOffsets } from './weekdays.ts';

/** Forecasts the window that starts with the cell `target` from the cells before `origin`. NaN if it has nothing to go by. */
export type Rule = (origin: number, target: number) => number;

export interface Rules {
  /** The logarithm of each window's need, less any steady trend and its weekday's offset. */
  logs: Float64Array;
  /** From such a logarithm back to the need of the window that starts with a cell. */
  needOf: (log: number, cell: number) => number;
  /** Guesses at the middle of what may come. */
  centres: Rule[];
  /** Guesses at what suffices with the chance `REFERENCE`: what like windows have needed at most, or nearly. */
  ceilings: Rule[];
  /** How far a window typically lies from its like ones. */
  scatter: number;
  /** The same at the target's time of day, as a multiple of `scatter`. */
  unrest: Rule;
  /** The cells over which what was learnt loses half of its weight. */
  halfLife: number;
}

/** The confidence at which ceilings are made and judged. */
export const REFERENCE = 0.9;

/** In days, or in windows where those are longer or there is no cycle. `long` holds each weekday twice. */
const MEMORY = { short: 3, medium: 7, long: 14 };
const WEEKS_REMEMBERED = 4;
/** Of the mean. It is added before the logarithm, so that an empty window is not infinitely far from the others. */
const FLOOR = 0.1;

function logScale(values: Float64Array) {
  const floor = FLOOR * knownMean(values);
  return {
    logs: values.map((value) => Math.log(value + floor)),
    restore: (log: number) => Math.max(0, Math.exp(log) - floor),
  };
}

/** For a track in which some window has needed something. */
export function rulesFor({ needs, loads, width, cycles }: Track): Rules {
  const [ofNeeds, ofLoads] = [logScale(needs), logScale(loads)];
  const trend = steadySlope(ofLoads.logs, cycles.at(0), cycles.at(1));
  const [day = 1, ...weeks] = cycles;
  const [[logs, offset], [loadLogs]] = [ofNeeds, ofLoads].map((scale) => {
    const level = scale.logs.map((log, i) => log - trend * i);
    const byWeekday = weekdayOffsets(level, day, weeks.at(0));
    return [level.map((log, i) => log - byWeekday(i)), byWeekday] as const;
  });
  const needOf = (log: number, cell: number) => ofNeeds.restore(log + trend * cell + offset(cell));
  const unit = Math.max(day, width);

  /** Reads a running statistic at the latest window that is known at the origin, and is whole periods before the target. */
  const latest = (statistic: Float64Array, period: number): Rule => {
    return (origin, target) => {
      const index = target - Math.ceil((target - origin + width) / period) * period;
      return index >= 0 ? statistic[index] : NaN;
    };
  };
  const usual = (period: number, count: number) => latest(moving(logs, period, count, middleMean), period);

  /** The usual need; and that moved by how far the load lay from its own usual, in the last cell and over the last day. */
  const withLevels = (period: number, count: number): Rule[] => {
    const plain = usual(period, count);
    const usualLoads = moving(loadLogs, period, count, middleMean);
    const excess = loadLogs.map((log, i) => (i >= period ? log - usualLoads[i - period] : NaN));
    const levels = [1, day].map((memory) => fadingMean(excess, 1, memory));
    return [
      plain,
      ...levels.map(
        (level): Rule =>
          (origin, target) =>
            plain(origin, target) + level[origin - 1],
      ),
    ];
  };

  const centres = [
    ...[1, MEMORY.short, MEMORY.long].map((windows) => usual(1, windows * width)),
    ...(day > 1
      ? [usual(day, 1), usual(day, MEMORY.short), ...withLevels(day, MEMORY.medium)]
      : [usual(1, MEMORY.long * MEMORY.short * width)]),
    ...weeks.flatMap((week) => withLevels(week, WEEKS_REMEMBERED)),
  ];

  const ceiling = (period: number, count: number) =>
    latest(moving(logs, period, count, quantileAt(REFERENCE)), period);
  const ceilings = [
    ceiling(1, MEMORY.long * width),
    ...(day > 1 ? [ceiling(day, MEMORY.medium), ceiling(day, MEMORY.long)] : []),
  ];

  const typical = usual(day, day > 1 ? MEMORY.medium : MEMORY.short * width);
  const distances = logs.map((log, i) => Math.abs(log - typical(i, i)));
  // A history that is too short to hold a window and its like still has a spread of its own.
  const centre = knownMean(logs);
  const scatter = knownMean(distances) || knownMean(logs.map((log) => Math.abs(log - centre)));
  const byPhase = fadingMean(distances, day, MEMORY.long).map((distance) => distance / scatter);
  return {
    logs,
    needOf,
    centres,
    ceilings,
    scatter,
    unrest: latest(byPhase, day),
    halfLife: MEMORY.medium * unit,
  };
}
