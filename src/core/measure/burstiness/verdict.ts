/** The measures in a few plain sentences. */
import { countOf, formatDuration, formatNumber, formatPercent } from '../../base/format.ts';
import { stepName, type Quantity } from '../../base/quantity.ts';
import { fitLine } from '../../numeric/regression.ts';
import { slotOfValue } from '../../trace/omitted.ts';
import { givenEstimates } from '../hurst/estimators.ts';
import type { Measured } from '../measures.ts';
import type { Sections } from './sections.ts';
import { isGiven } from './traffic-forms.ts';

export interface Verdict {
  /** How bursty it is. */
  level: string;
  /** On which time scales. */
  scales: string;
  /** Whether a stationary model can describe it. */
  stationarity: string;
}

/** A number of steps along the values, as a time where the slot is known. */
export function sayLength(steps: number, quantity: Quantity): string {
  return quantity.slot === null
    ? `${formatNumber(steps)} ${stepName(quantity)}${steps === 1 ? '' : 's'}`
    : formatDuration(steps * quantity.slot);
}

/** Gaps whose squared coefficient of variation is this near 1 are called as variable as Poisson traffic's. */
const POISSON_SCV_MARGIN = 0.2;
/** Sums vary length^(2H - 1) times as much as independent values would, so this slope is H = 0.65. */
const LONG_MEMORY_SLOPE = 0.3;
/** That ratio is 1 for independent values, give or take a third at the longest scale. Below this it is smoother. */
const SMOOTH_BELOW = 0.6;
/** As far above 1, by ratio, as `SMOOTH_BELOW` is below it. */
const MEMORY_FROM = 1.6;
/** Burstiness has built up at the first scale that reaches this share of its final level. */
const BUILT_UP_SHARE = 0.8;

const times = (ratio: number) => `${formatNumber(ratio, 2)} times`;

function sayLevel(
  { quantity, mean, max, min }: Measured,
  { distribution, correlation, bursts }: Sections,
): string {
  const { scv } = distribution;
  if (min < 0 || !isGiven(scv)) {
    return `The values have a mean of ${formatNumber(mean)} and a standard deviation of ${formatNumber(Math.sqrt(distribution.variance))}; burstiness as such needs values that are never negative.`;
  }
  const sentences: string[] = [];
  if (quantity.of === 'gaps') {
    const likePoisson = Math.abs(scv.value - 1) <= POISSON_SCV_MARGIN;
    const word = likePoisson
      ? 'about as variable as'
      : scv.value > 1
        ? 'more variable than'
        : 'more regular than';
    sentences.push(
      `The gaps are ${word} Poisson traffic's: their squared coefficient of variation is ${formatNumber(scv.value, 2)}, against 1.`,
    );
  } else {
    sentences.push(
      `The largest ${quantity.of === 'sizes' ? 'size is' : 'slot holds'} ${times(max / mean)} the mean, and the standard deviation is ${formatPercent(Math.sqrt(scv.value))} of it.`,
    );
    if (quantity.of === 'count' && isGiven(correlation.idc))
      sentences.push(`Counts vary ${times(correlation.idc.y[0])} as much as Poisson traffic's.`);
  }
  if (isGiven(bursts) && isGiven(bursts.found)) {
    const { figures, shares } = bursts.found;
    const length =
      quantity.of === 'gaps' ? formatDuration(figures.L.mean) : sayLength(figures.L.mean, quantity);
    sentences.push(
      `Bursts last ${length} on average, and carry ${formatPercent(shares.cells)} of the traffic in ${formatPercent(shares.time)} of the time.`,
    );
  }
  return sentences.join(' ');
}

function sayScales(
  { quantity, count }: Measured,
  { correlation: { varianceTime }, selfSimilarity }: Sections,
): string {
  if (!isGiven(varianceTime)) return `The time scales cannot be told: ${varianceTime.reason}.`;
  const { x } = varianceTime;
  const longest = x[x.length - 1];
  if (longest < 10) return `With ${countOf(count, 'value')}, the trace is too short to tell its time scales.`;
  // The variance of a block's sum over that of independent values, which levels off once the memory ends.
  const excess = varianceTime.y.map((y, i) => y * x[i]);
  const from = x.findIndex((length) => length >= longest / 10);
  const lateSlope = fitLine(
    x.slice(from).map(Math.log),
    excess.slice(from).map((y) => Math.log(y + 1e-12)),
  ).slope;
  const plateau = excess.slice(from).toSorted((a, b) => a - b)[(x.length - from) >> 1];
  const [last, span] = [excess[x.length - 1], sayLength(longest, quantity)];

  if (lateSlope > LONG_MEMORY_SLOPE && last > 2) {
    const hs = givenEstimates(selfSimilarity.estimates).map(({ h }) => h);
    const range = `${Math.min(...hs).toFixed(2)} to ${Math.max(...hs).toFixed(2)}`;
    const hurst = hs.length > 0 ? ` The Hurst estimates run from ${range}.` : '';
    return `It is bursty on every scale up to ${span}, the longest that can be judged, where sums vary ${times(last)} as much as independent values would. That is what long-range dependence looks like, and larger buffers will help little.${hurst}`;
  }
  if (plateau < SMOOTH_BELOW)
    return `It smooths out faster than independent values would: a busy stretch tends to be followed by a quiet one.`;
  if (plateau < MEMORY_FROM)
    return `It has next to no memory: sums over up to ${span} vary about as those of independent values do.`;
  const reached = x[excess.findIndex((y) => y >= BUILT_UP_SHARE * plateau)];
  return `Most of its burstiness builds up within ${sayLength(reached, quantity)}, where sums vary ${times(plateau)} as much as independent values would. From there to ${span}, the longest scale that can be judged, that grows slowly if at all.`;
}

function sayStationarity({ quantity, omitted }: Measured, { stationarity }: Sections): string {
  if (!isGiven(stationarity)) return `Stationarity cannot be judged: ${stationarity.reason}.`;
  const { trend, shifts, wanders, cycles, steady } = stationarity;
  const move = ({ from, to }: { from: number; to: number }) =>
    `from ${formatNumber(from)} to ${formatNumber(to)}`;
  const sentences: string[] = [];
  if (trend) sentences.push(`It is not stationary: a trend takes the level ${move(trend)}.`);
  if (shifts.length > 0) {
    const first = `${move(shifts[0])} after ${sayLength(slotOfValue(shifts[0].at, omitted), quantity)}`;
    sentences.push(
      `It is not stationary: the level shifts ${shifts.length > 1 ? `${shifts.length} times, first ${first}` : first}.`,
    );
  }
  if (wanders)
    sentences.push(
      'It is not stationary on the scale of this trace: its level wanders as a random walk does.',
    );
  if (!steady) sentences.push('A stationary model will mislead, and so will the Hurst estimates.');
  if (cycles.length > 0) {
    const each = cycles.map(
      ({ period, name, share }) =>
        `${sayLength(period, quantity)} (${name ? `${name}; ` : ''}${formatPercent(share)} of the variance)`,
    );
    sentences.push(`It repeats every ${each.join(' and every ')}.`);
    if (steady)
      sentences.push(
        'Apart from that no trend or level shift stands out, so a stationary model suits its sums over a cycle.',
      );
  } else if (steady)
    sentences.push(
      'No trend, level shift or cycle stands out from its own wandering, so a stationary model can describe it.',
    );
  return sentences.join(' ');
}

export function verdict(data: Measured, sections: Sections): Verdict {
  return {
    level: sayLevel(data, sections),
    scales: sayScales(data, sections),
    stationarity: sayStationarity(data, sections),
  };
}
