/** The bars and the axes of the histogram's editor, and where a share lies on them. */
import { originalOf } from '../../../core/models/engines/marginal/edit-marginal.ts';
import type { Marginal } from '../../../core/models/engines/marginal/marginal.ts';
import { leastOf, peakOf, sharesIn } from '../../../core/models/engines/marginal/pooled.ts';
import { roundStep, significant } from '../../../core/numeric/grid.ts';

export interface Frame {
  edges: number[];
  /** The shares at the foot and the top of the plot. */
  range: [number, number];
  log: boolean;
  whole: boolean;
}

/** More would be too narrow to take hold of. */
const MOST_BARS = 44;
/** The axis reaches this many times the original range of the values, which leaves room to drag the peak into. */
const ROOM = 1.65;
/** It grows once the peak or a bar comes within this factor of its end. */
const LEAST_ROOM = 1.08;

/** Round, equal bars from the least value to well beyond the peak. Whole values sit inside them, never on an edge. */
function edgesOf(marginals: Marginal[], whole: boolean): number[] {
  const originals = marginals.map(originalOf);
  const least = leastOf(originals);
  const [span, stretched] = [peakOf(originals) - least, peakOf(marginals) - least];
  // Edges have 15 digits, and narrower bars could not be equal.
  let reach = Math.max(ROOM * span, 1e-11 * Math.abs(least)) || 1;
  while (reach < LEAST_ROOM * stretched) reach *= ROOM;
  const rough = reach / MOST_BARS;
  // Steps of 1, 2 and 5 alone would leave as few as 18 bars.
  const round = [roundStep(rough), roundStep(rough / 3) * 3].sort((a, b) => a - b)[0];
  const width = whole ? Math.ceil(round) : round;
  const first = Math.floor(least / width);
  const edge = (index: number) => significant((first + index) * width - (whole ? 0.5 : 0), 15);
  const edges = edge(0) > least ? [edge(-1)] : [];
  for (let i = 0; edge(i - 1) <= least + reach; i++) edges.push(edge(i));
  return edges;
}

/** It rests on the original histograms, and changes only when an edit outgrows it. */
export function frameOf(marginals: Marginal[], log: boolean): Frame {
  const whole = marginals.every((marginal) => marginal.whole);
  const edges = edgesOf(marginals, whole);
  const [before, now] = [sharesIn(marginals.map(originalOf), edges), sharesIn(marginals, edges)];
  if (log) {
    const lowest = Math.min(...[...before, ...now].filter((share) => share > 0));
    return { edges, log, whole, range: [10 ** Math.floor(Math.log10(lowest / 2)), 3] };
  }
  let top = 1.35 * Math.max(...before);
  while (top < LEAST_ROOM * Math.max(...now)) top *= 1.35;
  return { edges, log, whole, range: [0, top] };
}

/** How high a share stands in the plot, from 0 at its foot to 1 at its top. */
export function heightOf({ log, range: [low, high] }: Frame, share: number): number {
  return log ? Math.max(0, Math.log(share / low) / Math.log(high / low)) : share / high;
}

/** The share at a height. At the foot and below it there is none, on either scale. */
export function shareAt({ log, range: [low, high] }: Frame, height: number): number {
  if (height <= 0) return 0;
  return log ? low * (high / low) ** height : height * high;
}

/** How far across the plot a value lies, from 0 to 1. */
export const placeOf = ({ edges }: Frame, value: number) =>
  (value - edges[0]) / (edges[edges.length - 1] - edges[0]);
