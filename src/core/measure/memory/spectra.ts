/**
 * Spectra of short and of long memory, fitted to a periodogram by Whittle's likelihood. With s = sin²(ω / 2), an
 * AR(1) term has the spectrum 1 / (s + c): flat below its corner c, and falling above. Sums of such terms and white
 * noise are ratios of factors (s + c), so they always level off toward ω = 0. Long memory grows as s^(1/2 - H) for ever.
 */
import { logistic } from '../../numeric/bounds.ts';
import { sum } from '../../numeric/matrix.ts';
import { leastBy, minimiseScalar, minimiseSmooth } from '../../numeric/minimise.ts';
import type { Pool } from '../hurst/periodogram.ts';
import { fgnSpectrum, MOST_H } from '../hurst/whittle.ts';

export interface SpectrumFit {
  /** -2 ln likelihood, and a penalty for each parameter. Only differences between fits mean something. */
  cost: number;
  /** The fitted power at each pool, up to a common factor. */
  power: number[];
  parameters: number;
}

/** A family of spectra: the power as a function of s for some unbounded parameters, and where to start them. */
interface Shape {
  spectrum: (parameters: Float64Array) => (s: number) => number;
  starts: number[][];
}

/** A smaller Hurst parameter cannot be told from 1/2 in most traces, and changes a queue little. */
const LEAST_LONG_H = 0.55;
/**
 * As a share of Schwarz's penalty. Long memory takes one parameter and a sum of two AR(1) terms takes three, so under
 * the whole penalty such a sum is too often called long.
 */
const PENALTY = 0.6;
/** Corners are searched by their logarithms. These stand for memories of about 1, 10 and 75 values. */
const [FAST, MIDDLE, SLOW] = [-1.5, -6, -10];

/** The power of s for a Hurst parameter between LEAST_LONG_H and 1. */
const exponent = (x: number) => 0.5 - LEAST_LONG_H - (1 - LEAST_LONG_H) * logistic(x);

/**
 * ARMA with real roots. The parameters are ln c for a pole, a zero, a pole and so on. Each factor is s + c (1 - s),
 * which is flat at c = 1, and beyond that stands for a negative root.
 */
function rational(parameters: Float64Array): (s: number) => number {
  const corners = parameters.map(Math.exp);
  return (s) => {
    let power = 1;
    for (let i = 0; i < corners.length; i++) {
      const factor = s + corners[i] * (1 - s);
      power = i % 2 ? power * factor : power / factor;
    }
    return power;
  };
}

const SHORT_SHAPES: Shape[] = [
  // From AR(1) to ARMA(2, 2), which holds every sum of two AR(1) terms and white noise.
  { spectrum: rational, starts: [[FAST]] },
  {
    spectrum: rational,
    starts: [
      [MIDDLE, FAST],
      [SLOW, MIDDLE],
      [0, FAST],
    ],
  },
  { spectrum: rational, starts: [[SLOW, MIDDLE, FAST]] },
  { spectrum: rational, starts: [[SLOW, MIDDLE - 2, MIDDLE + 2, FAST]] },
  // A damped swing, which is AR(2) with complex roots, over white noise.
  {
    spectrum([place, width, floor]) {
      const [centre, damping, noise] = [logistic(place), Math.exp(width), Math.exp(floor)];
      return (s) => noise + centre ** 2 / ((s - centre) ** 2 + damping * centre * s);
    },
    starts: [
      [MIDDLE, 0, -3],
      [FAST, 0, -3],
    ],
  },
];

/** The first parameter sets H, and the others are those of a short-memory spectrum. */
function withLongMemory(parameters: Float64Array, spectrum: Shape['spectrum']): (s: number) => number {
  const [power, short] = [exponent(parameters[0]), spectrum(parameters.subarray(1))];
  return (s) => s ** power * short(s);
}

const fractional = (parameters: Float64Array) => withLongMemory(parameters, rational);

const LONG_SHAPES: Shape[] = [
  // FARIMA(0, d, 0) to FARIMA(2, d, 1).
  { spectrum: fractional, starts: [[0]] },
  { spectrum: fractional, starts: [[0, 0]] },
  {
    spectrum: fractional,
    starts: [
      [0, FAST, 0],
      [0, MIDDLE, MIDDLE + 1],
    ],
  },
  { spectrum: fractional, starts: [[0, MIDDLE, MIDDLE + 1, 0]] },
  // Long memory under white noise, as in counts whose rate has long memory.
  {
    spectrum([hurst, floor]) {
      const [power, noise] = [exponent(hurst), Math.exp(floor)];
      return (s) => s ** power + noise;
    },
    starts: [[0, 1]],
  },
];

/**
 * The best spectrum of each kind. With I the periodogram at m frequencies and f a spectrum of p parameters, whose scale
 * is profiled out, the cost is
 *
 *   2 m ln(mean of I / f) + 2 Σ ln f + PENALTY p ln m
 */
export function fitSpectra(pools: Pool[]): Record<'white' | 'short' | 'long', SpectrumFit> {
  const count = sum(pools.map(({ size }) => size));
  const places = pools.map(({ x }) => Math.sin(Math.PI / x) ** 2);
  const deviance = (power: number[]) => {
    let ratios = 0;
    let logs = 0;
    for (let i = 0; i < pools.length; i++) {
      ratios += (pools[i].size * pools[i].y) / power[i];
      logs += pools[i].size * Math.log(power[i]);
    }
    return 2 * (count * Math.log(ratios / count) + logs);
  };
  const white = { cost: 0, parameters: 0, power: pools.map(() => 1) };
  const whiteDeviance = deviance(white.power);
  const scored = (power: number[], parameters: number): SpectrumFit => ({
    cost: deviance(power) - whiteDeviance + PENALTY * parameters * Math.log(count),
    power,
    parameters,
  });
  const fits = ({ spectrum, starts }: Shape) =>
    starts.map((start) => {
      // The offset keeps the search's relative tolerance the same in any unit.
      const objective = (x: Float64Array) => deviance(places.map(spectrum(x))) - whiteDeviance - count;
      const { x } = minimiseSmooth(objective, start, 40, 1e-5);
      return { ...scored(places.map(spectrum(x)), start.length), spectrum, x };
    });
  const fgn = (h: number) => pools.map(({ x }) => fgnSpectrum((2 * Math.PI) / x, h));
  const h = minimiseScalar((each) => deviance(fgn(each)), LEAST_LONG_H, MOST_H, 2e-3);
  const short = leastBy(SHORT_SHAPES.flatMap(fits), ({ cost }) => cost);
  // Short memory must not win by its detail alone, so long memory is also tried on top of that same shape.
  const both: Shape = {
    spectrum: (parameters) => withLongMemory(parameters, short.spectrum),
    starts: [-2, 0].map((hurst) => [hurst, ...short.x]),
  };
  const long = leastBy([scored(fgn(h), 1), ...[...LONG_SHAPES, both].flatMap(fits)], ({ cost }) => cost);
  return { white, short, long };
}
