/** The charts that show why the answer is what it is. */
import type { Need } from '../../api/need.ts';
import type { ServerSizing } from '../../api/types.ts';
import { formatAmount, unitOf } from '../../core/base/amounts.ts';
import { formatNumber } from '../../core/base/format.ts';
import { withLabels } from '../../state/option-labels.ts';
import type { Asked } from '../../state/target.ts';
import { axisIn, type Figure } from '../chart/figure.ts';
import { guideLine, lineOf, pointsOf, TRACE_WIDTH } from '../chart/lines.ts';
import type { Palette } from '../theme.ts';
import { needInWords, needUnit } from './words.ts';

/** The trace, or the model that stands in its place. */
export interface Look {
  name: string;
  colour: string;
  palette: Palette;
}

export const ownLine = ({ name, colour }: Look, points: ReturnType<typeof pointsOf>) => ({
  ...lineOf(name, colour, points, TRACE_WIDTH),
  key: 'own',
});

export function tradeOffFigure(
  curve: { limits: number[]; capacities: (number | null)[] } | undefined,
  problem: string | null | undefined,
  own: Need | undefined,
  asked: Asked,
  look: Look,
): Figure {
  const { target, traffic } = asked;
  const [what, limit, across] =
    target.goal === 'buffer'
      ? ['buffer', target.buffer, unitOf('work', traffic)]
      : ['delay', target.delay, unitOf('time', traffic)];
  const up = needUnit(asked);
  const points = pointsOf(curve?.limits ?? [], curve?.capacities ?? [], across.factor, up.factor);
  const mean = (own?.mean ?? 0) * up.factor;
  const log = Math.max(...points.y) > 30 * mean;
  return {
    title: `Capacity against ${what}`,
    help: `Where the line is steep, allowing a little more ${what} saves much capacity.`,
    topic: 'queues#sizing',
    x: axisIn(what, across.name, true),
    y: { title: `capacity (${up.name})`, log },
    lines:
      points.x.length > 0
        ? [
            ownLine(look, points),
            guideLine('Mean rate', look.palette.baseline, { x: points.x, y: points.x.map(() => mean) }),
          ]
        : [],
    marks:
      own?.value && limit > 0
        ? [
            {
              x: limit * across.factor,
              y: own.value * up.factor,
              label: needInWords(own.value, asked),
              colour: look.palette.accent,
            },
          ]
        : [],
    empty: problem
      ? withLabels(problem)
      : curve
        ? 'No capacity is enough near this limit.'
        : 'Working it out…',
  };
}

/** Waits this far below the limit are as good as none, and are drawn there so that the axis can be logarithmic. */
const NEGLIGIBLE = 0.01;

export function waitFigure({ curve, servers }: ServerSizing, asked: Asked, look: Look): Figure {
  const { target, traffic } = asked;
  const { palette } = look;
  const floor = NEGLIGIBLE * target.wait;
  const waits = (list: (number | null)[]) =>
    pointsOf(
      curve.servers,
      list.map((wait) => (wait === null ? null : Math.max(wait, floor))),
    );
  const own = waits(curve.wait);
  const time = (seconds: number) => formatAmount('time', seconds, { traffic });
  const { name } = needUnit(asked);
  return {
    title: `Wait against ${name}`,
    help: `${formatNumber(target.percentile, 6)}% wait no longer than this.${floor > 0 ? ` Waits under ${time(floor)} are drawn at that.` : ''}`,
    topic: 'servers#the-result',
    x: { title: name, log: false },
    y: axisIn('wait', unitOf('time', traffic).name, floor > 0),
    lines: [ownLine(look, own), guideLine('Erlang C', palette.baseline, waits(curve.erlangC))],
    marks: [
      { y: target.wait, label: `target: ${time(target.wait)}`, colour: palette.text },
      {
        x: servers,
        y: own.y[own.x.indexOf(servers)],
        label: needInWords(servers, asked),
        colour: palette.accent,
      },
    ],
  };
}
