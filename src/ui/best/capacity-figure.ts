/** The Capacity view's chart for the trace, with the featured models of a ranking drawn over it. */
import type { Need } from '../../api/need.ts';
import type { Asked } from '../../state/target.ts';
import { tradeOffFigure, waitFigure } from '../capacity/answer-figures.ts';
import type { Figure } from '../chart/figure.ts';
import { MODEL_WIDTH } from '../chart/lines.ts';
import type { Palette } from '../theme.ts';

export interface Sized {
  name: string;
  colour: string;
  need?: Need;
  curve?: { limits: number[]; capacities: (number | null)[] };
  problem?: string | null;
}

function figureOf({ name, colour, need, curve, problem }: Sized, asked: Asked, palette: Palette): Figure {
  const look = { name, colour, palette };
  return need?.servers
    ? waitFigure(need.servers, asked, look)
    : tradeOffFigure(curve, problem, need, asked, look);
}

export function capacityFigure(trace: Sized, models: Sized[], asked: Asked, palette: Palette): Figure {
  const figure = figureOf(trace, asked, palette);
  const lines = models.flatMap((model, i) =>
    figureOf(model, asked, palette)
      .lines.slice(0, 1)
      .map((line) => ({ ...line, key: `model${i}`, width: MODEL_WIDTH })),
  );
  if (figure.lines.length === 0 || lines.length === 0) return figure;
  const [own, ...guides] = figure.lines;
  return {
    ...figure,
    help: 'A good model stays close to the trace.',
    topic: 'best-model#reading-the-ranking',
    lines: [own, ...lines, ...guides],
  };
}
