import { significant } from '../../../../numeric/grid.ts';
import { sum } from '../../../../numeric/matrix.ts';
import { leastBy } from '../../../../numeric/minimise.ts';
import type { Random } from '../../../../numeric/random.ts';
import { optimiseArcs, type Arc, type HarmonicBand, type Solution } from './objective.ts';
import type { Step } from './schema.ts';

/** A fit ends with at most this many steps, so that it can still be edited by hand. */
const MOST_ARCS = 5;

/** Cells that double in width away from zero, where the autocorrelation is most sensitive, then stay even. */
function gridArcs(): Omit<Arc, 'probability'>[] {
  const edges = [0.0005, 0.0015, 0.003, 0.006, 0.01, 0.016, 0.025, 0.04, 0.06, 0.09, 0.13, 0.18];
  edges.push(0.23, 0.28, 0.335, 0.39, 0.445, 0.5);
  const all = [...edges.map((edge) => -edge).reverse(), ...edges];
  return all.slice(1).map((right, i) => ({ centre: (all[i] + right) / 2, width: right - all[i] }));
}

/** The frequency, in cycles a step, at which the autocorrelation oscillates most. */
function strongestCycle(target: Float64Array): number {
  const lags = target.length - 1;
  const level = sum(target.subarray(1)) / lags;
  let [best, strongest] = [0.5, -Infinity];
  for (let k = 2; k <= 4 * lags; k++) {
    const frequency = k / (8 * lags);
    let strength = 0;
    for (let s = 1; s <= lags; s++) strength += (target[s] - level) * Math.cos(2 * Math.PI * frequency * s);
    if (strength > strongest) [best, strongest] = [frequency, strength];
  }
  return best;
}

/** Starting densities on the grid: a slow walk, a drift, a cycle, and one at random. */
export function startingArcs(target: Float64Array, random: Random): Arc[][] {
  const cycle = { centre: strongestCycle(target), width: 0.002 };
  const grid = [...gridArcs(), cycle];
  const shapes: ((arc: (typeof grid)[number]) => number)[] = [
    ({ centre }) => (centre >= 0 ? 1.2 : 1) / (1 + (centre / 0.01) ** 2) + 1e-3,
    ({ centre }) => (centre > 0 ? 1 : 0.05) / (1 + (centre / 0.05) ** 2),
    (arc) => (arc === cycle ? 1 : 1e-3),
    () => random() ** 4 + 1e-3,
  ];
  return shapes.map((shape) => grid.map((arc) => ({ ...arc, probability: shape(arc) })));
}

/** Arcs centred on zero. By symmetry the search leaves them there, so the path wanders and never drifts. */
export const CENTRED_ARCS: Arc[] = [
  { centre: 0, width: 0.02, probability: 0.5 },
  { centre: 0, width: 0.15, probability: 0.4 },
  { centre: 0, width: 0.9, probability: 0.1 },
];

/** One arc with the probability, mean and variance of two. An arc of width w has the variance w² / 12. */
function merged(a: Arc, b: Arc): Arc {
  const probability = a.probability + b.probability;
  const share = b.probability / probability;
  const offset = b.centre - a.centre - Math.round(b.centre - a.centre);
  const squared = (1 - share) * a.width ** 2 + share * b.width ** 2 + 12 * share * (1 - share) * offset ** 2;
  return { probability, centre: a.centre + share * offset, width: Math.min(1, Math.sqrt(squared)) };
}

/** The arcs with one fewer: whichever merger or removal costs least. */
function oneFewer(bands: HarmonicBand[], target: Float64Array, arcs: Arc[]): Arc[] {
  const sorted = arcs.toSorted((a, b) => a.centre - b.centre);
  const options = sorted.flatMap((arc, i) => {
    const others = sorted.toSpliced(i, 1);
    const next = i % others.length;
    return [others, others.with(next, merged(arc, others[next]))];
  });
  return leastBy(options, (option) => optimiseArcs(bands, target, option, false, 0).error);
}

/** Merges a fit on the grid down to a few free arcs, and further while that costs next to nothing. */
export function mergeArcs(bands: HarmonicBand[], target: Float64Array, onGrid: Solution): Solution {
  let arcs = onGrid.arcs.toSorted((a, b) => b.probability - a.probability).slice(0, 16);
  arcs = arcs.filter(({ probability }) => probability > 1e-4);
  while (arcs.length > MOST_ARCS)
    arcs = optimiseArcs(bands, target, oneFewer(bands, target, arcs), true, 12).arcs;

  let best = optimiseArcs(bands, target, arcs, true, 120);
  const acceptable = 1.05 * best.error + 5e-4;
  while (best.arcs.length > 1) {
    const simpler = optimiseArcs(bands, target, oneFewer(bands, target, best.arcs), true, 80);
    if (simpler.error > acceptable) break;
    best = simpler;
  }
  return best;
}

/** Steps on [-0.5, 0.5) with short numbers. An arc that straddles the end becomes two. */
export function toSteps(arcs: Arc[]): Step[] {
  const steps = arcs.flatMap(({ centre, width, probability }) => {
    const decimals = Math.max(4, 2 - Math.floor(Math.log10(width)));
    const round = (edge: number) => Number(edge.toFixed(decimals)) + 0;
    const left = centre - width / 2 - Math.round(centre - width / 2);
    const spans = [
      [round(left), round(Math.min(left + width, 0.5))],
      [-0.5, round(left + width - 1)],
    ];
    return spans
      .filter(([from, to]) => to - from >= 2e-4)
      .map(([from, to]) => ({
        left: from,
        right: to,
        weight: significant((probability * (to - from)) / width, 5),
      }));
  });
  return steps.filter(({ weight }) => weight >= 1e-6).sort((a, b) => a.left - b.left);
}
