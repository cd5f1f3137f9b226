/** Every formula for the backlog that applies to a model. */
import { isGiven, measured } from '../../measure/burstiness/traffic-forms.ts';
import { hurstEstimates } from '../../measure/hurst/estimators.ts';
import type { Model } from '../../models/model.ts';
import { familyOf } from '../../models/registry.ts';
import { knownFrom } from '../../models/theory.ts';
import type { FormulaResult } from '../experiment.ts';
import type { TrafficStats } from '../resolved-settings.ts';
import { cellLevelTail, fluidBacklog } from './fluid.ts';
import { longRangeTail, shortRangeTail } from './gaussian.ts';
import { modulatedBacklog } from './slotted-markov.ts';

export const OVERFLOW_METHODS = {
  markov: 'Markov-modulated',
  cells: 'Fluid and cell level',
  fluid: 'Anick-Mitra-Sondhi',
  'short-range': 'Gaussian short-range',
  'long-range': 'Gaussian long-range',
};

interface Queue {
  capacity: number;
  thresholds: number[];
  /** The threshold whose overflow is also a figure. */
  buffer: number;
}

/** Sums this long stand for the limit of the variance rate. */
const LONG_SUM = 10_000;
/** The slots from which a trace's Hurst parameter is estimated, which bounds the time that takes. */
const MOST_FOR_HURST = 1 << 16;

/** The chance of a backlog above each threshold and, where a formula gives them, its mean and the chance of any. */
type Backlog = { above: number[]; mean?: number; busy?: number; exact?: boolean };

function analysis(method: keyof typeof OVERFLOW_METHODS, queue: Queue, backlog: Backlog): FormulaResult {
  const { above, mean = NaN, busy = NaN, exact = false } = backlog;
  const overflow = above.map((chance) => (chance <= 1 + 1e-9 ? chance : NaN));
  const atBuffer = queue.buffer > 0 ? overflow[queue.thresholds.indexOf(queue.buffer)] : busy;
  const figures = { overflow: atBuffer, meanBacklog: mean, busy };
  return { method, label: OVERFLOW_METHODS[method], exact, figures, curves: { overflow } };
}

function longRange(mean: number, variance: number, h: number, queue: Queue): FormulaResult {
  const tail = (x: number) => longRangeTail(mean - queue.capacity, Math.sqrt(variance), h, x).overflow;
  return analysis('long-range', queue, { above: queue.thresholds.map(tail) });
}

/** For a stable queue; best first. */
export function modelOverflow({ family: id, params, quantity }: Model, queue: Queue, notes: string[]) {
  const { capacity, thresholds } = queue;
  const family = familyOf(id);
  const { modulated, fluid } = family.structure?.(params, quantity) ?? {};
  const theory = family.theory?.(params, quantity);
  const found: FormulaResult[] = [];
  const input = modulated?.();
  const backlog = input && modulatedBacklog(input, capacity, thresholds);
  if (backlog) found.push(analysis('markov', queue, backlog));
  else if (modulated) notes.push('Its Markov chain is too large or too slow to solve for the backlog.');
  if (fluid) {
    const bursts = fluidBacklog(fluid, capacity, thresholds);
    const withCells = (chance: number, i: number) => chance + cellLevelTail(fluid, capacity, thresholds[i]);
    if (fluid.cell > 0) found.push(analysis('cells', queue, { above: bursts.above.map(withCells) }));
    if (bursts.busy > 0) found.push(analysis('fluid', queue, bursts));
  }
  if (!theory || !(theory.variance > 0)) return found;
  const { mean, variance, hurst } = theory;
  if (hurst !== undefined && hurst > 0.5) return [...found, longRange(mean, variance, hurst, queue)];
  const known = knownFrom(theory, quantity);
  const varianceRate = (known.blockVariance(2 * LONG_SUM) - known.blockVariance(LONG_SUM)) / LONG_SUM;
  const tail = (x: number) => shortRangeTail(mean - capacity, Math.sqrt(variance), varianceRate, x).overflow;
  if (varianceRate > 1e-6 * variance)
    found.push(analysis('short-range', queue, { above: thresholds.map(tail) }));
  return found;
}

/** The long-range formula with the trace's mean, variance and Whittle estimate of H. */
export function traceOverflow(values: Float64Array, traffic: TrafficStats, queue: Queue): FormulaResult[] {
  const { whittle } = hurstEstimates(measured(values.subarray(0, MOST_FOR_HURST), traffic.quantity));
  // The formula needs long memory for certain, and an estimate that has not run into its bound.
  const applies = isGiven(whittle) && whittle.low > 0.5 && whittle.h < 0.985;
  return applies ? [longRange(traffic.mean, traffic.deviation ** 2, whittle.h, queue)] : [];
}
