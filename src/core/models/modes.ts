import type { LagSums, Theory } from './theory.ts';

/** |z^n| is at most exp(-n (1 - |z|²) / 2), and exp(-74 / 2) is below the rounding error of a double. */
const VANISHED = 74;

/**
 * An autocovariance that is a sum of damped waves: k(s) = Σ weight Re(z^s) for lags s >= 1. Each mode z = real + i
 * imaginary lies inside the unit circle. An AR(1) process has one real mode, its correlation at lag 1.
 */
export interface Modes {
  weight: number[];
  real: number[];
  imaginary: number[];
}

/**
 * The theory of a sequence with these modes. Each is a geometric series, so every lag sum has a closed form, such as
 *
 *   Σ Re(z^s) w^s = Re(z w / (1 - z w))
 *
 * @example modalTheory(0, 4, { weight: [4], real: [0.5], imaginary: [0] }).autocovariance(2)[2] // 1
 */
export function modalTheory(mean: number, variance: number, modes: Modes): Theory {
  return {
    mean,
    variance,
    autocovariance: (lags) => autocovariance(variance, modes, lags),
    lagSums: lagSums(modes),
  };
}

function autocovariance(variance: number, { weight, real, imaginary }: Modes, lags: number): Float64Array {
  const k = new Float64Array(lags + 1);
  k[0] = variance;
  const negligible = 1e-14 * variance;
  for (let j = 0; j < weight.length; j++) {
    const a = real[j];
    const b = imaginary[j];
    let x = weight[j] * a;
    let y = weight[j] * b;
    for (let s = 1; s <= lags && Math.abs(x) + Math.abs(y) > negligible; s++) {
      k[s] += x;
      const next = x * a - y * b;
      y = x * b + y * a;
      x = next;
    }
  }
  return k;
}

function lagSums({ weight, real, imaginary }: Modes): LagSums {
  return {
    powerSum(w) {
      let total = 0;
      for (let j = 0; j < weight.length; j++) {
        const x = w * real[j];
        const y = w * imaginary[j];
        total += (weight[j] * (x * (1 - x) - y * y)) / ((1 - x) * (1 - x) + y * y);
      }
      return total;
    },
    // The sum is -arg((1 - z e)(1 - conj(z) e)) / 2, with e = exp(i omega).
    sineSum(omega) {
      const [cos, sin, cos2, sin2] = [
        Math.cos(omega),
        Math.sin(omega),
        Math.cos(2 * omega),
        Math.sin(2 * omega),
      ];
      let total = 0;
      for (let j = 0; j < weight.length; j++) {
        const twice = 2 * real[j];
        const squared = real[j] * real[j] + imaginary[j] * imaginary[j];
        total += weight[j] * Math.atan2(twice * sin - squared * sin2, 1 - twice * cos + squared * cos2);
      }
      return total / 2;
    },
    triangleSum(n) {
      let total = 0;
      for (let j = 0; j < weight.length; j++) total += weight[j] * modeTriangleSum(real[j], imaginary[j], n);
      return total;
    },
  };
}

/**
 * Re of the sum of (n - s) z^s over 0 < s < n, by doubling the length. The closed form divides by
 * (1 - z)^2 and cancels when z is near 1, which narrow innovations give.
 */
function modeTriangleSum(a: number, b: number, n: number): number {
  // Once z^n has vanished nothing cancels, and the sum is n r - r / (1 - z) with r = z / (1 - z).
  if (n * (1 - a * a - b * b) > VANISHED) {
    const distance = (1 - a) * (1 - a) + b * b;
    const real = (a * (1 - a) - b * b) / distance;
    return n * real - (real * (1 - a) - (b * b) / distance) / distance;
  }
  // For a length m: p = z^m, g = the sum of z^s and t = the sum of (m - s) z^s, both over 0 <= s < m.
  let [pr, pi, gr, gi, tr, ti, m] = [a, b, 1, 0, 1, 0, 1];
  for (let bit = 30 - Math.clz32(n); bit >= 0; bit--) {
    const nextT = tr + m * gr + pr * tr - pi * ti;
    ti += m * gi + pr * ti + pi * tr;
    tr = nextT;
    const nextG = gr + pr * gr - pi * gi;
    gi += pr * gi + pi * gr;
    gr = nextG;
    const nextP = pr * pr - pi * pi;
    pi *= 2 * pr;
    pr = nextP;
    m *= 2;
    if ((n >> bit) & 1) {
      tr += gr += pr;
      ti += gi += pi;
      const turned = pr * a - pi * b;
      pi = pr * b + pi * a;
      pr = turned;
      m++;
    }
  }
  return tr - n;
}
