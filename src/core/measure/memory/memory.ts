/** How long a series remembers: not at all, for a while, or on every scale that it shows. */
import { cachedFor } from '../../base/cached.ts';
import { countOf } from '../../base/format.ts';
import { dot } from '../../numeric/matrix.ts';
import { aggregate } from '../../trace/sample.ts';
import { isGiven } from '../burstiness/traffic-forms.ts';
import { blockLengths, blockVariance } from '../dispersion.ts';
import { periodogram, pool } from '../hurst/periodogram.ts';
import { powerLaw } from '../hurst/spectral.ts';
import { whyConstant, type Curve, type Measured } from '../measures.ts';
import { moments } from '../moments.ts';
import { clockPeriods, findCycles } from '../stationarity/cycles.ts';
import { residuals } from './residuals.ts';
import { fitSpectra } from './spectra.ts';

export type Memory = 'none' | 'short' | 'long' | 'unclear';

export interface MemoryFinding {
  memory: Memory;
  /** Why it is unclear, as a clause. */
  doubt?: string;
  /** What was taken out before judging. */
  removed: { cycles: boolean; level: boolean };
  /** By block length: how many times as much sums of what is left vary as those of independent values would. */
  excess: Curve | null;
}

/** With fewer values, strong long memory is too often missed or taken for short. */
const FEWEST_VALUES = 200;
/** A longer series is summed into this many blocks. That bounds the work, and lets the long scales decide. */
const MOST_BLOCKS = 8192;
/** Frequencies within this share of one another are pooled; no fitted spectrum changes much over it. */
const POOL_WIDTH = 0.12;
/**
 * By how much a kind's cost must be lower than the others'. A difference of d is odds of exp(d / 2): 12 to 1 for long
 * memory, which is the stronger claim, and 3 to 1 for short.
 */
const MARGIN = { long: 5, short: 2 };
/**
 * Short memory must be seen to end: its spectrum may fall by at most half over this many of the lowest frequencies for
 * each of its parameters. More terms imitate long memory better, and so need a longer level stretch.
 */
const LEVEL_FREQUENCIES = 6;
/** In blocks. Long memory must show in the periods above this. */
const SLOW_PERIOD = 12;
/** A correlation must exceed this many of its standard errors to count... */
const STANDARD_ERRORS = 4;
/** ...and this size, below which it is of no consequence however certain it is. */
const LEAST_CORRELATION = 0.02;
/** The same for the variance of sums. Taking out the profile of a cycle that is seen four times lowers it by a quarter. */
const LEAST_EXCESS = 0.3;
/** Residuals with less than this share of the variance are what rounding leaves. */
const ROUNDING_SHARE = 1e-12;

/** Whether neighbours are correlated, or sums of `length` vary unlike those of independent values. */
function correlatedWithin(values: Float64Array, length: number): boolean {
  const { count, mean, variance } = moments(values);
  const neighbours = (dot(values.subarray(1), values.subarray(0, -1)) / (count - 1) - mean ** 2) / variance;
  const excess = blockVariance(values, length) / (length * variance) - 1;
  return (
    Math.abs(neighbours) > Math.max(LEAST_CORRELATION, STANDARD_ERRORS / Math.sqrt(count)) ||
    Math.abs(excess) > Math.max(LEAST_EXCESS, STANDARD_ERRORS * Math.sqrt((2 * length) / count))
  );
}

function compareSpectra(values: Float64Array, lost: number): Pick<MemoryFinding, 'memory' | 'doubt'> {
  const length = Math.ceil(values.length / MOST_BLOCKS);
  const blocks = aggregate(values, length);
  const pools = pool(periodogram(blocks, moments(blocks).mean), blocks.length, POOL_WIDTH).slice(lost);
  const { white, short, long } = fitSpectra(pools);
  if (white.cost <= Math.min(short.cost, long.cost) + MARGIN.short)
    return { memory: length > 1 && correlatedWithin(values, length) ? 'short' : 'none' };
  // The short terms of a long-memory fit can cancel its rise, and it can win by its detail at high frequencies. So
  // both the fit and the periodogram itself must rise toward the lowest ones.
  const slow = powerLaw(pools, [SLOW_PERIOD, Infinity]);
  const rises = long.power[0] > long.power[LEVEL_FREQUENCIES - 1] && isGiven(slow) && slow.low > 0.5;
  if (rises && long.cost + MARGIN.long < Math.min(short.cost, white.cost)) return { memory: 'long' };
  if (short.cost + MARGIN.short > long.cost)
    return { memory: 'unclear', doubt: 'neither short nor long memory fits clearly better' };
  if (short.power[0] > 2 * short.power[LEVEL_FREQUENCIES * short.parameters - 1])
    return { memory: 'unclear', doubt: 'its slowest swings last too long for this trace to show their end' };
  return { memory: 'short' };
}

/**
 * Judges what is left once cycles, trend and level shifts are taken out, by which kind of spectrum makes it likeliest:
 * white noise, short memory or long memory. Slots that were left out are skipped, which changes none of the three.
 */
export const judgeMemory = cachedFor((data: Measured): MemoryFinding => {
  const { count } = data;
  const tooShort = count < FEWEST_VALUES ? `the trace is too short, at ${countOf(count, 'value')}` : null;
  const doubt = whyConstant(data) ?? tooShort;
  if (doubt) return { memory: 'unclear', doubt, removed: { cycles: false, level: false }, excess: null };

  const cycles = findCycles(data).map(({ period }) => period);
  const { values, tamed, lost, changed } = residuals(data, [...clockPeriods(data), ...cycles.toReversed()]);
  const removed = { cycles: cycles.length > 0, level: changed };
  const { variance } = moments(values);
  if (variance < ROUNDING_SHARE * data.variance) return { memory: 'none', removed, excess: null };
  const x = blockLengths(count);
  const y = x.map((length) => blockVariance(values, length) / (length * variance));
  return { ...compareSpectra(tamed, lost), removed, excess: { x, y } };
});
