/** A plan as a fan after the trace's end, and its backtest. */
import type { Plan } from '../../api/types.ts';
import { wallMilliseconds } from '../../core/base/format-moment.ts';
import { formatPercent } from '../../core/base/format.ts';
import type { Asked } from '../../state/target.ts';
import { axisIn, type Axis, type Figure, type Line } from '../chart/figure.ts';
import { dotsOf, lineOf } from '../chart/lines.ts';
import type { Palette } from '../theme.ts';
import { needUnit } from './words.ts';

/** By the clock where the trace has dates, and else by the time since its end. */
function timeAxisOf({ time, quantity }: Plan) {
  const end = wallMilliseconds(time);
  const axis: Axis =
    end === null
      ? axisIn('from the trace’s end', quantity.slot === null ? 'slots' : 's')
      : { title: '', log: false, dates: true };
  const place = (after: number, clock: string | null = null) =>
    end === null ? after : (wallMilliseconds(clock) ?? end + 1000 * after);
  return { axis, place };
}

function needAxis(asked: Asked): Axis {
  const { name } = needUnit(asked);
  return { title: asked.target.goal === 'wait' ? name : `capacity (${name})`, log: false };
}

export function fanFigure(plan: Plan, asked: Asked, palette: Palette): Figure {
  const { axis, place } = timeAxisOf(plan);
  const { factor } = needUnit(asked);
  const periods = plan.schedule.length > 0 ? plan.schedule : [{ ...plan, start: 0 }];
  const x = [
    ...periods.map(({ start, time }) => place(start, time)),
    place(periods[periods.length - 1].start + (plan.every ?? plan.horizon)),
  ];
  const [low, median, capacity] = (['low', 'median', 'capacity'] as const).map((key) =>
    periods.map((period) => period[key] * factor),
  );
  const past = {
    x: [...plan.past.map(({ start, time }) => place(start, time)), place(0)],
    y: plan.past.map(({ needed }) => (needed ?? NaN) * factor),
  };
  const lines: Line[] = [
    lineOf('Was needed', palette.trace, past, 1.2),
    lineOf(plan.every ? 'Schedule' : 'Plan', palette.accent, { x, y: capacity }),
    {
      ...lineOf('Best guess', palette.accent, { x, y: median }, 1),
      style: 'dotted',
      band: { low, high: capacity },
    },
  ];
  return {
    title: 'The time ahead',
    help: `Each period’s need stays under the top of the fan with ${formatPercent(plan.confidence, 3)} confidence.`,
    topic: 'plans#the-result',
    x: axis,
    y: needAxis(asked),
    lines: lines.filter(({ y }) => y.length > 0),
    marks: plan.every ? [{ y: plan.capacity * factor, label: 'fixed capacity', colour: palette.text }] : [],
  };
}

export function backtestFigure(plan: Plan, asked: Asked, palette: Palette): Figure {
  const { axis, place } = timeAxisOf(plan);
  const { factor } = needUnit(asked);
  const { trials } = plan.backtest;
  const points = (some: typeof trials, key: 'planned' | 'needed') => ({
    // In the middle of its stretch, which may well start on a day that is closed.
    x: some.map(({ start }) => place(start + plan.backtest.horizon / 2 - plan.start)),
    y: some.map((trial) => trial[key] * factor),
  });
  const held = trials.filter(({ planned, needed }) => needed <= planned);
  const missed = trials.filter((trial) => !held.includes(trial));
  return {
    title: 'Tested on your own trace',
    help: 'Each plan was made from only what came before it.',
    topic: 'plans#the-backtest',
    x: axis,
    y: needAxis(asked),
    lines: [
      lineOf('Planned', palette.accent, points(trials, 'planned')),
      dotsOf('Needed', palette.trace, points(held, 'needed'), 2.4),
      dotsOf('Needed more', palette.missed, points(missed, 'needed'), 3),
    ].filter(({ y }) => y.length > 0),
    empty: plan.backtest.answer,
  };
}
