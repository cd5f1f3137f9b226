import { dot } from '../../../numeric/matrix.ts';
import { memo } from '../../../numeric/memo.ts';
import type { LagSums, Theory } from '../../theory.ts';

/** The ratio of each knot to the one before. A power law is then straight between knots to about 1e-4. */
const GROWTH = 1.015;
/** The autocovariance is taken to fade to nothing here, far beyond any scale that is drawn. */
const LAST_LAG = 1e9;

/**
 * The theory of an autocovariance `at` each lag that has a long tail, and is smooth after `rough` lags. The tail is
 * taken as straight between knots that lie ever further apart. Summing by parts twice then leaves one term of a lag
 * sum for each knot, instead of one for each lag.
 */
export function smoothTheory(mean: number, at: (lag: number) => number, rough = 0): Theory {
  let sums: LagSums | undefined;
  return {
    mean,
    variance: at(0),
    autocovariance: (lags) => Float64Array.from({ length: lags + 1 }, (_, lag) => at(lag)),
    get lagSums() {
      return (sums ??= knotSums(at, Math.max(rough, 128)));
    },
  };
}

/** A drag asks for the same frequencies in every frame. */
const sines = memo<Float64Array>(100);

function knotSums(at: (lag: number) => number, rough: number): LagSums {
  const knots = [0];
  for (let lag = 1; lag < LAST_LAG; lag = lag < rough ? lag + 1 : Math.ceil(lag * GROWTH)) knots.push(lag);
  // The change of slope at each knot, of a function that is 0 at lag 0 and from the last knot on.
  const bends = (values: number[]) => {
    const slope = (i: number) =>
      i < 0 || i + 1 >= knots.length ? 0 : (values[i + 1] - values[i]) / (knots[i + 1] - knots[i]);
    return Float64Array.from(knots, (_, i) => slope(i) - slope(i - 1));
  };
  const k = knots.map((lag, i) => (i === 0 || i === knots.length - 1 ? 0 : at(lag)));
  const [ofK, ofRatio] = [bends(k), bends(k.map((value, i) => value / (knots[i] || 1)))];
  return {
    powerSum(w) {
      let total = 0;
      for (let i = 0, power = w; power > 1e-18 && i < knots.length; power = w ** (knots[++i] + 1))
        total += ofK[i] * power;
      return total / (1 - w) ** 2;
    },
    sineSum(omega) {
      const atKnots = sines([omega, rough], () =>
        new Float64Array(knots).map((lag) => Math.sin(omega * lag)),
      );
      return -dot(ofRatio, atKnots) / (4 * Math.sin(omega / 2) ** 2);
    },
    triangleSum(n) {
      let total = 0;
      for (let i = 0; knots[i] < n; i++) {
        // The lags from this knot to the next are knot + j, for j below `width`.
        const [left, width] = [n - knots[i], Math.min(n, knots[i + 1]) - knots[i]];
        const slope = (k[i + 1] - k[i]) / (knots[i + 1] - knots[i]);
        const [once, twice] = [(width * (width - 1)) / 2, (width * (width - 1) * (2 * width - 1)) / 6];
        total += k[i] * (left * width - once) + slope * (left * once - twice);
      }
      return total;
    },
  };
}
