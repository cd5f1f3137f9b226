/** The measures in a few plain sentences. */
import { formatDuration, formatFixed, formatNumber, formatPercent } from '../../base/format.ts';
import { stepName, type Quantity } from '../../base/quantity.ts';
import { slotOfValue } from '../../trace/omitted.ts';
import { trustedEstimates } from '../hurst/estimators.ts';
import type { Measured } from '../measures.ts';
import { judgeMemory, type Memory } from '../memory/memory.ts';
import { levelMoves, type Stationarity } from '../stationarity/stationarity.ts';
import { CLEAR_EXCESS, gradeOf, hasBursts, POISSON_SCV_MARGIN, type Grade } from './grade.ts';
import type { Sections } from './sections.ts';
import { isGiven } from './traffic-forms.ts';

export interface Verdict {
  /** How bursty it is, in a word or two. */
  grade: Grade | null;
  /** How bursty it is. */
  level: string;
  memory: Memory;
  /** On which time scales: the same finding in words. */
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

/** Burstiness has built up at the first scale that reaches this share of its final level. */
const BUILT_UP_SHARE = 0.8;

const times = (ratio: number) => `${formatNumber(ratio, 2)} times`;

function sayGaps(scv: number, poissons = "Poisson traffic's"): string {
  const unlikePoisson = scv > 1 ? 'more variable than' : 'more regular than';
  const word = Math.abs(scv - 1) <= POISSON_SCV_MARGIN ? 'about as variable as' : unlikePoisson;
  return `The gaps are ${word} ${poissons}: their squared coefficient of variation is ${formatNumber(scv, 2)}, against 1.`;
}

const sayCounts = (
  { quantity }: Measured,
  { idc }: Sections['correlation'],
  poissons = "Poisson traffic's",
) =>
  quantity.of === 'count' && isGiven(idc) ? [`Counts vary ${times(idc.y[0])} as much as ${poissons}.`] : [];

/** How much it varies, for a reader who has been told of its peak and may not know Poisson traffic. */
export function sayVariation(data: Measured, { distribution: { scv }, correlation }: Sections): string {
  if (!isGiven(scv)) return '';
  const poissons = 'those of purely random (Poisson) arrivals';
  if (data.quantity.of === 'gaps') return sayGaps(scv.value, poissons);
  const spread = `The standard deviation is ${formatPercent(Math.sqrt(scv.value))} of the mean.`;
  return [spread, ...sayCounts(data, correlation, poissons)].join(' ');
}

function sayLevel(data: Measured, { distribution, correlation, bursts }: Sections): string {
  const { quantity, mean, max, min } = data;
  const { scv } = distribution;
  if (min < 0 || !isGiven(scv)) {
    return `The values have a mean of ${formatNumber(mean)} and a standard deviation of ${formatNumber(Math.sqrt(distribution.variance))}; burstiness as such needs values that are never negative.`;
  }
  const sentences =
    quantity.of === 'gaps'
      ? [sayGaps(scv.value)]
      : [
          `The largest ${quantity.of === 'sizes' ? 'size is' : 'slot holds'} ${times(max / mean)} the mean, and the standard deviation is ${formatPercent(Math.sqrt(scv.value))} of it.`,
          ...sayCounts(data, correlation),
        ];
  if (!hasBursts(data)) sentences.push('It stays so near its mean that it has no bursts to speak of.');
  else if (isGiven(bursts) && isGiven(bursts.found)) {
    const { figures, shares } = bursts.found;
    const length =
      quantity.of === 'gaps' ? formatDuration(figures.L.mean) : sayLength(figures.L.mean, quantity);
    sentences.push(
      `Bursts last ${length} on average, and carry ${formatPercent(shares.cells)} of the traffic in ${formatPercent(shares.time)} of the time.`,
    );
  }
  return sentences.join(' ');
}

function sayScales(data: Measured, { selfSimilarity }: Sections): string {
  const { memory, doubt, removed, excess } = judgeMemory(data);
  const apart = [removed.cycles && 'cycles', removed.level && 'changes of level']
    .filter(Boolean)
    .join(' and ');
  const subject = apart ? `Apart from its ${apart}, it` : 'It';
  if (!excess)
    return doubt ? `Its memory is unclear: ${doubt}.` : `${subject} does not vary, so it has no memory.`;
  const { x, y } = excess;
  const [longest, last] = [x[x.length - 1], y[y.length - 1]];
  const span = sayLength(longest, data.quantity);
  const judged = `${span}, the longest that can be judged`;
  const growth =
    last > CLEAR_EXCESS ? `, where sums vary ${times(last)} as much as independent values would` : '';
  const everyScale = `${hasBursts(data) ? 'is bursty' : 'swings'} on every scale up to ${judged}${growth}`;

  if (memory === 'none')
    return `${subject} has next to no memory: sums over up to ${span} vary about as those of independent values do.`;
  if (memory === 'unclear') {
    const stillGrows = last > CLEAR_EXCESS && y.every((each) => BUILT_UP_SHARE * each <= last);
    const its = apart ? `Apart from its ${apart}, its` : 'Its';
    return `${its} memory is unclear: ${doubt}. ${stillGrows ? `It ${everyScale}. ` : ''}A longer trace may tell.`;
  }
  if (memory === 'long') {
    // The estimators see the series as it is, so they say nothing of what is left of it.
    const hs = apart ? [] : trustedEstimates(selfSimilarity.estimates).map(({ h }) => h);
    const range = `${formatFixed(Math.min(...hs), 2)} to ${formatFixed(Math.max(...hs), 2)}`;
    const hurst =
      hs.length > 0
        ? ` Its Hurst parameter, which is 0.5 with no memory and at most 1, is estimated at ${range}.`
        : '';
    return last > CLEAR_EXCESS
      ? `${subject} has long memory: it ${everyScale}. Larger buffers will help little.${hurst}`
      : `${subject} has long memory, though weak beside its quick changes: its slow swings go on up to ${judged}.${hurst}`;
  }
  // The excess levels off once the memory ends.
  const late = y.filter((_, i) => x[i] >= longest / 10).sort((a, b) => a - b);
  const plateau = late[late.length >> 1];
  if (plateau < 1 / CLEAR_EXCESS)
    return `${subject} has short memory, and smooths out faster than independent values would: a busy stretch tends to be followed by a quiet one.`;
  const reached = x[y.findIndex((each) => each >= BUILT_UP_SHARE * plateau)];
  return reached === 1
    ? `${subject} has short memory, which adds little: long sums vary ${times(plateau)} as much as independent values would.`
    : `${subject} has short memory: most of its variation builds up within ${sayLength(reached, data.quantity)}, where sums vary ${times(plateau)} as much as independent values would. From there to ${judged}, that grows slowly if at all.`;
}

/** Why a series is not stationary, in sentences. There are none if it is. */
export function sayChanges({ quantity, omitted }: Measured, found: Stationarity): string[] {
  const { trend, shifts, wanders, halves } = found;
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
  if (halves?.differ) {
    const needs =
      halves.difference === null
        ? 'one of its halves has no traffic'
        : `its two halves need capacities that differ by ${formatPercent(halves.difference)} on average`;
    sentences.push(
      levelMoves(found)
        ? `Also, ${needs}.`
        : `It is not steady, though no trend or level shift stands out: ${needs}.`,
      'It drifts too much, or its large bursts are too rare, for any stationary model to predict it closely.',
    );
  } else if (levelMoves(found)) sentences.push('A stationary model will mislead.');
  return sentences;
}

function sayStationarity(data: Measured, { stationarity }: Sections): string {
  if (!isGiven(stationarity)) return `Stationarity cannot be judged: ${stationarity.reason}.`;
  const { quantity } = data;
  const { cycles, steady } = stationarity;
  const sentences = sayChanges(data, stationarity);
  if (levelMoves(stationarity)) sentences.push('The moving level also inflates the Hurst estimates.');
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
    grade: gradeOf(data),
    level: sayLevel(data, sections),
    memory: judgeMemory(data).memory,
    scales: sayScales(data, sections),
    stationarity: sayStationarity(data, sections),
  };
}
