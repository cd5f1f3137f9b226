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
    autocovariance(lags) {
      const k = new Float64Array(lags + 1);
      for (let lag = 0; lag <= lags; lag++) k[lag] = at(lag);
      return k;
    },
    get lagSums() {
      return (sums ??= knotSums(at, Math.max(rough, 128)));
    },
  };
}

/** A drag asks for the same frequencies and holding times in every frame. */
const sines = memo<Float64Array>(200);
const powers = memo<Float64Array>(100);

/** w^(knot + 1), for as long as that counts. */
function powersAt(knots: number[], w: number): Float64Array {
  const kept = [];
  for (let power = w; power > 1e-18 && kept.length < knots.length; power = w ** (knots[kept.length] + 1))
    kept.push(power);
  return Float64Array.from(kept);
}

function knotSums(at: (lag: number) => number, rough: number): LagSums {
  const knots = [0];
  for (let lag = 1; lag < LAST_LAG; lag = lag < rough ? lag + 1 : Math.ceil(lag * GROWTH)) knots.push(lag);
  // The change of slope at each knot, of a function that is 0 at lag 0 and from the last knot on.
  const bends = (values: number[]) => {
    const changes = new Float64Array(knots.length);
    for (let i = 0, before = 0; i < knots.length; i++) {
      const slope = i + 1 < knots.length ? (values[i + 1] - values[i]) / (knots[i + 1] - knots[i]) : 0;
      changes[i] = slope - before;
      before = slope;
    }
    return changes;
  };
  const k = knots.map((lag, i) => (i === 0 || i === knots.length - 1 ? 0 : at(lag)));
  const [ofK, ofRatio] = [bends(k), bends(k.map((value, i) => value / (knots[i] || 1)))];
  return {
    powerSum(w) {
      const atKnots = powers([w, rough], () => powersAt(knots, w));
      return dot(atKnots, ofK) / (1 - w) ** 2;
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
