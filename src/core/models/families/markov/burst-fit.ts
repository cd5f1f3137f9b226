/**
 * A two-state source with a trace's burst and silence figures, as Sole et al. propose at the end of section 4.
 *
 * The figures are not the source's parameters: a chance long gap splits a stay in the busy state, and a chance run of
 * short ones makes a burst in the quiet state. So they only start a search, in which each trial source is simulated
 * and cut into bursts by the same rule as the trace.
 */
import { formatList, formatNumber, formatPercent } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import type { Progress } from '../../../base/progress.ts';
import { Segmenter, slotFeeder, type BurstRule } from '../../../measure/burstiness/segmenter.ts';
import type { Measured } from '../../../measure/measures.ts';
import { clamp, logistic } from '../../../numeric/bounds.ts';
import { twoStateMoves } from '../../../numeric/matrix.ts';
import { noisyLeastSquares } from '../../../numeric/noisy-least-squares.ts';
import { exponential, randomStream, type Random } from '../../../numeric/random.ts';
import { fitted } from '../../define-family.ts';
import { batchLaw, type BatchLaw } from '../../engines/chains/laws.ts';
import type { FitOptions } from '../../family.ts';
import { burstsToFit } from '../../fit-data.ts';

/** The figures to match: the mean lengths of a burst and a silence, and their mean intensities. */
const FIGURES = ['L', 'I', 'Aa', 'As'] as const;
const FIGURE_NAMES = ['length of a burst', 'length of a silence', 'rate in a burst', 'rate in a silence'];

/** A trial has three times the trace's bursts, so that its noise adds little, but within these limits. */
const TRIAL = { fewestBursts: 1000, mostBursts: 8000, mostSteps: 200_000 };
/** A figure that is further than this share from the trace's earns a warning. */
const ROUGH = 0.1;
/** Nearly empty silences are compared as if they held this share of the mean, so that 0 has a logarithm. */
const QUIET_FLOOR = 0.01;

/** The busy state comes first. */
interface Source {
  law: BatchLaw;
  states: { chance: number; size: number }[];
  moves: number[][];
}

/** The batches that give a slot this mean: single cells in a stream of them, and otherwise a count like the law's. */
function batchWith(mean: number, law: BatchLaw, cellStream: boolean) {
  if (cellStream) return { chance: mean, size: 1 };
  if (law === 'fixed' || law === 'exponential') return { chance: 1, size: mean };
  const chance = law === 'poisson' ? -Math.expm1(-mean) : mean / (1 + mean);
  return { chance, size: Math.max(1, mean / chance) };
}

/** The failures before the first success. */
const failures = (chance: number, random: Random) => Math.floor(exponential(random) / -Math.log1p(-chance));

/** The figures of a simulated path; NaN if it has no bursts. Empty slots are skipped, so a sparse source costs little. */
function trialFigures(
  { law, states, moves }: Source,
  rule: BurstRule,
  whole: boolean,
  bursts: number,
  seed: number,
) {
  const [inBursts, inSilences] = [0, 1].map(() => ({ count: 0, length: 0, intensity: 0 }));
  const segmenter = new Segmenter(rule, ({ burst, length, cells }) => {
    const totals = burst ? inBursts : inSilences;
    totals.count++;
    totals.length += length;
    totals.intensity += cells / length;
  });
  const feed = slotFeeder(segmenter, whole);
  // Every trial has the same stays in units of their mean, which takes much of the noise out of a difference.
  const [stays, cells] = [randomStream(seed, 'stays'), randomStream(seed, 'cells')];
  const sizes = states.map(({ size }) => batchLaw(law, 1, size).draw(cells));
  let [empty, steps] = [0, 0];
  for (let state = 1; inBursts.count < bursts && steps++ < TRIAL.mostSteps; state ^= 1) {
    const { chance } = states[state];
    let left = 1 + failures(moves[state][state ^ 1], stays);
    for (; steps < TRIAL.mostSteps; steps++) {
      const skipped = chance === 1 ? 0 : failures(chance, cells);
      if (skipped >= left) break;
      feed(empty + skipped, sizes[state]());
      empty = 0;
      left -= skipped + 1;
    }
    empty += left;
  }
  const both = [inBursts, inSilences];
  return [
    ...both.map(({ length, count }) => length / count),
    ...both.map(({ intensity, count }) => intensity / count),
  ];
}

/** One candidate for each law of batches that suits the values, the closest first. Each has the trace's mean exactly. */
export function fitToBursts(target: Measured, { cuts, seed }: FitOptions, progress: Progress) {
  const { bursts, rule, cellStream } = burstsToFit(target, cuts);
  const { mean, whole } = target;
  const wanted = FIGURES.map((name) => bursts.figures[name].mean);
  const [L, I, , As] = wanted;
  const trialBursts = clamp(3 * bursts.couples, TRIAL.fewestBursts, TRIAL.mostBursts);

  /** From the logarithms of the two stays less one slot, and the log odds of the quiet intensity over the mean. */
  const sourceAt = ([busyStay, quietStay, quietShare]: number[], law: BatchLaw): Source => {
    const stays = [busyStay, quietStay].map((log) => 1 + Math.exp(log));
    const quiet = mean * logistic(quietShare);
    const busy = mean + ((mean - quiet) * stays[1]) / stays[0];
    // A slot holds one cell at most, so beyond that the busy state must last longer instead.
    const capped = cellStream && busy > 1;
    if (capped) stays[0] = ((mean - quiet) * stays[1]) / (1 - mean);
    return {
      law,
      states: [capped ? 1 : busy, quiet].map((each) => batchWith(each, law, cellStream)),
      moves: twoStateMoves(1 / stays[0], 1 / stays[1]),
    };
  };
  const share = clamp(As / mean, QUIET_FLOOR, 1 - QUIET_FLOOR);
  const start = [Math.log(L), Math.log(I), Math.log(share / (1 - share))];
  const floors = [0, 0, 0, QUIET_FLOOR * mean];

  const laws: BatchLaw[] = cellStream
    ? ['fixed']
    : whole
      ? ['poisson', 'geometric']
      : ['fixed', 'exponential'];
  const found = laws.map((law, i) => {
    progress(i / laws.length);
    const missesAt = (x: number[]) =>
      trialFigures(sourceAt(x, law), rule, whole, trialBursts, seed).map((figure, j) =>
        Math.log((figure + floors[j]) / (wanted[j] + floors[j])),
      );
    return { law, ...noisyLeastSquares(missesAt, start, 1 / Math.sqrt(trialBursts)) };
  });
  const usable = found.filter(({ cost }) => cost < Infinity).sort((a, b) => a.cost - b.cost);
  if (usable.length === 0)
    throw new InputError(
      "A two-state source with the trace's figures gives no bursts by the same rule. Choose a longer slot, or another rule for what counts as a burst.",
    );
  return usable.map(({ law, x, misses, converged }) => {
    const off = misses.flatMap((miss, j) => {
      const share = Math.abs(Math.expm1(miss));
      return share > ROUGH
        ? `the ${FIGURE_NAMES[j]} is ${formatPercent(share)} too ${miss > 0 ? 'high' : 'low'}`
        : [];
    });
    const warnings =
      off.length > 0 ? [`No two states were found that give all four figures: ${formatList(off)}.`] : [];
    const batches = cellStream ? 'single cells' : `${law === 'poisson' ? 'Poisson' : law} batches`;
    const label = `Two states of ${batches}, from ${formatNumber(bursts.couples)} bursts`;
    const burstError = Math.max(...misses.map((miss) => Math.abs(Math.expm1(miss))));
    return fitted(sourceAt(x, law), label, { burstError }, warnings, converged);
  });
}
