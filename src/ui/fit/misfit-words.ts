/** The table of misfits in words: its cells, and the conclusion above them. */
import { formatFixed, formatList, formatNumber, formatPercent } from '../../core/base/format.ts';
import type { Summary } from '../../core/measure/summary.ts';
import type { ModelCurves } from '../../core/models/curves.ts';
import { worstQuality, type Misfit, type MisfitId } from '../../core/models/misfit-grades.ts';
import { caveatOn, type Judged, type Quality } from '../../core/models/quality.ts';

export const MISFIT_NAMES: Record<Cell['id'], string> = {
  mean: 'Mean',
  variance: 'Variance',
  histogram: 'Histogram',
  acf: 'Autocorrelation',
  peakedness: 'Peakedness',
  spectrum: 'Spectrum',
  dispersion: 'Dispersion',
  capacity: 'Capacity',
  paths: 'Whole paths',
};

export interface Cell {
  id: MisfitId | 'paths';
  /** Absent while it is unknown, and where the two cannot be compared. */
  quality?: Quality;
  figure: string;
  /** A few words under the figure. */
  detail: string;
  /** Why the figure must not be taken for an answer, such as "not fitted". */
  caveat?: string;
  /** The detail in full. */
  meaning: string;
}

export const factorInWords = (ratio: number) =>
  `×${ratio >= 0.1 && ratio < 10 ? formatFixed(ratio, 2) : formatNumber(ratio, 2)}`;

export function cellOf({ id, value, quality, widest }: Misfit, summary: Summary, model: ModelCurves): Cell {
  const cell = (figure: string, detail: string, meaning: string) => ({
    id,
    quality,
    figure,
    detail,
    meaning,
  });
  if (id === 'mean' || id === 'variance') {
    const both = `The model has ${formatNumber(model[id], 4)} and the trace ${formatNumber(summary[id], 4)}.`;
    return id === 'mean' && summary.min < 0
      ? cell(
          formatFixed(Math.abs(model.mean - summary.mean) / Math.sqrt(summary.variance), 2),
          'std devs off',
          both,
        )
      : cell(factorInWords(value), 'of the trace’s', both);
  }
  if (id === 'histogram')
    return cell(
      formatPercent(Number(value.toFixed(3))),
      'misplaced',
      'The share of the model’s values that would have to move to other bins.',
    );
  if (widest)
    return cell(
      formatFixed(value, 3),
      `off, at most ${formatFixed(Math.max(0.01, widest.gap), 2)}`,
      `The typical difference over the lags on show. The largest, at lag ${widest.lag}, sets the grade.`,
    );
  return cell(
    factorInWords(Math.exp(value)),
    'off, either way',
    'The typical ratio between the two curves; ×1 is a perfect match.',
  );
}

export const namesInWords = (misfits: Pick<Cell, 'id'>[]) =>
  formatList(misfits.map(({ id }) => MISFIT_NAMES[id].toLowerCase()));

/** The check by simulation that follows a fit. It looks at other targets too, and so can be worse than all the rest. */
export function pathsCell({ fit }: Judged): Cell {
  return fit?.quality
    ? { id: 'paths', quality: fit.quality, figure: '', detail: 'as simulated', meaning: fit.finding ?? '' }
    : {
        id: 'paths',
        figure: '–',
        detail: 'not checked',
        meaning: 'Only a fit is checked by simulating whole paths.',
      };
}

/** The worst grade in the table, with what earned it. */
export function conclusionOn(
  model: Judged & { name: string },
  cells: Cell[],
): { quality: Quality; text: string } {
  const quality = worstQuality(cells);
  const subject = model.fit ? model.name : `${model.name}, ${caveatOn(model, true)},`;
  const match = `${subject} is a ${quality} match`;
  if (quality === 'good') return { quality, text: `${match} for the trace in every measure below.` };
  const worst = cells.filter((cell) => cell.quality === quality && cell.id !== 'paths');
  const off = `${worst.length > 1 ? 'are' : 'is'} ${quality === 'poor' ? 'far' : 'somewhat'} off`;
  const text =
    worst.length > 0
      ? `${match} for the trace: its ${namesInWords(worst)} ${off}.`
      : `${subject} meets these curves, but is a ${quality} match when whole paths are simulated.`;
  return { quality, text };
}
