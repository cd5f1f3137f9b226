/** GI/M/k from load and peakedness (Jagerman et al., section 3.7). Rates and times are in mean holding times. */
import { formatNumber } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { solveBetween } from '../../numeric/root.ts';
import { requireStable } from './erlang-delay.ts';
import { equivalentGroup, threeMomentMatch, type Stream } from './overflow.ts';

/** The peakedness at exponential servers of this rate. */
export type Peakedness = (rate: number) => number;

/** The curve of the interrupted Poisson process that matches three moments. */
export function throughOne(stream: Stream): Peakedness {
  if (stream.peakedness < 1)
    throw new InputError(
      'A single peakedness must be at least 1. For smoother traffic, give a second value or a whole curve.',
    );
  const { toOff, toOn } = threeMomentMatch(equivalentGroup(stream));
  const decay = toOff + toOn;
  return (rate) =>
    Number.isNaN(decay) ? stream.peakedness : 1 + ((stream.peakedness - 1) * (decay + 1)) / (decay + rate);
}

/** 1 + C / (alpha + rate), through a value at rate 1 and a second at another. */
export function throughTwo(first: number, second: number, rate: number): Peakedness {
  if (rate === 1) throw new InputError('The second peakedness must be at another holding time.');
  if (first === second) return () => first;
  const decay = ((second - 1) * rate - (first - 1)) / (first - second);
  if (decay > 0 && (first - 1) * (second - 1) > 0)
    return (at) => 1 + ((first - 1) * (decay + 1)) / (decay + at);
  const [low, high] = [first, 1 + (first - 1) / rate]
    .sort((a, b) => a - b)
    .map((each) => formatNumber(each, 4));
  throw new InputError(
    `With the first peakedness at ${formatNumber(first, 4)}, the second must lie between ${low} and ${high}.`,
  );
}

/**
 * The waits of renewal arrivals of a erlangs at k exponential servers, by Takács's formula (equations 89 to 93).
 * The peakedness z at the service rate s gives the Laplace transform of the renewal density, z(s) - 1 + a / s, which
 * is all that the formula needs of the gaps. Those who wait do so for an exponential time, whose rate d solves
 *
 *   d · z(d) = k - a
 *
 * For Poisson calls z = 1, and this is Erlang C. For arrivals that are not renewal it is an approximation.
 *
 * @example generalWaits(14, 10, () => 1, 0).waitProbability // 0.174
 */
export function generalWaits(servers: number, load: number, z: Peakedness, within: number) {
  requireStable(servers, load);
  const renewals = (rate: number) => {
    const transform = z(rate) - 1 + load / rate;
    // Nearly regular arrivals have a transform of 0, which a measured curve misses by its rounding.
    if (transform > -0.02) return Math.max(1e-300, transform);
    throw new InputError(`No traffic of ${formatNumber(load)} erlangs is as smooth as this peakedness says.`);
  };
  const spare = servers - load;
  const excess = (rate: number) => Math.log((rate * z(rate)) / spare);
  let low = spare;
  while (excess(low) > 0) low /= 4;
  const decay =
    excess(servers) > 0
      ? servers * Math.exp(solveBetween((u) => excess(servers * Math.exp(u)), Math.log(low / 2 / servers), 0))
      : servers;
  const slope = (j: number) => (servers / (1 + renewals(j)) - j) / (decay - j);
  let [logTerm, total] = [0, servers / decay];
  for (let j = 1; j <= servers; j++) {
    const transform = renewals(j);
    logTerm += Math.log((servers - j + 1) / j / transform);
    // At the root itself the fraction is 0 / 0.
    const fraction =
      Math.abs(decay - j) < 1e-5 * j ? (slope(j * (1 - 1e-4)) + slope(j * (1 + 1e-4))) / 2 : slope(j);
    if (fraction > 0) total += Math.exp(logTerm) * (1 + transform) * fraction;
  }
  const waitProbability = servers / decay / total;
  return {
    waitProbability,
    waitsLonger: waitProbability * Math.exp(-decay * within),
    serviceLevel: 1 - waitProbability * Math.exp(-decay * within),
    meanWait: waitProbability / decay,
    meanWaitIfDelayed: 1 / decay,
    meanQueue: (load * waitProbability) / decay,
    occupancy: load / servers,
  };
}
