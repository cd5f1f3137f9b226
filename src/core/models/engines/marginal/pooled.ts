/**
 * A model's histograms taken together, as its editor shows them, and the edits that give what the user points at.
 * Each counts by its original weight, which in a fitted histogram is its number of the trace's values.
 */
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { significant } from '../../../numeric/grid.ts';
import { sum } from '../../../numeric/matrix.ts';
import { bisect } from '../../../numeric/root.ts';
import { originalOf, withWeighing, type Stretch, type Weighing } from './edit-marginal.ts';
import { marginalMoments, MOST_FACTOR, probabilityBelow, type Marginal } from './marginal.ts';

/** Unless the user says otherwise, the tail is the top tenth of the values. */
const BODY_SHARE = 0.9;
/** Far beyond any "what if", and still within what a chart and a queue can take. */
export const MOST_PEAK_FACTOR = 100;

const weightOf = (marginal: Marginal) => sum(originalOf(marginal).cells.map(([, , weight]) => weight));

/** The average of one figure for each histogram. */
function averageOver(marginals: Marginal[]): (figures: number[]) => number {
  const weights = marginals.map(weightOf);
  return (figures) => sum(figures.map((figure, i) => weights[i] * figure)) / sum(weights);
}

export const leastOf = (marginals: Marginal[]) => Math.min(...marginals.map(({ cells }) => cells[0][0]));
export const peakOf = (marginals: Marginal[]) =>
  Math.max(...marginals.map(({ cells }) => cells[cells.length - 1][1]));
export const meanOf = (marginals: Marginal[]) =>
  averageOver(marginals)(marginals.map((marginal) => marginalMoments(marginal).mean));

const shareBetween = (marginal: Marginal, from: number, to: number) =>
  probabilityBelow(marginal, to) - probabilityBelow(marginal, from);

/** The share of the values in each of a row of bins. A bin holds its left edge. */
export function sharesIn(marginals: Marginal[], edges: number[]): number[] {
  const average = averageOver(marginals);
  return edges.slice(1).map((to, i) => average(marginals.map((each) => shareBetween(each, edges[i], to))));
}

/** Where the tail begins: at the 90th percentile, or at the mean where that percentile is the peak itself. */
export function usualThreshold(marginals: Marginal[]): number {
  const originals = marginals.map(originalOf);
  const [least, peak] = [leastOf(originals), peakOf(originals)];
  const shareBelow = (x: number) => sharesIn(originals, [-Infinity, x])[0];
  const percentile = shareBelow(peak) > BODY_SHARE && bisect((x) => shareBelow(x) - BODY_SHARE, least, peak);
  const exact = percentile === false ? meanOf(originals) : percentile;
  // The search ends a hair to either side of a whole number.
  if (originals.every(({ whole }) => whole))
    return percentile === false ? Math.floor(exact) : Math.round(exact);
  const round = significant(exact, 3);
  return round >= least && round < peak ? round : exact;
}

/**
 * The stretch that takes the original peak P to P', and leaves the values up to a threshold t alone:
 *
 *   s = (P' - t) / (P - t)
 *
 * Where all values are whole, t and P' are rounded to whole numbers.
 *
 * @example stretchToPeak([{ resolution: 4, whole: false, cells: [[0, 10, 1]] }], 8, 15) // { above: 8, factor: 3.5 }
 */
export function stretchToPeak(marginals: Marginal[], threshold: number, wanted: number): Stretch {
  const originals = marginals.map(originalOf);
  const [least, peak] = [leastOf(originals), peakOf(originals)];
  const [above, to] = [threshold, wanted].map((x) =>
    originals.every(({ whole }) => whole) ? Math.round(x) : x,
  );
  if (!(above >= least && above < peak))
    throw new InputError(
      `The tail must begin at ${formatNumber(least)} or more, and below the original peak, ${formatNumber(peak)}.`,
    );
  if (!(to > above))
    throw new InputError(`The peak must stay above ${formatNumber(above)}, where the tail begins.`);
  const most = MOST_PEAK_FACTOR * Math.max(peak, peak - least);
  if (to > most) throw new InputError(`The peak can be at most ${formatNumber(most)}.`);
  return { above, factor: (to - above) / (peak - above) };
}

/** The peak that the stretch alone gives. Taking the highest bars away can leave the real one lower. */
export function stretchedPeak(marginals: Marginal[], stretch: Stretch | undefined): number {
  const peak = peakOf(marginals.map(originalOf));
  if (!stretch || peak <= stretch.above) return peak;
  const exact = stretch.above + stretch.factor * (peak - stretch.above);
  return marginals.every(({ whole }) => whole) ? Math.round(exact) : exact;
}

/**
 * The weighing that gives the values from `from` up to `to` a share of all. Each histogram keeps its own total, so with
 * several of them a share can be out of reach: the values of a rare regime cannot become common.
 */
export function weighingToShare(marginals: Marginal[], from: number, to: number, share: number): Weighing {
  const shares = marginals.map((each) => shareBetween(withWeighing(each, [from, to, 1]), from, to));
  if (shares.every((own) => own === 0))
    throw new InputError('No values lie here to make more likely. Only stretching the tail makes new ones.');
  if (share === 0) return [from, to, 0];
  const average = averageOver(marginals);
  const shareAt = (power: number) =>
    average(shares.map((own) => (Math.exp(power) * own) / (1 - own + Math.exp(power) * own)));
  const reach = Math.log(MOST_FACTOR);
  const [least, most] = [shareAt(-reach), shareAt(reach)];
  if (share < least || share > most || least === most)
    throw new InputError(
      marginals.length > 1
        ? `This bar goes no ${share < least ? 'lower' : 'higher'}: each of the model's histograms keeps its share of the values.`
        : 'This bar goes no further, since the bars must add up to 100%.',
    );
  const power = bisect((each) => shareAt(each) - share, -reach, reach);
  return [from, to, significant(Math.exp(power), 6)];
}
