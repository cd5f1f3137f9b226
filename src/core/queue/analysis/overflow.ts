/** Every formula for the backlog that applies to a model. */
import { formatNumber } from '../../base/format.ts';
import type { Quantity } from '../../base/quantity.ts';
import { isGiven, measured } from '../../measure/burstiness/traffic-forms.ts';
import { hurstEstimates } from '../../measure/hurst/estimators.ts';
import type { Model } from '../../models/model.ts';
import { familyOf } from '../../models/registry.ts';
import type { OnOffFluid } from '../../models/structure.ts';
import { knownFrom, type Theory } from '../../models/theory.ts';
import type { FormulaResult } from '../experiment.ts';
import type { TrafficStats } from '../resolved-settings.ts';
import { backlogOf, cellLevelTail, fluidBacklog } from './fluid.ts';
import { longRangeTail, shortRangeTail } from './gaussian.ts';
import { kostenModes, MOST_KOSTEN_BURSTS } from './kosten.ts';
import { modulatedBacklog } from './slotted-markov.ts';

export const OVERFLOW_METHODS = {
  markov: 'Markov-modulated',
  cells: 'Fluid and cell level',
  fluid: 'Anick-Mitra-Sondhi',
  kosten: 'Kosten, infinite sources',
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

/** The same bursts from endlessly many sources. That is no picture of a single source, whose bursts never overlap. */
function infiniteSources(fluid: OnOffFluid, queue: Queue, notes: string[]): FormulaResult[] {
  if (fluid.sources < 2) return [];
  if (queue.capacity - fluid.base <= MOST_KOSTEN_BURSTS * fluid.peak)
    return [analysis('kosten', queue, backlogOf(kostenModes(fluid, queue.capacity), queue.thresholds))];
  notes.push(
    `Kosten's formula is summed for a link of at most ${formatNumber(MOST_KOSTEN_BURSTS)} peak rates.`,
  );
  return [];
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
  if (theory && theory.variance > 0) found.push(...gaussian(theory, quantity, queue));
  return fluid ? [...found, ...infiniteSources(fluid, queue, notes)] : found;
}

function gaussian(theory: Theory, quantity: Quantity, queue: Queue): FormulaResult[] {
  const { capacity, thresholds } = queue;
  const { mean, variance, hurst } = theory;
  if (hurst !== undefined && hurst > 0.5) return [longRange(mean, variance, hurst, queue)];
  const known = knownFrom(theory, quantity);
  const varianceRate = (known.blockVariance(2 * LONG_SUM) - known.blockVariance(LONG_SUM)) / LONG_SUM;
  const tail = (x: number) => shortRangeTail(mean - capacity, Math.sqrt(variance), varianceRate, x).overflow;
  return varianceRate > 1e-6 * variance
    ? [analysis('short-range', queue, { above: thresholds.map(tail) })]
    : [];
}

/** The long-range formula with the trace's mean, variance and Whittle estimate of H. */
export function traceOverflow(values: Float64Array, traffic: TrafficStats, queue: Queue): FormulaResult[] {
  const { whittle } = hurstEstimates(measured(values.subarray(0, MOST_FOR_HURST), traffic.quantity));
  // The formula needs long memory for certain, and an estimate that has not run into its bound.
  const applies = isGiven(whittle) && whittle.low > 0.5 && whittle.h < 0.985;
  return applies ? [longRange(traffic.mean, traffic.deviation ** 2, whittle.h, queue)] : [];
}
