import { memo } from '../../../../numeric/memo.ts';
import { cumulative } from '../../../../numeric/random.ts';
import { marginalMoments, type Marginal } from '../../../engines/marginal/marginal.ts';

/**
 * The harmonics left out matter only for narrow steps, and most when one rare value holds all the variance. The
 * autocorrelation is then off by up to 0.003 with steps 0.001 wide, and by up to 0.17 with steps 0.0001 wide.
 */
export const HARMONICS = 4096;

/**
 * A whole-number cell this narrow is taken as its exact staircase; a wider one as the ramp through it. That
 * moves the autocorrelation by up to 0.02, when one cell of nine values is the whole marginal.
 */
const WIDEST_STAIRCASE = 8;

/**
 * The share of the variance in each harmonic of the distortion D (the stitching, then the inverse marginal),
 * for harmonic v at index v - 1: 2 Re(D~)^2 / variance and 2 Im(D~)^2 / variance.
 */
export interface Harmonics {
  even: Float64Array;
  odd: Float64Array;
}

/** A linear piece from (from, start) to (to, end). */
type Piece = [from: number, to: number, start: number, end: number];

/** The inverse marginal, in standard deviations from the mean. */
function quantilePieces(marginal: Marginal): Piece[] {
  const { mean, variance } = marginalMoments(marginal);
  const standard = (x: number) => (x - mean) / Math.sqrt(variance);
  const ends = cumulative(marginal.cells.map(([, , weight]) => weight));
  return marginal.cells.flatMap(([left, right], i): Piece[] => {
    const [from, to] = [i > 0 ? ends[i - 1] : 0, ends[i]];
    if (!marginal.whole) return [[from, to, standard(left), standard(right)]];
    const stairs = right - left + 1;
    if (stairs > WIDEST_STAIRCASE) {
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
 * The Fourier coefficients of a piecewise linear function are sums over its corners: with s = 2 pi i v,
 * each adds (jump / s + change of slope / s^2) exp(-s x).
 */
function computeHarmonics(marginal: Marginal, stitching: number, count: number): Harmonics {
  const corners = new Map<number, { jump: number; bend: number }>();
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
  for (const [from, to, start, end] of quantilePieces(marginal)) {
    if (stitching > 0) addPiece(stitching * from, stitching * to, start, end);
    if (stitching < 1) addPiece(1 - (1 - stitching) * to, 1 - (1 - stitching) * from, end, start);
  }

  const [jumpCos, jumpSin, bendCos, bendSin] = [0, 0, 0, 0].map(() => new Float64Array(count));
  for (const [x, { jump, bend }] of corners) {
    const [stepCos, stepSin] = [Math.cos(2 * Math.PI * x), Math.sin(2 * Math.PI * x)];
    for (let i = 0, cos = stepCos, sin = stepSin; i < count; i++) {
      jumpCos[i] += jump * cos;
      jumpSin[i] += jump * sin;
      bendCos[i] += bend * cos;
      bendSin[i] += bend * sin;
      const next = cos * stepCos - sin * stepSin;
      sin = sin * stepCos + cos * stepSin;
      cos = next;
    }
  }
  const omega = (i: number) => 2 * Math.PI * (i + 1);
  return {
    even: jumpSin.map((jump, i) => 2 * (jump / omega(i) + bendCos[i] / omega(i) ** 2) ** 2),
    odd: jumpCos.map((jump, i) => 2 * (jump / omega(i) - bendSin[i] / omega(i) ** 2) ** 2),
  };
}

// Dragging a step changes neither the marginal nor the stitching.
const recent = memo<Harmonics>(16);

/** The first `count` harmonics of the function that turns the place of the walk into a value. */
export function distortionHarmonics(marginal: Marginal, stitching: number, count = HARMONICS): Harmonics {
  return recent([stitching, count, marginal.whole, marginal.cells], () =>
    computeHarmonics(marginal, stitching, count),
  );
}
