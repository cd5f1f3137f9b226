/** The usual kinds of line, so that every chart draws them alike. */
import type { Palette } from '../theme.ts';
import type { Line } from './figure.ts';

type Points = Pick<Line, 'x' | 'y'>;

/** In pixels. The trace is the widest, so that it still shows under a model that matches it. */
export const TRACE_WIDTH = 2.6;
export const MODEL_WIDTH = 1.7;
/** Thin, because a guide is only there to compare with. */
const GUIDE_WIDTH = 1.3;

/** The name, with what a class name cannot hold taken out, is its key. Give it another if the user chose the name. */
export function lineOf(name: string, colour: string, { x, y }: Points, width = MODEL_WIDTH): Line {
  return { key: name.replace(/\W/g, ''), name, colour, x, y, width };
}

export const traceLine = (palette: Palette, points: Points, width = TRACE_WIDTH) =>
  lineOf('Trace', palette.trace, points, width);

export const guideLine = (name: string, colour: string, points: Points): Line => ({
  ...lineOf(name, colour, points, GUIDE_WIDTH),
  style: 'dashed',
});

export const dotsOf = (...line: Parameters<typeof lineOf>): Line => ({ ...lineOf(...line), style: 'dots' });

/** The points that have a value, in the units of the axes. */
export function pointsOf(x: number[], y: (number | null)[], across = 1, up = 1): Points {
  return {
    x: x.filter((_, i) => y[i] !== null).map((at) => at * across),
    y: y.flatMap((value) => (value === null ? [] : value * up)),
  };
}
