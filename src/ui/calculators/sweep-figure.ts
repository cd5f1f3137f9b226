import { rateUnit, type Amount } from '../../core/base/amounts.ts';
import type { Sweep } from '../../core/calculators/sweep.ts';
import type { Figure, Line } from '../chart/figure.ts';
import { dotsOf } from '../chart/lines.ts';
import { timeAxisUnit } from '../chart/time-axis.ts';
import type { Palette } from '../theme.ts';

/** Values that differ more than this many times go on a logarithmic axis, where the small ones can be read. */
const WIDEST_LINEAR_RATIO = 50;

/** An axis's title, and what a value is multiplied by to be in its unit. */
export function axisOf({ label, kind }: Amount, largest: number): { title: string; factor: number } {
  const time = timeAxisUnit(largest, 4);
  const units: Partial<Record<Amount['kind'], [string, number]>> = {
    time: [time.name, time.factor],
    perSecond: [`per ${rateUnit(largest)[0]}`, rateUnit(largest)[1]],
    share: ['%', 100],
    load: ['erlangs', 1],
    data: ['Mbit', 1],
    flow: ['Mbit/s', 1],
  };
  const [unit, factor] = units[kind] ?? ['', 1];
  return { title: unit ? `${label.toLowerCase()} (${unit})` : label.toLowerCase(), factor };
}

const STYLES = [undefined, 'dashed', 'dotted', 'dashdot'] as const;

export function sweepFigure(title: string, help: string, sweep: Sweep | undefined, palette: Palette): Figure {
  const drawn = sweep?.lines[0].values.filter(Number.isFinite) ?? [];
  if (!sweep || drawn.length === 0) {
    const axis = { title: '', log: false };
    return { title, help, x: axis, y: axis, lines: [], empty: 'There is nothing to draw for these inputs.' };
  }
  const [least, most] = [Math.min(...drawn.filter((value) => value > 0)), Math.max(...drawn)];
  const [{ kind, label: result }] = sweep.lines;
  const log =
    most > WIDEST_LINEAR_RATIO * least && kind !== 'load' && kind !== 'count' && result !== 'Service level';
  const [x, y] = [axisOf(sweep.x, Math.max(...sweep.x.values)), axisOf(sweep.lines[0], most)];
  const placed = (xs: number[], ys: number[]) => {
    const kept = ys.flatMap((value, i) => (Number.isFinite(value + xs[i]) && (!log || value > 0) ? [i] : []));
    return { x: kept.map((i) => xs[i] * x.factor), y: kept.map((i) => ys[i] * y.factor) };
  };
  const lines: Line[] = sweep.lines.map(({ label, values }, i) => ({
    key: `line${i}`,
    name: i ? label : 'Formula',
    colour: i ? palette.baseline : palette.accent,
    width: i ? 1.5 : 2,
    style: STYLES[i],
    ...placed(sweep.x.values, values),
  }));
  const own = dotsOf('Your inputs', palette.trace, placed([sweep.at[0]], [sweep.at[1]]), 4);
  return {
    title,
    help,
    x: { title: x.title, log: sweep.x.log },
    y: {
      title: y.title,
      log,
      ...(most === 0 && { range: [0, 1] as [number, number] }),
      ...(log &&
        lines.length > 1 && { range: [(least * y.factor) / 2, 2 * most * y.factor] as [number, number] }),
    },
    lines: [...lines, own].filter((line) => line.x.length > 0),
  };
}
