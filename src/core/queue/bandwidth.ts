/** Capacity estimates that need no queue: effective bandwidth, and the low-pass filtered rate (Lu et al., section 8). */
import { moments } from '../measure/moments.ts';
import type { Replay } from '../measure/required-capacity.ts';
import { dot, sum } from '../numeric/matrix.ts';
import { Peaks } from './blocks.ts';

/** Sums are binned, so that each θ costs one exponential for each bin and not for each block. */
const BINS = 512;

/** The sums of blocks of one length, as the count and the total in each of some equal bins. */
class BlockSums {
  readonly slots: number;
  private readonly counts = new Float64Array(BINS + 1);
  private readonly totals = new Float64Array(BINS + 1);
  private readonly low: number;
  private readonly perUnit: number;
  private work = 0;
  private filled = 0;

  constructor(slots: number, least: number, most: number) {
    [this.slots, this.low, this.perUnit] = [slots, slots * least, BINS / (slots * (most - least) || 1)];
  }

  add(values: Float64Array): void {
    let { work, filled } = this;
    for (let i = 0; i < values.length; i++) {
      work += values[i];
      if (++filled < this.slots) continue;
      const bin = Math.min(BINS, ((work - this.low) * this.perUnit) | 0);
      this.counts[bin]++;
      this.totals[bin] += work;
      work = filled = 0;
    }
    [this.work, this.filled] = [work, filled];
  }

  bandwidths(thetas: number[]): number[] {
    const counts = this.counts.filter(Boolean);
    const sums = this.totals.filter((_, bin) => this.counts[bin]).map((total, i) => total / counts[i]);
    const most = sums[sums.length - 1];
    return thetas.map((theta) => {
      // Counted down from the greatest sum, the exponentials cannot overflow.
      const terms = sums.map((each) => Math.expm1(theta * (each - most)));
      const mean = dot(counts, terms) / sum(counts);
      return (most + Math.log1p(mean) / theta) / this.slots;
    });
  }
}

/**
 * The effective bandwidth, in work per slot: the capacity at which the chance of a backlog above x falls as exp(-θ
 * x). With W the work in a block of n slots,
 *
 *   bandwidth(θ) = ln E[exp(θ W)] / (θ n)
 *
 * It rises from the mean towards the peak as θ grows. Short blocks miss correlation and long ones are too few to
 * show the tail, so both err low; this takes the greatest over blocks of 1, 4, 16, ... slots, while at least 50 fit.
 * Source: Jagerman et al., section 3.9.
 *
 * @example measuredBandwidths((visit) => visit(Float64Array.of(0, 4)), 2, [1]) // [3.33]
 */
export function measuredBandwidths(replay: Replay, length: number, thetas: number[]): number[] {
  let [least, most] = [Infinity, -Infinity];
  replay((block) => {
    const { min, max } = moments(block);
    [least, most] = [Math.min(least, min), Math.max(most, max)];
  });
  const levels = [new BlockSums(1, least, most)];
  for (let slots = 4; slots <= length / 50; slots *= 4) levels.push(new BlockSums(slots, least, most));
  replay((block) => levels.forEach((level) => level.add(block)));
  const all = levels.map((level) => level.bandwidths(thetas));
  return thetas.map((_, i) => Math.max(...all.map((each) => each[i])));
}

/**
 * The gain g of each of two equal stages y += g (x - y), which together halve the power at this period in slots. At
 * the frequency ω a stage passes g² / (g² + 2 (1 - g)(1 - cos ω)) of the power, and that is solved for 1 / √2.
 */
export function stageGain(period: number): number {
  const k = (1 - Math.cos((2 * Math.PI) / Math.max(2, period))) / (Math.SQRT2 - 1);
  return Math.sqrt(k * k + 2 * k) - k;
}

/** The static allocation: the peak of the filtered traffic. The filter starts at the mean. */
export function filteredPeak(replay: Replay, mean: number, period: number): number {
  const gain = stageGain(period);
  const state = Float64Array.of(mean, mean, -Infinity);
  replay((block) => {
    let [first, second, peak] = [state[0], state[1], state[2]];
    for (let i = 0; i < block.length; i++) {
      first += gain * (block[i] - first);
      second += gain * (first - second);
      if (second > peak) peak = second;
    }
    state.set([first, second, peak]);
  });
  return state[2];
}

/**
 * The buffers that lose nothing: at a fixed rate, and when each slot is served at `headroom` times the filtered
 * traffic of the slots before it. `path` is that rate over the first `shown` slots.
 */
export function allocations(replay: Replay, shown: number, mean: number, period: number, headroom: number) {
  const gain = stageGain(period);
  const staticRate = filteredPeak(replay, mean, period);
  const [path, offered] = [new Peaks(shown), new Peaks(shown)];
  let slots = 0;
  const result = { staticRate, staticBuffer: 0, dynamicRate: 0, dynamicBuffer: 0 };
  const state = Float64Array.of(mean, mean, 0, 0);
  replay((block) => {
    let [first, second, fixed, following] = [state[0], state[1], state[2], state[3]];
    for (let i = 0; i < block.length; i++) {
      const rate = headroom * Math.max(0, second);
      path.add(rate);
      offered.add(block[i]);
      result.dynamicRate += rate;
      fixed = Math.max(0, fixed + block[i] - staticRate);
      following = Math.max(0, following + block[i] - rate);
      if (fixed > result.staticBuffer) result.staticBuffer = fixed;
      if (following > result.dynamicBuffer) result.dynamicBuffer = following;
      first += gain * (block[i] - first);
      second += gain * (first - second);
    }
    state.set([first, second, fixed, following]);
    slots += block.length;
  });
  return { ...result, dynamicRate: result.dynamicRate / slots, path: path.peaks, offered: offered.peaks };
}
