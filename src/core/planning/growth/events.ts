/**
 * One-off events, such as a launch or the news: minutes in which busy traffic stands far above its rhythm. They are
 * taken as shared, since it takes many users to raise the traffic of many so far, and since that errs on the safe side.
 */

/** From a cell, up to another. */
export type Stretch = [number, number];

/** In standard deviations of the ordinary blocks: what makes an event, and what continues one. */
const EVENT_HEIGHT = 8;
const EDGE_HEIGHT = 2;
/** Fewer blocks do not show what is ordinary. */
const FEWEST_BLOCKS = 30;
/** The median absolute value of a standard normal variable. */
const NORMAL_MEDIAN = 0.6745;

const medianOf = (values: number[]) => Float64Array.from(values).sort()[values.length >> 1];

/** The events in a series, judged in blocks of so many cells against its `level`. Both have NaN for no value. */
export function findEvents(series: Float64Array, level: Float64Array, block: number): Stretch[] {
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
  // Where an ordinary block varies by as much as it holds, the users are few, and one of them can make any burst.
  const typicalRoot = Math.sqrt(medianOf(expected.filter((usual) => usual > 0)));
  if (!(deviation > 0 && deviation < typicalRoot + centre)) return [];

  const heights = scores.map((score) => (score - centre) / deviation);
  const events: Stretch[] = [];
  for (let first = 0, end = 0; first < heights.length; first = end + 1) {
    let highest = 0;
    for (end = first; heights[end] > EDGE_HEIGHT; end++) highest = Math.max(highest, heights[end]);
    if (highest > EVENT_HEIGHT) events.push([first * block, Math.min(end * block, series.length)]);
  }
  return events;
}
