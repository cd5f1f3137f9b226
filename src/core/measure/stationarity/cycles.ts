import { clamp } from '../../numeric/bounds.ts';
import { powerOfTwo, realTransform } from '../../numeric/fft.ts';
import { significant } from '../../numeric/grid.ts';
import { fitLine } from '../../numeric/regression.ts';
import { slotOfValue, slotsOfValues, withHoles } from '../../trace/omitted.ts';
import { aggregate } from '../../trace/sample.ts';
import { LONGEST_TRANSFORM } from '../hurst/periodogram.ts';
import type { Measured } from '../measures.ts';
import { moments } from '../moments.ts';

export interface Cycle {
  /** In values; whole unless the data says clearly otherwise. */
  period: number;
  /** The share of the variance that the cycle's mean profile explains. */
  share: number;
  /** "a day" and the like, where the slot tells; else empty. */
  name: string;
  /** For a day or a week of opening hours: its slots on the clock, with the closed ones. */
  clockPeriod?: number;
}

/** A swing that is seen fewer times cannot be told from wandering. */
const FEWEST_CYCLES = 4;
/** A cycle must explain this share of the variance, and half of it beyond what its divisors explain. */
const LEAST_SHARE = 0.02;
/** A longer cycle is folded into this many phases, so that each still holds several values. */
const MOST_PROFILE_PHASES = 1024;

/** A period counts as a day, or as a multiple of another, if the ratio is this near to a whole number. */
const PERIOD_TOLERANCE = 0.02;
/** In cycles over the whole record. Two periods that drift apart by less fold the series alike. */
const MOST_DRIFT = 0.33;
/** The strongest peaks that are tested against their neighbours, which takes a regression each. */
const MOST_PEAKS = 60;
/** The strongest lines that are folded, which takes a pass over the series each. */
const MOST_LINES = 8;
/** A peak with less of the variance than this is no candidate; a cycle of LEAST_SHARE spreads over several peaks. */
const LEAST_PEAK_SHARE = 0.001;
/** Noise alone gives a line once in e^12, or 160,000, series. */
const LOG_ODDS = 12;
/** In frequencies on each side: enough for a steady median, and near enough that a power law still fits. */
const NEIGHBOURS = { fewest: 12, most: 60 };
/** A divisor that is this long, and explains this much of what its multiple does, is a cycle of its own. */
const STANDALONE = { period: 20, share: 0.8 };
/** More would not fit the verdict's sentence. */
const MOST_CYCLES = 3;
/** Three weeks of them show how long a day's and a week's opening hours are. */
const MOST_OPENINGS = 21;

const CALENDAR = { 'a minute': 60, 'an hour': 3600, 'a day': 86_400, 'a week': 604_800 };

const nearlyWhole = (ratio: number) => Math.abs(ratio - Math.round(ratio)) < PERIOD_TOLERANCE;

function cycleName(period: number, { quantity: { slot, of } }: Measured): string {
  if (slot === null) return '';
  for (const [name, seconds] of Object.entries(CALENDAR))
    if (Math.abs((period * slot) / seconds - 1) < PERIOD_TOLERANCE) return name;
  // Video has about 10 to 120 frames a second, and a group of pictures has 4 to 300 frames.
  const frames = of !== 'count' && of !== 'gaps' && slot >= 1 / 121 && slot <= 1 / 9;
  const group = Number.isInteger(period) && period >= 4 && period <= 300;
  return frames && group ? "perhaps a video's group of pictures" : '';
}

/**
 * Unknown slots take time, so a cycle goes on through them. Closed hours take none: the cycle of a call centre is its
 * opening hours, which is also what a model of it replays.
 */
const unknownIn = ({ omitted = [] }: Measured) => omitted.filter(({ kind }) => kind === 'unknown');

/** From a value's index to its time, in slots, on the clock by which cycles run. */
export function timeOfValue(data: Measured): (index: number) => number {
  const unknown = unknownIn(data);
  const slots = unknown.length > 0 && slotsOfValues(data.count, unknown);
  return slots ? (index) => slots[index] : (index) => index;
}

/** Names a cycle that lasts from one opening to the next, or from one Monday's to the next. */
function openingHours(period: number, data: Measured): Partial<Cycle> {
  const { omitted = [], quantity } = data;
  const timeOf = timeOfValue(data);
  const openings = omitted
    .filter(({ kind, before }) => kind === 'closed' && before < data.count)
    .slice(0, MOST_OPENINGS);
  const onClock = openings.map(({ before }) => slotOfValue(before, omitted));
  for (const name of ['a day', 'a week'] as const) {
    const clockPeriod = Math.round(CALENDAR[name] / (quantity.slot ?? NaN));
    const spans = onClock.flatMap((slot, i) => {
      const next = onClock.indexOf(slot + clockPeriod);
      return next < 0 ? [] : [timeOf(openings[next].before) - timeOf(openings[i].before)];
    });
    if (spans.some((span) => Math.abs(period / span - 1) < PERIOD_TOLERANCE))
      return { name: `the open hours of ${name}`, clockPeriod };
  }
  return {};
}

/**
 * Folds the series at a period. Gives the mean deviation in each phase, a function from a value's index to
 * its phase, and the sum of squares that those means explain: Σ count[phase] mean[phase]².
 */
export function profile(data: Measured, period: number) {
  const { values, mean } = data;
  const timeOf = timeOfValue(data);
  const phases = Math.min(MOST_PROFILE_PHASES, Math.ceil(period));
  const phaseOf = (t: number) => Math.floor((((timeOf(t) + 0.5) % period) * phases) / period);
  const [sums, counts] = [new Float64Array(phases), new Float64Array(phases)];
  for (let t = 0; t < values.length; t++) {
    const phase = phaseOf(t);
    sums[phase] += values[t] - mean;
    counts[phase]++;
  }
  const means = sums.map((total, phase) => total / (counts[phase] || 1));
  return { means, phaseOf, explained: means.reduce((total, each, phase) => total + each * sums[phase], 0) };
}

/**
 * The periods of lines that stand far above the spectrum around them, strongest first. The series is tapered
 * by sin² and padded, and a parabola through the logarithms at each peak places it between frequencies.
 */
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
  const least = (LEAST_PEAK_SHARE * variance * n * n) / 8;
  for (let j = Math.floor((FEWEST_CYCLES - 0.2) * bin); j <= size / 2; j++) {
    if (power[j] > least && power[j] > power[j - 1] && power[j] >= at(j + 1)) peaks.push(j);
  }
  const standsOut = (j: number) => {
    // A power law through the neighbours, since a median would sit too low on a steep spectrum.
    const reach = clamp(j / bin / 3, NEIGHBOURS.fewest, NEIGHBOURS.most);
    const around: number[] = [];
    for (let k = -reach; k <= reach; k++)
      if (Math.abs(k) >= 2.5 && j + k * bin >= bin) around.push(Math.round(j + k * bin));
    const logs = around.map((k) => Math.log(at(Math.min(k, size - 1)) + 1e-12 * least));
    const slope = Math.min(0, fitLine(around.map(Math.log), logs).slope);
    const levels = around.map((k, i) => logs[i] - slope * Math.log(k / j)).sort((a, b) => a - b);
    // Noise is exponential, with a mean of median / ln 2, and passes ln n + a means once in e^a series of n
    // ordinates. The second factor allows for the error in a median of few neighbours.
    const factor = (Math.log(n) + LOG_ODDS) * (1 + 30 / around.length);
    return power[j] > (factor * Math.exp(levels[levels.length >> 1])) / Math.LN2;
  };
  return peaks
    .sort((a, b) => power[b] - power[a])
    .slice(0, MOST_PEAKS)
    .filter(standsOut)
    .slice(0, MOST_LINES)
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
  const { count, mean, variance } = data;
  // The mean in an unknown slot adds nothing to any line of the spectrum.
  const values = withHoles(data.values, unknownIn(data), mean);
  const factor = Math.ceil(values.length / LONGEST_TRANSFORM);
  const lines = spectralLines(values.subarray(0, LONGEST_TRANSFORM));
  if (factor > 1) lines.push(...spectralLines(aggregate(values, factor)).map((period) => period * factor));

  // A whole period is kept if over the record it strays less than a third of a cycle from the line.
  const snap = (period: number) => {
    const whole = Math.round(period);
    const span = Math.min(count, Math.max(LONGEST_TRANSFORM, 1000 * period));
    return span * Math.abs(1 / period - 1 / whole) < MOST_DRIFT ? whole : significant(period, 7);
  };
  const shareAt = (period: number) => {
    const { explained, means } = profile(data, period);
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
      .filter((multiple) => count * Math.abs(1 / line - 1 / multiple) < MOST_DRIFT);
    const [{ period, share }] = [...new Set([...multiples, line])]
      .map((each) => ({ period: each, share: shareAt(each) }))
      .sort((a, b) => b.share - a.share);
    const parts = cycles.filter((shorter) => nearlyWhole(period / shorter.period));
    if (share < LEAST_SHARE / 2 + Math.max(LEAST_SHARE / 2, ...parts.map((part) => part.share))) continue;
    cycles.push({ period, share, name: cycleName(period, data), ...openingHours(period, data) });
  }
  // A divisor is only a harmonic, unless it is a calendar period, or is long and has most of the strength.
  const isHarmonic = ({ period, share, name, clockPeriod }: Cycle) =>
    cycles.some((longer) => {
      const ratio = longer.period / period;
      const standsAlone =
        name in CALENDAR ||
        clockPeriod !== undefined ||
        (period >= STANDALONE.period && share >= STANDALONE.share * longer.share);
      return ratio > 1.5 && nearlyWhole(ratio) && !standsAlone;
    });
  return cycles
    .filter((cycle) => !isHarmonic(cycle))
    .reverse()
    .slice(0, MOST_CYCLES);
}
