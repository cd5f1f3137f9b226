import { powerOfTwo, realTransform } from '../../numeric/fft.ts';
import { fitLine } from '../../numeric/regression.ts';
import { aggregate } from '../../trace/sample.ts';
import type { Measured } from '../measures.ts';
import { moments } from '../moments.ts';

export interface Cycle {
  /** In values; whole unless the data says clearly otherwise. */
  period: number;
  /** The share of the variance that the cycle's mean profile explains. */
  share: number;
  /** "a day" and the like, where the slot tells; else empty. */
  name: string;
}

const LONGEST_TRANSFORM = 1 << 17;
const FEWEST_CYCLES = 4;
const LEAST_SHARE = 0.02;
const MOST_PHASES = 1024;

const CALENDAR = { 'a minute': 60, 'an hour': 3600, 'a day': 86_400, 'a week': 604_800 };

function nameOf(period: number, { quantity: { slot, of } }: Measured): string {
  const [name] =
    Object.entries(CALENDAR).find(([, seconds]) => slot && Math.abs((period * slot) / seconds - 1) < 0.02) ??
    [];
  const frames = of !== 'count' && of !== 'gaps' && slot !== null && slot >= 1 / 121 && slot <= 1 / 9;
  return (
    name ??
    (frames && Number.isInteger(period) && period >= 4 && period <= 300
      ? "perhaps a video's group of pictures"
      : '')
  );
}

/** The mean deviation in each phase of a cycle, and a function that gives a value's phase. */
export function profile(values: Float64Array, mean: number, period: number) {
  const phases = Math.min(MOST_PHASES, Math.ceil(period));
  const phaseOf = (t: number) => Math.floor((((t + 0.5) % period) * phases) / period);
  const [sums, counts] = [new Float64Array(phases), new Float64Array(phases)];
  for (let t = 0; t < values.length; t++) {
    const phase = phaseOf(t);
    sums[phase] += values[t] - mean;
    counts[phase]++;
  }
  const means = sums.map((total, phase) => total / (counts[phase] || 1));
  return { means, phaseOf, explained: means.reduce((total, each, phase) => total + each * sums[phase], 0) };
}

/** The periods of lines that stand far above the spectrum around them, strongest first. */
function spectralLines(values: Float64Array): number[] {
  const n = values.length;
  const { mean, variance } = moments(values);
  const size = 2 * powerOfTwo(n);
  const [padded, out] = [new Float64Array(size), new Float64Array(2 * size)];
  for (let t = 0; t < n; t++) padded[t] = (values[t] - mean) * Math.sin((Math.PI * (t + 0.5)) / n) ** 2;
  realTransform(size)(out, padded);
  const power = Float64Array.from({ length: size / 2 + 1 }, (_, j) => out[2 * j] ** 2 + out[2 * j + 1] ** 2);
  const at = (j: number) => power[j > size / 2 ? size - j : j];
  const bin = size / n;

  const peaks: number[] = [];
  // Under this window, a sinusoid that holds a share s of the variance peaks at s variance n^2 / 8.
  const least = (0.001 * variance * n * n) / 8;
  for (let j = Math.floor((FEWEST_CYCLES - 0.2) * bin); j <= size / 2; j++) {
    if (power[j] > least && power[j] > power[j - 1] && power[j] >= at(j + 1)) peaks.push(j);
  }
  const standsOut = (j: number) => {
    // A power law through the neighbours, since a median would sit too low on a steep spectrum.
    const reach = Math.min(60, Math.max(12, j / bin / 3));
    const around: number[] = [];
    for (let k = -reach; k <= reach; k++)
      if (Math.abs(k) >= 2.5 && j + k * bin >= bin) around.push(Math.round(j + k * bin));
    const logs = around.map((k) => Math.log(at(Math.min(k, size - 1)) + 1e-12 * least));
    const slope = Math.min(0, fitLine(around.map(Math.log), logs).slope);
    const levels = around.map((k, i) => logs[i] - slope * Math.log(k / j)).sort((a, b) => a - b);
    return (
      power[j] >
      ((Math.log(n) + 12) * (1 + 30 / around.length) * Math.exp(levels[levels.length >> 1])) / Math.LN2
    );
  };
  return peaks
    .sort((a, b) => power[b] - power[a])
    .slice(0, 60)
    .filter(standsOut)
    .slice(0, 8)
    .map((j) => {
      const [before, top, after] = [j - 1, j, j + 1].map((k) => Math.log(at(k) + 1e-12 * least));
      return size / (j + (before - after) / (2 * (before - 2 * top + after)));
    });
}

/**
 * Cycles, the longest first. Each line in the spectrum is a candidate, and counts if
 * folding the series at it explains clearly more than its divisors do.
 */
export function findCycles(data: Measured): Cycle[] {
  const { values, count, mean, variance } = data;
  const factor = Math.ceil(count / LONGEST_TRANSFORM);
  const lines = spectralLines(values.subarray(0, LONGEST_TRANSFORM));
  if (factor > 1) lines.push(...spectralLines(aggregate(values, factor)).map((period) => period * factor));

  // A whole period is kept if over the record it strays less than a third of a cycle from the line.
  const snap = (period: number) => {
    const whole = Math.round(period);
    return Math.min(count, Math.max(LONGEST_TRANSFORM, 1000 * period)) * Math.abs(1 / period - 1 / whole) <
      0.33
      ? whole
      : Number(period.toPrecision(7));
  };
  const shareAt = (period: number) => {
    const { explained, means } = profile(values, mean, period);
    const share = explained / (variance * (count - 1));
    // Chance alone explains one value's worth of what is left for each phase.
    return share - ((1 - share) * (means.length - 1)) / (count - means.length);
  };
  const periods = [...new Set(lines.map(snap))].filter((period) => period >= 2).sort((a, b) => a - b);
  const cycles: Cycle[] = [];
  for (const line of periods) {
    // A long cycle is seen few times, so its line is imprecise; a multiple of a shorter cycle may fold better.
    const multiples = cycles
      .map((shorter) => snap(shorter.period * Math.round(line / shorter.period)))
      .filter((multiple) => count * Math.abs(1 / line - 1 / multiple) < 0.33);
    const [{ period, share }] = [...new Set([...multiples, line])]
      .map((each) => ({ period: each, share: shareAt(each) }))
      .sort((a, b) => b.share - a.share);
    const divides = (shorter: Cycle) =>
      Math.abs(period / shorter.period - Math.round(period / shorter.period)) < 0.02;
    const parts = cycles.filter(divides);
    if (share < LEAST_SHARE / 2 + Math.max(LEAST_SHARE / 2, ...parts.map((part) => part.share))) continue;
    cycles.push({ period, share, name: nameOf(period, data) });
  }
  // A divisor is only a harmonic, unless it is a calendar period, or is long and has most of the strength.
  const isHarmonic = ({ period, share, name }: Cycle) =>
    cycles.some((longer) => {
      const ratio = longer.period / period;
      return (
        ratio > 1.5 &&
        Math.abs(ratio - Math.round(ratio)) < 0.02 &&
        !(name in CALENDAR) &&
        (period < 20 || share < 0.8 * longer.share)
      );
    });
  return cycles
    .filter((cycle) => !isHarmonic(cycle))
    .reverse()
    .slice(0, 3);
}
