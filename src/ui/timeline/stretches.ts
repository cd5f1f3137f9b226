/** The arithmetic of the zoom and of the brush, and the way between a brush and the trace's window. */
import type { Outline } from '../../api/timeline.ts';
import { InputError } from '../../core/base/input-error.ts';
import { clamp } from '../../core/numeric/bounds.ts';
import { significant } from '../../core/numeric/grid.ts';
import { spanOf, type Window } from '../../core/trace/window-ends.ts';
import type { Stretch } from '../../state/timeline.ts';
import { nearestRound, roundStepOn, runningClock, wallText, type Axis } from './ticks.ts';

export const lengthOf = ([from, to]: Stretch) => to - from;

/** Moves a stretch by some distance, and no further than its bounds. */
export function shifted(stretch: Stretch, by: number, bounds: Stretch): Stretch {
  const length = Math.min(lengthOf(stretch), lengthOf(bounds));
  const from = clamp(stretch[0] + by, bounds[0], bounds[1] - length);
  return [from, from + length];
}

/** Makes a stretch `factor` times as long, while the place `about` stays where it is on screen. */
export function scaled(
  stretch: Stretch,
  factor: number,
  about: number,
  bounds: Stretch,
  shortest: number,
): Stretch {
  const length = Math.min(Math.max(lengthOf(stretch) * factor, shortest), lengthOf(bounds));
  const from = about - ((about - stretch[0]) * length) / lengthOf(stretch);
  return shifted([from, from + length], 0, bounds);
}

/** The nearest place at which a window may end: a slot's edge, or a round time about a pixel away. */
export function snapped(outline: Axis & Pick<Outline, 'grain'>, at: number, pixel: number): number {
  const { grain } = outline;
  const round = nearestRound(outline, at, roundStepOn(outline, Math.max(pixel, 1e-6)));
  return grain > 0 ? significant(Math.round((pixel > grain ? round : at) / grain) * grain, 12) : round;
}

function spanOrNull(window: Window, { clock, timed }: Axis) {
  try {
    return spanOf(window, clock, timed);
  } catch (error) {
    // The window and the outline change one after the other, and for that moment may not suit each other.
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** Where a window lies on a trace of some length. Null if there is none. */
export function stretchOf(window: Window, axis: Axis, length: number): Stretch | null {
  const span = window.from === undefined && window.to === undefined ? null : spanOrNull(window, axis);
  return span && [Math.min(span.from ?? 0, length), Math.min(span.to ?? length, length)];
}

/**
 * The window that holds a stretch. Each end is written as the clock shows it, unless that would be read as another
 * moment, as in the hour that is repeated in autumn. An end of the trace itself is left out.
 */
export function windowOver([from, to]: Stretch, axis: Axis, length: number): Window {
  const clock = runningClock(axis);
  const window: Window = {};
  const write = (end: keyof Window, at: number) => {
    const text =
      clock &&
      wallText(clock, at)
        .replace('T', ' ')
        .replace(/(:\d\d):00$/, '$1');
    const read = text ? spanOrNull({ ...window, [end]: text }, axis)?.[end] : undefined;
    window[end] = text && read !== undefined && Math.abs(read - at) < 1e-6 ? text : significant(at, 12);
  };
  if (from > 0) write('from', from);
  if (to < length) write('to', to);
  return window;
}
