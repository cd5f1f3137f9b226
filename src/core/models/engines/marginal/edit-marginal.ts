/**
 * Edits of a histogram by hand, to ask "what if the peaks were higher?". An edit names values and not cells, so the
 * same one applies to every histogram of a model. An edited histogram keeps its original cells and is always made anew
 * from them: a long drag piles up no rounding, and the way back is exact.
 */
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { sum } from '../../../numeric/matrix.ts';
import { MOST_WEIGHINGS, type Cell, type Marginal } from './marginal.ts';

export type Edit = Omit<NonNullable<Marginal['edit']>, 'original'>;
export type Stretch = NonNullable<Edit['stretch']>;
export type Weighing = Edit['weighings'][number];

/**
 * A value x above the threshold t moves away from it by the factor s, and keeps its probability:
 *
 *   x' = t + s (x - t)        so        mean' = mean + (s - 1) E[max(X - t, 0)]
 */
function stretchContinuous(cells: Cell[], { above, factor }: Stretch): Cell[] {
  const moved = (x: number) => (x > above ? above + factor * (x - above) : x);
  return cells
    .flatMap((cell) => cutAt(cell, above, false))
    .map(([left, right, weight]) => [moved(left), moved(right), weight]);
}

/** A stretched edge that lies within this share of a whole number is that number, but for rounding errors. */
const ROUNDING_ERROR = 1e-13;

/**
 * Rounding each stretched value would leave gaps, as in 5, 7, 8, 10, and would bias the mean. So the whole number k
 * stands for the interval from k to k + 1. The intervals above the threshold are stretched, and each whole number then
 * takes the probability that lies in its own. The largest value still goes to t + s (x - t), rounded up.
 */
function stretchWhole(cells: Cell[], { above, factor }: Stretch): Cell[] {
  const first = Math.floor(above) + 1;
  const moved = (edge: number) => {
    const exact = first + factor * (edge - first);
    const near = Math.round(exact);
    return Math.abs(exact - near) <= ROUNDING_ERROR * (Math.abs(first) + exact - first) ? near : exact;
  };
  const parts = cells.flatMap((cell) => cutAt(cell, first, true));
  const intervals = parts
    .filter(([left]) => left >= first)
    .map(([left, right, weight]) => [moved(left), moved(right + 1), weight]);
  const edges = intervals.flatMap(([from, to]) => [from, to]);
  const cuts = [...new Set(edges.flatMap((edge) => [Math.floor(edge), Math.ceil(edge)]))].sort(
    (a, b) => a - b,
  );
  const tail = cuts.slice(1).map((end, i): Cell => {
    const start = cuts[i];
    const overlaps = intervals.map(([from, to, weight]) =>
      to > start && from < end ? (weight * (Math.min(to, end) - Math.max(from, start))) / (to - from) : 0,
    );
    return [start, end - 1, sum(overlaps)];
  });
  return [...parts.filter(([left]) => left < first), ...tail.filter(([, , weight]) => weight > 0)];
}

/** A cell as its values below x and those from x on, or whole if it has only one kind. */
function cutAt(cell: Cell, x: number, whole: boolean): Cell[] {
  const [left, right, weight] = cell;
  const unit = Number(whole);
  const [cut, end] = [whole ? Math.ceil(x) : x, right + unit];
  if (cut <= left || cut >= end) return [cell];
  return [
    [left, cut - unit, (weight * (cut - left)) / (end - left)],
    [cut, right, (weight * (end - cut)) / (end - left)],
  ];
}

/**
 * The values from `from` up to, but without, `to` become w times as likely against the others. Their share p becomes
 *
 *   p' = w p / (1 - p + w p)
 */
function weigh(cells: Cell[], [from, to, factor]: Weighing, whole: boolean): Cell[] {
  const weighed = cells
    .flatMap((cell) => cutAt(cell, from, whole))
    .flatMap((cell) => cutAt(cell, to, whole))
    .map(([left, right, weight]): Cell => [left, right, left >= from && left < to ? factor * weight : weight])
    .filter(([, , weight]) => weight > 0);
  if (weighed.length > 0) return weighed;
  throw new InputError(
    `The values from ${formatNumber(from)} to ${formatNumber(to)} cannot all go: a histogram would have none left.`,
  );
}

/** The histogram as it was before any edit. */
export function originalOf({ edit, ...marginal }: Marginal): Marginal {
  return edit ? { ...marginal, cells: edit.original } : marginal;
}

/** The original histogram with this edit, in place of any that it had. An empty edit leaves no mark. */
export function withEdit(marginal: Marginal, { stretch, weighings }: Edit): Marginal {
  if (weighings.length > MOST_WEIGHINGS)
    throw new InputError(`At most ${MOST_WEIGHINGS} bars of a histogram can be changed. Reset it to go on.`);
  const original = originalOf(marginal);
  const { whole } = original;
  const stretched = stretch
    ? (whole ? stretchWhole : stretchContinuous)(original.cells, stretch)
    : original.cells;
  const cells = weighings.reduce((before, weighing) => weigh(before, weighing, whole), stretched);
  if (!stretch && weighings.length === 0) return original;
  return { ...original, cells, edit: { original: original.cells, ...(stretch && { stretch }), weighings } };
}

/**
 * The histogram with this stretch of its tail, in place of any earlier one. A factor of 1 is no stretch.
 *
 * @example withStretch({ resolution: 4, whole: false, cells: [[0, 10, 1]] }, { above: 8, factor: 3.5 }).cells
 * // [[0, 8, 0.8], [8, 15, 0.2]]
 */
export function withStretch(marginal: Marginal, stretch: Stretch): Marginal {
  const weighings = marginal.edit?.weighings ?? [];
  return withEdit(marginal, { weighings, ...(stretch.factor !== 1 && { stretch }) });
}

/**
 * The histogram with this weighing, in place of an earlier one of the same values. A factor of 1 is no weighing.
 *
 * @example withWeighing({ resolution: 4, whole: true, cells: [[1, 6, 6]] }, [5.5, 6.5, 3]).cells
 * // [[1, 5, 5], [6, 6, 3]]
 */
export function withWeighing(marginal: Marginal, weighing: Weighing): Marginal {
  const [from, to, factor] = weighing;
  const others = (marginal.edit?.weighings ?? []).filter((each) => each[0] !== from || each[1] !== to);
  return withEdit(marginal, { ...marginal.edit, weighings: factor === 1 ? others : [...others, weighing] });
}
