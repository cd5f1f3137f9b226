/**
 * The share of the work that exponential on-off sources lose at a finite buffer (Lu et al., section 4.1).
 *
 * The number of active sources looks the same backwards in time. So the buffer is full, given i active sources, with
 * the chance T(i) that a backlog which starts empty with i active sources fills the buffer before it is empty again:
 *
 *   lost in a unit of time = Σ P(i) (i - c) T(i),  over the i above the capacity c
 *
 * The usual solution by eigenvectors subtracts huge terms, and keeps no digit of a tiny loss. Here T is found for a
 * thin layer of the buffer, which is then doubled until it is the whole. Doubling only adds and multiplies chances.
 * Inside, time is in mean on times and rates are in peak rates.
 */
import { Matrix } from 'ml-matrix';
import type { OnOffFluid } from '../../models/structure.ts';
import { timeBeforeStop } from '../../numeric/chain.ts';
import { sum } from '../../numeric/matrix.ts';
import { binomialMass } from '../../numeric/special.ts';
import { fluidModes } from './fluid.ts';

/** The work grows as the cube of the sources, and a chart of this many takes seconds. */
export const MOST_FINITE_SOURCES = 150;
/** A backlog that moves slower than this, in peak rates, stands still. */
const STILL = 1e-9;
/** The first layer's error falls fourfold with each doubling, and after so many is about 1e-7 of the loss. */
const FEWEST_DOUBLINGS = 12;

/** The sources in the units of the sums. `overloads` has each number of active sources that exceeds the capacity. */
function scaled({ sources, peak, base, meanOn, meanOff }: OnOffFluid, capacity: number) {
  const [turnOn, c] = [meanOn / meanOff, (capacity - base) / peak];
  const activity = turnOn / (1 + turnOn);
  const counts = Array.from({ length: sources + 1 }, (_, active) => active);
  const mean = sources * activity + base / peak;
  const overloads = counts.filter((active) => active - c > STILL);
  const underloads = counts.filter((active) => c - active > STILL);
  return {
    turnOn,
    c,
    activity,
    mean,
    overloads,
    underloads,
    /** The share of the work that is lost, if the buffer is full with this chance in each overload. */
    lostIf: (full: (index: number) => number) =>
      sum(overloads.map((active, i) => binomialMass(active, sources, activity) * (active - c) * full(i))) /
      mean,
    /** The slowest decay of an endless buffer's tail; not above 0 if the link is overloaded. */
    decay: ((1 + turnOn) * (1 - (sources * activity) / c)) / (1 - c / sources),
  };
}

/** From the state in which a backlog enters a layer (rows) to that in which it leaves (columns). */
interface Layer {
  /** It enters at the bottom, and leaves at the top or at the bottom. */
  up: Matrix;
  backDown: Matrix;
  /** It enters at the top, and leaves at the bottom or at the top. */
  down: Matrix;
  backUp: Matrix;
}

/** Two such layers, one on the other. */
function doubled({ up, backDown, down, backUp }: Layer): Layer {
  const outBelow = backDown.mmul(down);
  const leaves = outBelow.sum('row').map((below, i) => below + sum(up.getRow(i)));
  // How often the backlog rises through the middle, in each state, before it leaves both layers.
  const rises = timeBeforeStop(backDown.mmul(backUp).to2DArray(), leaves);
  const [fromBelow, fromAbove] = [up, down.mmul(backUp)].map((first) => first.mmul(rises));
  const layer = {
    up: fromBelow.mmul(up),
    backDown: fromBelow.mmul(outBelow).add(backDown),
    down: fromAbove.mmul(outBelow).add(down.mmul(down)),
    backUp: fromAbove.mmul(up).add(backUp),
  };
  // Each doubling would double the rounding error in the chance of leaving at all, which is 1.
  for (const [through, back] of [
    [layer.up, layer.backDown],
    [layer.down, layer.backUp],
  ]) {
    const totals = through.sum('row').map((chance, i) => chance + sum(back.getRow(i)));
    through.divColumnVector(totals);
    back.divColumnVector(totals);
  }
  return layer;
}

/** How often the state moves to each other one, for each unit that the backlog moves. A still state is passed through. */
function movesPerUnit(states: number[], sources: number, turnOn: number, c: number): number[][] {
  const rate = (from: number, to: number) =>
    to === from + 1 ? (sources - from) * turnOn : to === from - 1 ? from : 0;
  const still = Math.round(c);
  const onward = (to: number) =>
    Math.abs(still - c) > STILL ? 0 : rate(still, to) / (still + (sources - still) * turnOn);
  return states.map((from) =>
    states.map((to) =>
      to === from ? 0 : (rate(from, to) + rate(from, still) * onward(to)) / Math.abs(from - c),
    ),
  );
}

/**
 * At any load. Fluid with no buffer loses all that exceeds the capacity.
 *
 * @example finiteFluidLoss({ sources: 1, peak: 2, base: 0, meanOn: 1, meanOff: 1, cell: 0 }, 1, 1) // 0.25
 */
export function finiteFluidLoss(fluid: OnOffFluid, capacity: number, buffer: number): number {
  const { turnOn, c, overloads, underloads, decay, lostIf } = scaled(fluid, capacity);
  const bound = fluidLossBound(fluid, capacity, buffer);
  if (bound === 0 || buffer === 0 || underloads.length === 0) return bound;
  const size = buffer / (fluid.peak * fluid.meanOn);
  const moves = movesPerUnit([...overloads, ...underloads], fluid.sources, turnOn, c);
  const doublings = Math.ceil(
    Math.max(
      // In the first layer the state moves about once at most, which keeps its chances positive.
      Math.log2(size * Math.max(...moves.map(sum))),
      FEWEST_DOUBLINGS + 1.5 * Math.log2(Math.max(1, decay * size)),
    ),
  );
  // By the trapezoidal rule, a layer of thickness h with the moves G is left by 2 (I - h G / 2)^-1 - I.
  const half = size / 2 ** (doublings + 1);
  const exits = timeBeforeStop(
    moves.map((row) => row.map((rate) => rate * half)),
    moves.map(() => 1),
  )
    .mul(2)
    .sub(Matrix.eye(moves.length));
  const [rising, last] = [overloads.length, moves.length - 1];
  let layer: Layer = {
    up: exits.subMatrix(0, rising - 1, 0, rising - 1),
    backDown: exits.subMatrix(0, rising - 1, rising, last),
    down: exits.subMatrix(rising, last, rising, last),
    backUp: exits.subMatrix(rising, last, 0, rising - 1),
  };
  for (let i = 0; i < doublings; i++) layer = doubled(layer);
  const full = layer.up.sum('row');
  return lostIf((i) => full[i]);
}

/** The factor γ by which each further active source raises the chance of a large backlog. */
const boostOf = (sources: number, { decay, c, turnOn }: ReturnType<typeof scaled>) =>
  1 + (decay * c) / (sources * turnOn);

/**
 * No finite buffer B loses more than this. With θ the tail's decay, γ^i exp(θ · backlog) keeps its mean while the
 * buffer is not empty, and the buffer can fill only with at least m = floor(c) + 1 sources active. So
 *
 *   T(i) ≤ min(1, γ^(i - m) exp(-θ B))
 *
 * An overloaded link has no such θ, and gets the loss with no buffer.
 */
export function fluidLossBound(fluid: OnOffFluid, capacity: number, buffer: number): number {
  const link = scaled(fluid, capacity);
  if (!(link.decay > 0) || link.underloads.length === 0) return link.lostIf(() => 1);
  const fall = (link.decay * buffer) / (fluid.peak * fluid.meanOn);
  const rise = Math.log(boostOf(fluid.sources, link));
  return link.lostIf((further) => Math.min(1, Math.exp(further * rise - fall)));
}

/**
 * What the loss approaches as the buffer B grows. With W exp(-θ x) the slowest term of an endless buffer's tail,
 *
 *   lost in a unit of time = (W / E[γ^i])² E[(i - c) γ^(2i)] exp(-θ B)
 *
 * NaN for a link that is loaded to 100% or more, whose loss does not fall exponentially.
 */
export function fluidLossAsymptote(fluid: OnOffFluid, capacity: number, buffer: number): number {
  const link = scaled(fluid, capacity);
  const { activity, c, mean, decay, overloads, underloads } = link;
  if (overloads.length === 0) return 0;
  if (!(decay > STILL) || underloads.length === 0) return NaN;
  const [slowest] = fluidModes(fluid, capacity, 1);
  const boost = boostOf(fluid.sources, link);
  const [once, twice] = [boost, boost ** 2].map((factor) => 1 - activity + activity * factor);
  const drift = (fluid.sources * activity * boost ** 2) / twice - c;
  const log = 2 * Math.log(slowest.weight) + fluid.sources * Math.log(twice / once ** 2);
  return (Math.exp(log - slowest.decay * buffer) * drift) / mean;
}
