/** Sorts the phases of a cycle into a few kinds, and takes each kind's histogram from the trace. */
import { countOf, formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import type { Measured } from '../../../measure/measures.ts';
import { profile } from '../../../measure/stationarity/cycles.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { sum } from '../../../numeric/matrix.ts';
import { leastBy } from '../../../numeric/minimise.ts';
import { fitMarginal } from '../marginal/fit-marginal.ts';
import { MOST_KINDS, type Composite } from './composite.ts';
import { MOST_PHASES } from './profile.ts';

/** With fewer, a phase's histogram would be a copy of the trace. */
const FEWEST_CYCLES = 3;
/** A long cycle is cut into one of these numbers of phases. They divide a day or a week evenly. */
const PHASE_COUNTS = [MOST_PHASES, 168, 144, 96, 84, 48, 24];
/**
 * Joining phases may lose this share of the variance, besides half of what chance alone puts between them. It is small
 * because a share x can move the autocorrelation by up to 2 √x.
 */
const LOST = 1e-4;
/** A phase's standard deviation tells it from another only if it comes from this many values. */
const ENOUGH_FOR_SPREAD = 100;
/** All kinds together get about this many times the cells of a single histogram, and none fewer than FEWEST. */
const CELLS = { times: 3, fewest: 8 };

/** Some phases, with the number of their values and the average of their means and standard deviations. */
interface Group {
  phases: number[];
  count: number;
  mean: number;
  spread: number;
}

/**
 * The fold that best predicts a value that it has not seen, by generalised cross-validation: the least of
 * (squares left) / (1 - phases / values)². Too many phases would keep the noise of the few days that there are.
 */
function bestFold(data: Measured, period: number) {
  const counts = period <= PHASE_COUNTS[0] ? [Math.ceil(period)] : [];
  const folds = [...counts, ...PHASE_COUNTS.filter((count) => 2 * count <= period)].map((count) =>
    profile(data, period, count),
  );
  const total = data.variance * (data.count - 1);
  return leastBy(folds, ({ means, explained }) => (total - explained) / (1 - means.length / data.count) ** 2);
}

function joined(a: Group, b: Group): Group {
  const count = a.count + b.count;
  const average = (key: 'mean' | 'spread') => (a.count * a[key] + b.count * b[key]) / (count || 1);
  return { phases: [...a.phases, ...b.phases], count, mean: average('mean'), spread: average('spread') };
}

/** The sum of squares that joining two groups adds (Ward's distance). */
const costOfJoining = (a: Group, b: Group) =>
  ((a.count * b.count) / (a.count + b.count || 1)) * ((a.mean - b.mean) ** 2 + (a.spread - b.spread) ** 2);

/** Joins neighbours in the order of their means, the most alike first, while that adds no more than `allowed`. */
function groupPhases(phases: Group[], allowed: number): Group[] {
  const groups = phases.toSorted((a, b) => a.mean - b.mean);
  for (let left = allowed; groups.length > 2;) {
    const costs = groups.slice(1).map((group, i) => costOfJoining(groups[i], group));
    const i = costs.indexOf(Math.min(...costs));
    if (costs[i] > Math.max(0, left) && groups.length <= MOST_KINDS) break;
    left -= costs[i];
    groups.splice(i, 2, joined(groups[i], groups[i + 1]));
  }
  return groups;
}

/** The kinds are numbered in the order of their means, so a video's are B, P and I. */
export function fitComposite(data: Measured, period: number, resolution: number): Composite {
  const { values, count, whole } = data;
  if (count < FEWEST_CYCLES * period)
    throw new InputError(
      `A cycle of ${formatNumber(period, 7)} values must fit ${FEWEST_CYCLES} times into the trace, which has ${countOf(count, 'value')}.`,
    );
  const { means, phaseOf } = bestFold(data, period);
  const phaseOfValue = Uint16Array.from(values, (_, t) => phaseOf(t));
  const [counts, squares] = [new Float64Array(means.length), new Float64Array(means.length)];
  phaseOfValue.forEach((phase, t) => {
    counts[phase]++;
    squares[phase] += (values[t] - data.mean - means[phase]) ** 2;
  });
  const unseen = counts.indexOf(0);
  if (unseen >= 0)
    throw new InputError(
      `The trace has no value in part ${unseen + 1} of the ${means.length} parts of a cycle of ${formatNumber(period, 7)} values.`,
    );
  const bySpread = count >= ENOUGH_FOR_SPREAD * means.length;
  const groups = groupPhases(
    Array.from(means, (mean, phase) => ({
      phases: [phase],
      count: counts[phase],
      mean,
      spread: bySpread ? Math.sqrt(squares[phase] / counts[phase]) : 0,
    })),
    LOST * count * data.variance + (means.length * sum(squares)) / (2 * count),
  );
  const phases = Array.from(means, (_, phase) => groups.findIndex((group) => group.phases.includes(phase)));
  const cells = clamp(
    Math.round((CELLS.times * resolution) / groups.length),
    Math.min(CELLS.fewest, resolution),
    resolution,
  );
  const marginals = groups.map((_, kind) => {
    const own = values.filter((__, t) => phases[phaseOfValue[t]] === kind);
    // A few cells follow a skewed histogram badly, so those that are saved may go where they keep its mean.
    return fitMarginal({ values: own, whole }, cells, Math.min(cells, resolution - cells));
  });
  return { period, phases, marginals };
}
