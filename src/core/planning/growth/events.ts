/**
 * One-off events, such as a launch or the news: minutes in which busy traffic stands far above its rhythm. They are
 * taken as shared, since it takes many users to raise the traffic of many so far, and since that errs on the safe side.
 */

/** From a cell, up to another. */
export type Stretch = [number, number];

/** In standard deviations of the ordinary blocks: what makes an event, and what continues one. */
const EVENT_HEIGHT = 8;
const EDGE_HEIGHT = 2;
/**
 * A block that varies by the share v of what it holds is like 1 / v² equal users. The fewer they are, the higher a
 * single large one can stand, so an event must also reach this many times v standard deviations, unless it lasts
 * for more blocks than one user's burst would.
 */
const HEIGHT_AMONG_FEW = 50;
const LONG_EVENT = 24;
/** An event goes on through so many lower blocks. */
const LONGEST_DIP = 2;
/** Fewer blocks do not show what is ordinary. */
const FEWEST_BLOCKS = 30;
/** The median absolute value of a standard normal variable. */
const NORMAL_MEDIAN = 0.6745;

const medianOf = (values: number[]) => Float64Array.from(values).sort()[values.length >> 1];

/**
 * The events in a series, judged in blocks of so many cells against its `level`. Both have NaN for no value.
 * `strictness` multiplies the height that an event must reach.
 */
export function findEvents(
  series: Float64Array,
  level: Float64Array,
  block: number,
  strictness: number,
): Stretch[] {
  const expected: number[] = [];
  const scores: number[] = [];
  for (let from = 0; from < series.length; from += block) {
    let [amount, usual] = [0, 0];
    for (let t = from; t < Math.min(from + block, series.length); t++) {
      amount += series[t] || 0;
      usual += Number.isNaN(series[t]) ? 0 : level[t];
    }
    expected.push(usual);
    // Independent users' variance is in proportion to their mean.
    scores.push((amount - usual) / Math.sqrt(usual));
  }
  const known = scores.filter(Number.isFinite);
  if (known.length < FEWEST_BLOCKS) return [];
  const centre = medianOf(known);
  const deviation = medianOf(known.map((score) => Math.abs(score - centre))) / NORMAL_MEDIAN;
  const typicalRoot = Math.sqrt(medianOf(expected.filter((usual) => usual > 0)));
  const variation = deviation / (typicalRoot + centre);
  // Where an ordinary block varies by as much as it holds, one user can make any burst.
  if (!(variation > 0 && variation < 1)) return [];
  const least = Math.max(EVENT_HEIGHT, HEIGHT_AMONG_FEW * variation);

  const heights = scores.map((score) => (score - centre) / deviation);
  const events: Stretch[] = [];
  for (let first = 0, end = 0; first < heights.length; first = end + 1) {
    let highest = 0;
    end = first;
    for (let at = first; heights[first] > EDGE_HEIGHT && at <= end + LONGEST_DIP; at++) {
      if (!(heights[at] > EDGE_HEIGHT)) continue;
      highest = Math.max(highest, heights[at]);
      end = at + 1;
    }
    if (highest > strictness * (end - first > LONG_EVENT ? EVENT_HEIGHT : least))
      events.push([first * block, Math.min(end * block, series.length)]);
  }
  return events;
}
