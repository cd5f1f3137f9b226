/** Round places along a trace, and their names: on its clock and in its zone, as time since its start, or in values. */
import { cachedFor } from '../../core/base/cached.ts';
import { DAY_SECONDS } from '../../core/base/calendar.ts';
import { momentParts } from '../../core/base/format-moment.ts';
import { countOf, formatDuration, formatNumber } from '../../core/base/format.ts';
import { significant } from '../../core/numeric/grid.ts';
import { clockText, type Clock } from '../../core/trace/clock.ts';
import { Zone } from '../../core/trace/zone.ts';
import type { Stretch } from '../../state/timeline.ts';
import { timeAxisUnit } from '../chart/time-axis.ts';

/** What the places mean: seconds if `timed`, and else values. */
export interface Axis {
  timed: boolean;
  clock?: Clock;
}

export interface Tick {
  at: number;
  label: string;
}

type RunningClock = Clock & { start: number };

const [MINUTE, HOUR, DAY] = [60, 3600, DAY_SECONDS];
const MONTH = 30.44 * DAY;
const CLOCK_STEPS = [
  ...[1, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14].map((count) => count * DAY),
];
/** 5 January 1970 was a Monday, and weeks are counted from it. */
const A_MONDAY = 4 * DAY;

/** The least of 1, 2 and 5 times a power of ten that is at least `least`. */
export function decimalStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return significant(power * ([1, 2, 5].find((lead) => lead * power >= least) ?? 10), 1);
}

/** The shortest step of at least `least` that is round on the axis. */
export function roundStepOn({ timed }: Axis, least: number): number {
  if (!timed) return decimalStep(Math.max(1, least));
  if (least <= 1) return decimalStep(least);
  return CLOCK_STEPS.find((step) => step >= least) ?? DAY * decimalStep(least / DAY);
}

/** A clock that time was cut out of is wrong for all that follows the cut. */
export function runningClock({ timed, clock }: Axis): RunningClock | null {
  return timed && clock && clock.start !== null && !clock.spliced ? (clock as RunningClock) : null;
}

const zoneOf = cachedFor((clock: Clock) => new Zone(clock.zone ?? 'UTC'));
const offsetAt = (clock: RunningClock, at: number) => zoneOf(clock).offsetAt(Math.floor(clock.start + at));

/** What the clock on the wall shows, in ISO 8601 with no offset. */
export const wallText = (clock: RunningClock, at: number) =>
  clockText({ ...clock, zone: null }, at + offsetAt(clock, at)) ?? '';

/** The parts of a moment, with as much of its seconds as tells places `step` apart. */
function partsAt(clock: RunningClock, at: number, step: number) {
  const text = wallText(clock, at);
  const parts = momentParts(text);
  const [, minute = '', second = '', fraction = '.'] = /(\d\d:\d\d)(:\d\d)(\.\d+)?$/.exec(text) ?? [];
  const digits = Math.ceil(-Math.log10(step) - 1e-9);
  const decimals = digits > 0 ? fraction.padEnd(digits + 1, '0').slice(0, digits + 1) : '';
  return { ...parts, time: step >= MINUTE ? minute : minute + second + decimals };
}

/** The places in a stretch that lie a whole number of steps before or after `origin`. */
function multiples([from, to]: Stretch, step: number, origin = 0): number[] {
  const first = Math.ceil((from - origin) / step - 1e-9);
  const count = Math.floor((to - origin) / step + 1e-9) - first + 1;
  return Array.from({ length: Math.max(0, count) }, (_, i) => origin + (first + i) * step);
}

/** A place at which a clock that keeps this offset shows a round time. Whole seconds come off first, to keep digits. */
const roundOrigin = ({ start }: RunningClock, offset: number, step: number) =>
  -((start + offset) % Math.max(1, step));

/** The nearest place that is a whole number of steps on the clock, or from the start where there is none. */
export function nearestRound(axis: Axis, at: number, step: number): number {
  const clock = runningClock(axis);
  const origin = clock ? roundOrigin(clock, offsetAt(clock, at), step) : 0;
  const round = origin + Math.round((at - origin) / step) * step;
  return clock ? Number(round.toFixed(6)) : significant(round, 12);
}

/** An hour that the clocks skip has no tick, and one that they repeat has two where there is room. */
function timeTicks(clock: RunningClock, stretch: Stretch, step: number): Tick[] {
  const offsets = new Set(stretch.map((end) => offsetAt(clock, end)));
  const places = [...offsets]
    .flatMap((offset) =>
      multiples(stretch, step, roundOrigin(clock, offset, step)).filter(
        (at) => offsetAt(clock, at) === offset,
      ),
    )
    .filter((at, i, all) => i === 0 || at - all[i - 1] > step / 2);
  const parts = places.map((at) => partsAt(clock, at, step));
  const isMidnight = ({ time }: { time: string }) => !/[1-9]/.test(time);
  return parts.map(({ date, time }, i) => {
    if (date && isMidnight({ time })) return { at: places[i], label: date };
    const dated = date && i === 0 && !parts.some(isMidnight);
    return { at: places[i], label: dated ? `${date}, ${time}` : time };
  });
}

function dateTicks(clock: RunningClock, stretch: Stretch, least: number): Tick[] {
  const [from, to] = stretch.map((end) => clock.start + end + offsetAt(clock, end));
  const days = CLOCK_STEPS.find((step) => step >= least);
  const months =
    [1, 2, 3, 6].find((count) => count * MONTH >= least) ?? 12 * decimalStep(Math.max(1, least / MONTH / 12));
  const monthOf = (local: number) => {
    const date = new Date(1000 * local);
    return 12 * (date.getUTCFullYear() - 1970) + date.getUTCMonth();
  };
  const midnights = days
    ? multiples([from, to], days, A_MONDAY)
    : multiples([monthOf(from), monthOf(to)], months).map((month) => Date.UTC(1970, month) / 1000);
  return midnights
    .map((local) => zoneOf(clock).instantOf(local) - clock.start)
    .filter((at) => at >= stretch[0] && at <= stretch[1])
    .map((at) => {
      const { weekday, date, year } = partsAt(clock, at, DAY);
      return { at, label: (days ? `${weekday} ${date}` : `${date.slice(-3)} ${year}`).trim() };
    });
}

/** Enough significant digits to tell a place from one that is a step away. */
const digitsFor = (at: number, step: number) =>
  Math.min(15, Math.max(3, Math.ceil(Math.log10(Math.abs(at) / step + 1)) + 1));

/** At most about `most` ticks over a stretch. */
export function ticksOver(axis: Axis, stretch: Stretch, most: number): Tick[] {
  const least = (stretch[1] - stretch[0]) / most;
  const [clock, step] = [runningClock(axis), roundStepOn(axis, least)];
  if (clock && step < DAY) return timeTicks(clock, stretch, step);
  if (clock && clock.lacks !== 'date') return dateTicks(clock, stretch, least);
  // The unit is the step's own, unless the numbers would then be long.
  const { name, factor } = axis.timed
    ? timeAxisUnit(Math.max(step, stretch[1] / 100), 1)
    : { name: '', factor: 1 };
  // In a longer unit than the step's own, only a decimal step is round.
  const even = step * factor >= 1 ? step : decimalStep(least * factor) / factor;
  return multiples(stretch, even).map((at) => ({
    at,
    label: `${formatNumber(at * factor, 12)} ${name === 'days' ? 'd' : name}`.trim(),
  }));
}

/** One place in full, as exactly as places `step` apart need. */
export function placeInWords(axis: Axis, at: number, step: number): string {
  const clock = runningClock(axis);
  if (!clock)
    return axis.timed ? formatDuration(at, digitsFor(at, step)) : `value ${formatNumber(Math.floor(at))}`;
  const { weekday, date, year, time } = partsAt(clock, at, step);
  return date ? `${`${weekday} ${date} ${year}`.trim()}, ${time}` : time;
}

export const lengthInWords = ({ timed }: Axis, length: number) =>
  timed ? formatDuration(length) : countOf(Math.round(length), 'value');
