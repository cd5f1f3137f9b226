import { cumulative } from '../../../../numeric/random.ts';
import { marginalMoments, type Marginal } from '../../../engines/marginal/marginal.ts';

/**
 * A whole-number cell is a staircase. The ramp through it has far fewer corners, and differs by a sawtooth whose
 * variance is 1/12. The ramp serves where that is under this share of the marginal's variance.
 */
const NEGLIGIBLE_STAIRS = 2e-5;
/** Or where the cell holds more values than this, so that the sawtooth is under 1/4000 of its own variance. */
const WIDEST_STAIRCASE = 64;

/**
 * The Fourier coefficients D~ of the distortion D (the stitching, then the inverse marginal), for harmonic v at index
 * v - 1. Harmonic v holds 2 |D~|² of the variance.
 */
export interface Coefficients {
  real: Float64Array;
  imaginary: Float64Array;
}

/** The changes of value and of slope at one point. */
interface Corner {
  jump: number;
  bend: number;
}

/** A linear piece from (from, start) to (to, end). */
type Piece = [from: number, to: number, start: number, end: number];

/** The inverse marginal, in some `unit` from its mean. */
function quantilePieces(marginal: Marginal, unit: number): Piece[] {
  const { mean } = marginalMoments(marginal);
  const standard = (x: number) => (x - mean) / unit;
  const ends = cumulative(marginal.cells.map(([, , weight]) => weight));
  return marginal.cells.flatMap(([left, right], i): Piece[] => {
    const [from, to] = [i > 0 ? ends[i - 1] : 0, ends[i]];
    if (!marginal.whole) return [[from, to, standard(left), standard(right)]];
    const stairs = right - left + 1;
    if (stairs > WIDEST_STAIRCASE || (to - from) / 12 < NEGLIGIBLE_STAIRS * unit * unit) {
      const half = Math.sqrt(stairs * stairs - 1) / 2;
      return [[from, to, standard((left + right) / 2 - half), standard((left + right) / 2 + half)]];
    }
    const at = (stair: number) => from + ((to - from) * stair) / stairs;
    return Array.from({ length: stairs }, (_, k) => [
      at(k),
      at(k + 1),
      standard(left + k),
      standard(left + k),
    ]);
  });
}

/**
 * The first `count` coefficients, in some `unit` such as the standard deviation. Those of a piecewise linear function
 * are sums over its corners: with s = 2π i v, each adds (jump / s + change of slope / s²) exp(-s x).
 */
export function distortionCoefficients(
  marginal: Marginal,
  stitching: number,
  unit: number,
  count: number,
): Coefficients {
  const corners = new Map<number, Corner>();
  const addCorner = (x: number, jump: number, bend: number) => {
    const corner = corners.get(x) ?? { jump: 0, bend: 0 };
    corners.set(x, { jump: corner.jump + jump, bend: corner.bend + bend });
  };
  const addPiece = (...[from, to, start, end]: Piece) => {
    // The walk hardly ever meets a piece this short twice, and its height or slope could swamp the sums.
    if (to - from < 1e-10) return;
    const slope = (end - start) / (to - from);
    addCorner(from, start, slope);
    addCorner(to, -end, -slope);
  };
  for (const [from, to, start, end] of quantilePieces(marginal, unit)) {
    if (stitching > 0) addPiece(stitching * from, stitching * to, start, end);
    if (stitching < 1) addPiece(1 - (1 - stitching) * to, 1 - (1 - stitching) * from, end, start);
  }

  return cornerSums(corners, count);
}

/** Each corner's angle is turned on from harmonic to harmonic. The corners are the inner loop, so no turn waits for another. */
function cornerSums(corners: Map<number, Corner>, count: number): Coefficients {
  const { size } = corners;
  const [jumps, bends, stepCos, stepSin] = [0, 0, 0, 0].map(() => new Float64Array(size));
  let next = 0;
  corners.forEach(({ jump, bend }, x) => {
    jumps[next] = jump;
    bends[next] = bend;
    stepCos[next] = Math.cos(2 * Math.PI * x);
    stepSin[next++] = Math.sin(2 * Math.PI * x);
  });
  const [cosines, sines] = [stepCos.slice(), stepSin.slice()];
  const [real, imaginary] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < count; i++) {
    let jumpCos = 0;
    let jumpSin = 0;
    let bendCos = 0;
    let bendSin = 0;
    for (let j = 0; j < size; j++) {
      const cos = cosines[j];
      const sin = sines[j];
      jumpCos += jumps[j] * cos;
      jumpSin += jumps[j] * sin;
      bendCos += bends[j] * cos;
      bendSin += bends[j] * sin;
      cosines[j] = cos * stepCos[j] - sin * stepSin[j];
      sines[j] = sin * stepCos[j] + cos * stepSin[j];
    }
    const omega = 2 * Math.PI * (i + 1);
    real[i] = -jumpSin / omega - bendCos / omega ** 2;
    imaginary[i] = bendSin / omega ** 2 - jumpCos / omega;
  }
  return { real, imaginary };
}
