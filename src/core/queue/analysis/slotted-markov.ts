/** The backlog of the slotted queue with Markov-modulated input (Lu et al., section 3.4). */
import { inverse, Matrix } from 'ml-matrix';
import type { Modulated } from '../../models/structure.ts';
import { addProduct, flat, rowsOf, type Flat } from '../../numeric/markov-arrivals.ts';
import { stationaryDistribution, sum } from '../../numeric/matrix.ts';

/** Multiplications for one sweep of the iteration, which sets how fine the levels can be. */
const SWEEP_BUDGET = 1.5e6;
/** Multiplications for all sweeps, after which the chain is called too slow. */
const BUDGET = 4e8;
/** Multiplications for following the distribution level by level; higher thresholds get NaN. */
const TAIL_BUDGET = 1e8;

interface Walk {
  /** The work in one level. */
  unit: number;
  exact: boolean;
  /** falls[k] and rises[k] hold the moves that go k levels down and up; no change is falls[0]. */
  falls: Flat[];
  rises: Flat[];
}

/** On a lattice that holds every change exactly, if one is small enough; else each is shared by two levels. */
function walkOf({ states, outcomes, exact }: Modulated, capacity: number): Walk {
  const changes = outcomes.map(({ value }) => value - capacity);
  const [down, up] = [-Math.min(0, ...changes), Math.max(0, ...changes)];
  const finest = Math.max(Math.sqrt((2 * down * up * states ** 3) / SWEEP_BUDGET), (down + up) / 2000);
  const isWhole = (x: number) => Math.abs(x - Math.round(x)) < 1e-9;
  // The greatest common divisor of the changes, by Euclid's algorithm.
  let lattice = changes.reduce((a, b) => {
    for (b = Math.abs(b); b > 1e-9 * capacity;) [a, b] = [b, Math.abs(a - b * Math.round(a / b))];
    return a;
  }, 0);
  if (!(lattice >= finest && changes.every((change) => isWhole(change / lattice)))) lattice = 0;
  const unit = lattice || Math.max(finest, (down + up) / 400);
  const levels = (span: number) =>
    Array.from({ length: Math.floor(span / unit) + 2 }, (): Flat => new Float64Array(states ** 2));
  const [falls, rises] = [levels(down), levels(up)];
  outcomes.forEach(({ moves }, i) => {
    const place = lattice ? Math.round(changes[i] / unit) : changes[i] / unit;
    const below = Math.floor(place);
    for (const [level, share] of [
      [below, 1 - (place - below)],
      [below + 1, place - below],
    ]) {
      const kernel = level > 0 ? rises[level] : falls[-level];
      if (share > 0) moves.forEach((p, move) => (kernel[move] += share * p));
    }
  });
  return { unit, exact: exact && lattice > 0, falls, rises };
}

/**
 * The Wiener-Hopf factors of the walk, by Grassmann and Jain's iteration in matrix form. descents[k] is the chance
 * of first coming back to the start's level or below it at k levels down; visits[k] counts the visits to k levels
 * up before that.
 */
function factorise({ falls, rises }: Walk, m: number): { visits: Flat[]; back: Flat } | null {
  const visits = rises.map((kernel) => kernel.slice());
  const descents = falls.map((kernel) => kernel.slice());
  const cost = 2 * falls.length * rises.length * m ** 3 + 2000;
  for (let spent = 0; spent < BUDGET; spent += cost) {
    const stay = flat(inverse(Matrix.eye(m).sub(rowsOf(descents[0], m))).to2DArray());
    for (let k = rises.length - 1; k >= 1; k--) {
      const reach = rises[k].slice();
      for (let j = 1; j < falls.length && k + j < rises.length; j++)
        addProduct(reach, visits[k + j], descents[j], m);
      addProduct(visits[k].fill(0), reach, stay, m);
    }
    const back = new Float64Array(m * m);
    const before = descents.map((kernel) => kernel.slice());
    for (let k = falls.length - 1; k >= 0; k--) {
      descents[k].set(falls[k]);
      for (let j = 1; j < rises.length && k + j < falls.length; j++)
        addProduct(descents[k], visits[j], descents[k + j], m);
      descents[k].forEach((p, move) => (back[move] += p));
    }
    // A stable walk is sure to come back. Saying so at each sweep removes the slowest part of the error.
    const totals = rowsOf(back, m).map(sum);
    let change = 0;
    descents.forEach((kernel, k) =>
      kernel.forEach((p, move) => {
        const total = totals[Math.floor(move / m)];
        kernel[move] = total > 0 ? p / total : 0;
        change += Math.abs(kernel[move] - before[k][move]);
      }),
    );
    if (change < 1e-11 && totals.every((total) => Math.abs(total - 1) < 1e-8)) return { visits, back };
  }
  return null;
}

/**
 * The stationary backlog of an endless buffer, for a capacity per slot above the mean and rising thresholds. The
 * backlog is a random walk that is held at 0, so the row p[n] of its chances at level n, by state, satisfies
 *
 *   p[n] = Σ over k ≥ 1 of p[n - k] · visits[k]
 *
 * with the visits that `factorise` gives. Null if the chain is too large or too slow to solve.
 */
export function modulatedBacklog(input: Modulated, capacity: number, thresholds: number[]) {
  const m = input.states;
  const walk = walkOf(input, capacity);
  const factors = factorise(walk, m);
  if (!factors) return null;
  const { visits, back } = factors;
  const [all, weighted] = [new Float64Array(m * m), new Float64Array(m * m)];
  visits.forEach((kernel, k) =>
    kernel.forEach((count, move) => {
      all[move] += count;
      weighted[move] += k * count;
    }),
  );
  const ladder = inverse(Matrix.eye(m).sub(rowsOf(all, m)));
  const mass = ladder.sum('row');
  const start = stationaryDistribution(rowsOf(back, m));
  const total = sum(start.map((share, i) => share * mass[i]));
  const empty = start.map((share) => share / total);
  const mean = Matrix.rowVector(empty)
    .mmul(ladder)
    .mmul(new Matrix(rowsOf(weighted, m)))
    .mmul(Matrix.columnVector(mass))
    .get(0, 0);

  // beyond[k] is the mass that is reached by a step of more than k levels, from each state.
  const beyond = visits.map(() => new Float64Array(m));
  for (let k = visits.length - 2; k >= 0; k--) {
    beyond[k].set(beyond[k + 1]);
    visits[k + 1].forEach((count, move) => (beyond[k][Math.floor(move / m)] += count * mass[move % m]));
  }
  const span = visits.length;
  const recent = visits.map(() => new Float64Array(m));
  recent[0].set(empty);
  let level = 0;
  let last = 1;
  const above = thresholds.map((threshold) => {
    const wanted = Math.floor(threshold / walk.unit + 1e-9);
    if (last < 1e-14 || wanted * span * m * m > TAIL_BUDGET) return NaN;
    while (level < wanted) {
      const next = recent[++level % span].fill(0);
      for (let k = 1; k < span && k <= level; k++) {
        const from = recent[(level - k) % span];
        for (let i = 0; i < m; i++) for (let j = 0; j < m; j++) next[j] += from[i] * visits[k][i * m + j];
      }
    }
    last = 0;
    for (let k = 0; k < span && k <= level; k++)
      for (let i = 0; i < m; i++) last += recent[(level - k) % span][i] * beyond[k][i];
    return last;
  });
  return { exact: walk.exact, mean: mean * walk.unit, busy: 1 - 1 / total, above };
}
