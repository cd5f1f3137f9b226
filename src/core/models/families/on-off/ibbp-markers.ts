/**
 * The interrupted batch Bernoulli process (IBBP) through three points of a peakedness curve, and where such points can
 * lie. Its autocovariance is C γ^s at the lags s >= 1, where C is the variance that switching on and off gives and
 * γ = 1 - α₁ - α₂. So by equation 7 of Molnar and Miklos, with w = 1 - 1 / (the holding time),
 *
 *   u = 1 + (peakedness - 1) (1 + w) = dispersion + 2 switching γ w / (1 - γ w)
 *
 * where `dispersion` is the variance of a slot over its mean, and `switching` is C over the mean. Three points give those
 * three unknowns. The paper takes the dispersion from the trace, which leaves two, so its curve only passes near.
 */
import { formatNumber } from '../../../base/format.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { sum } from '../../../numeric/matrix.ts';
import { leastBy, minimiseSmooth } from '../../../numeric/minimise.ts';
import { bisect } from '../../../numeric/root.ts';

/** A point of a peakedness curve: a mean holding time in slots, and the peakedness there. */
export interface Marker {
  slots: number;
  peakedness: number;
}

/** What the model keeps of the trace besides: its mean, and whether its values are whole numbers. */
export interface Traffic {
  mean: number;
  whole: boolean;
}

/** With the mean, these decide an IBBP's whole peakedness curve. */
export interface Shape {
  gamma: number;
  switching: number;
  dispersion: number;
}

/** The least chance of turning on or off. */
export const LEAST_CHANCE = 1e-12;
/** A shape on the edge of the region, such as that of fixed batches, may be computed this far outside it. */
export const SLACK = 1e-7;
/** A curve within this share of a marker passes through it. */
export const MET = 1e-4;
/** The nearest IBBP's memory is at most this many times the longest marker. A longer one would hardly bend the curve. */
const LONGEST_MEMORY = 100;

const survival = (slots: number) => 1 - 1 / slots;
const levelOf = ({ slots, peakedness }: Marker) => 1 + (peakedness - 1) * (1 + survival(slots));
const slopeOf = (a: Marker, b: Marker) => (levelOf(b) - levelOf(a)) / (1 / a.slots - 1 / b.slots);

export function peakednessOf({ gamma, switching, dispersion }: Shape, slots: number): number {
  const w = survival(slots);
  return 1 + (dispersion - 1 + (2 * switching * gamma * w) / (1 - gamma * w)) / (1 + w);
}

/** The chances of turning off and on. The source is on for the share mean / (mean + switching) of the time. */
export function chancesOf({ gamma, switching }: Shape, mean: number): [number, number] {
  const pace = (1 - gamma) / (mean + switching);
  return [pace * switching, pace * mean];
}

/** A slot varies at least by the switching. A whole value x also has x² >= x, so its dispersion is 1 - mean or more. */
const leastDispersion = (switching: number, { mean, whole }: Traffic) =>
  Math.max(switching, whole ? 1 - mean : 0);

const variesEnough = (shape: Shape, traffic: Traffic) =>
  shape.dispersion >= (1 - SLACK) * leastDispersion(shape.switching, traffic);

const hasChances = (shape: Shape, { mean }: Traffic) =>
  chancesOf(shape, mean).every((chance) => chance >= LEAST_CHANCE && chance <= 1 + SLACK);

/** The curve with this γ through two markers. The slope of u between them is 2 switching γ / ((1 - γ wa) (1 - γ wb)). */
function throughTwo(a: Marker, b: Marker, gamma: number): Shape {
  const [wa, wb, slope] = [survival(a.slots), survival(b.slots), slopeOf(a, b)];
  return {
    gamma,
    switching: (slope * (1 - gamma * wa) * (1 - gamma * wb)) / (2 * gamma),
    dispersion: levelOf(a) - slope * wa * (1 - gamma * wb),
  };
}

/** The one curve of this form through three markers. The ratio of their two slopes is (1 - γ wc) / (1 - γ wa). */
function throughThree([a, b, c]: Marker[]): Shape {
  const [first, second] = [slopeOf(a, b), slopeOf(b, c)];
  return throughTwo(a, c, (first - second) / (first * survival(a.slots) - second * survival(c.slots)));
}

/** Why the curve through these markers is not that of an IBBP, or null if it is. */
export function whyInfeasible(markers: Marker[], traffic: Traffic): string | null {
  const [a, b, c] = markers;
  const shape = throughThree(markers);
  const rising = slopeOf(a, b) > 0;
  if (!(slopeOf(a, b) * slopeOf(b, c) > 0))
    return 'the curve asks for bursts on one side of the middle marker and for smoothing on the other';
  if (rising && !(shape.gamma < 1 && shape.gamma * slopeOf(a, b) > 0))
    return slopeOf(b, c) > slopeOf(a, b)
      ? 'the curve climbs as fast as endless bursts would make it, or faster'
      : 'the curve levels off sooner than bursts of any length let it';
  if (!hasChances(shape, traffic))
    return rising
      ? 'the bursts or the silences would never end'
      : 'the curve falls faster or later than turning on and off in every slot would make it';
  if (variesEnough(shape, traffic)) return null;
  const least = leastDispersion(shape.switching, traffic);
  return `the curve starts too low for its climb or fall, which takes a peakedness of at least ${formatNumber(least)} at one slot`;
}

/** The share by which the curve misses each marker: positive above it. */
export const missesOf = (shape: Shape, markers: Marker[]) =>
  markers.map(({ slots, peakedness }) => peakednessOf(shape, slots) / peakedness - 1);

/**
 * The IBBP with the least sum of squared misses. The search is over the log odds of its two chances. The misses are linear
 * in the dispersion, so the best one for those chances has a closed form.
 */
function nearest(markers: Marker[], traffic: Traffic): Shape {
  const slowest = Math.max(1e-6, 1 / (LONGEST_MEMORY * markers[2].slots));
  const gains = markers.map(({ slots, peakedness }) => 1 / ((1 + survival(slots)) * peakedness));
  const squaredGains = sum(gains.map((gain) => gain ** 2));
  const chanceAt = (odds: number) => 1e-9 + (1 - 1e-9) / (1 + Math.exp(-odds));
  const missOf = (shape: Shape, i: number) =>
    peakednessOf(shape, markers[i].slots) / markers[i].peakedness - 1;
  // These two run a thousand times for each move of a marker, so they make no lists.
  const shapeAt = (odds: ArrayLike<number>): Shape => {
    const off = chanceAt(odds[0]);
    const on = chanceAt(odds[1]);
    const shape = {
      gamma: 1 - Math.max(slowest, off + on),
      switching: (traffic.mean * off) / on,
      dispersion: 0,
    };
    let pull = 0;
    for (let i = 0; i < markers.length; i++) pull += missOf(shape, i) * gains[i];
    shape.dispersion = Math.max(-pull / squaredGains, leastDispersion(shape.switching, traffic));
    return shape;
  };
  const error = (odds: ArrayLike<number>) => {
    const shape = shapeAt(odds);
    let total = 0;
    for (let i = 0; i < markers.length; i++) total += missOf(shape, i) ** 2;
    return total;
  };
  const grid = Array.from({ length: 30 }, (_, i) => 0.75 * i - 16);
  // Markers just outside the region are best met by the chances that they ask for, held to their range.
  const asked = chancesOf(throughThree(markers), traffic.mean)
    .map((chance) => clamp(chance, LEAST_CHANCE, 1 - LEAST_CHANCE))
    .map((chance) => Math.log(chance / (1 - chance)));
  const start = leastBy([...grid.flatMap((off) => grid.map((on) => [off, on])), asked], error);
  return shapeAt(minimiseSmooth(error, start).x);
}

/** The IBBP through three rising markers; or the nearest one, and why none passes through. */
export function shapeAtMarkers(markers: Marker[], traffic: Traffic): { shape: Shape; why: string | null } {
  const why = whyInfeasible(markers, traffic);
  if (!why) return { shape: throughThree(markers), why };
  const isMet = (shape: Shape) => missesOf(shape, markers).every((miss) => Math.abs(miss) < MET);
  // Independent slots give a level u, whose slopes say nothing of γ. Any switching will do that leaves enough variance.
  const dispersion = levelOf(markers[1]);
  const level = { gamma: 0, switching: Math.min(traffic.mean, dispersion / 2), dispersion };
  if (isMet(level) && hasChances(level, traffic) && variesEnough(level, traffic))
    return { shape: level, why: null };
  const shape = nearest(markers, traffic);
  return { shape, why: isMet(shape) ? null : why };
}

/**
 * Where a third marker can lie, given two: the least and the greatest peakedness at each holding time. Null if no IBBP
 * passes through even these two.
 *
 * The curves through two markers differ only in γ, which has the sign of their slope, and they cross nowhere else. A γ
 * near 0 leaves too little variance, and one near 1 or -1 asks for impossible chances. So the region lies between two curves.
 */
export function feasibleRegion(a: Marker, b: Marker, traffic: Traffic, slots: number[]) {
  const side = slopeOf(a, b) < 0 ? -1 : 1;
  const at = (strength: number) => throughTwo(a, b, side * strength);
  const least = bisect((strength) => (variesEnough(at(strength), traffic) ? 1 : -1), 0, 1);
  if (!variesEnough(at(1), traffic) || !hasChances(at(least), traffic)) return null;
  const most = bisect((strength) => (hasChances(at(strength), traffic) ? -1 : 1), least, 1);
  const [weakest, strongest] = [at(least), at(most)];
  const ends = slots.map((each) => [peakednessOf(weakest, each), peakednessOf(strongest, each)]);
  return { low: ends.map((pair) => Math.min(...pair)), high: ends.map((pair) => Math.max(...pair)) };
}
