/** Every formula for the loss at a finite buffer that applies to a model. */
import { familyOf } from '../../models/registry.ts';
import type { OnOffFluid } from '../../models/structure.ts';
import type { FormulaResult } from '../experiment.ts';
import type { QueueInput } from '../queue-input.ts';
import { isCounts } from '../queued-traffic.ts';
import type { ResolvedSettings } from '../resolved-settings.ts';
import { arrivalLossBound, MOST_BOUND_STATES } from './arrival-loss-bound.ts';
import { finiteFluidLoss, fluidLossAsymptote, fluidLossBound, MOST_FINITE_SOURCES } from './finite-fluid.ts';

export const LOSS_METHODS = {
  'finite-fluid': 'Finite-buffer fluid',
  bound: 'Exponential bound',
  asymptote: 'Large-buffer asymptote',
};

/** The chosen queue, and the points of its charts. */
interface Queues {
  capacity: number;
  buffer: number;
  buffers: number[];
  capacities: number[];
}

/** The share lost, at a capacity and then at a buffer. */
type Formula = (capacity: number) => (buffer: number) => number;

function analysis(method: keyof typeof LOSS_METHODS, queues: Queues, formula: Formula): FormulaResult {
  const { capacity, buffer, buffers, capacities } = queues;
  const atCapacity = formula(capacity);
  const lossByBuffer = buffers.map((each) => atCapacity(each));
  return {
    method,
    label: LOSS_METHODS[method],
    exact: false,
    figures: { loss: lossByBuffer[buffers.indexOf(buffer)] ?? atCapacity(buffer) },
    curves: { lossByBuffer, lossByLoad: capacities.map((each) => formula(each)(buffer)) },
  };
}

/** A true bound, for a model whose arrivals are Markovian and are counted. Slots lose no more than their arrivals. */
function ofArrivals(input: QueueInput, { traffic, step }: ResolvedSettings, queues: Queues, notes: string[]) {
  const process = isCounts(traffic.quantity) && traffic.arrivalRate !== null && input.arrivals().markov;
  if (!process) return [];
  if (process.d0.length > MOST_BOUND_STATES) {
    notes.push(`The bound on the loss is found for at most ${MOST_BOUND_STATES} states.`);
    return [];
  }
  const bound = analysis('bound', queues, (capacity) => arrivalLossBound(process, capacity / step));
  return [{ ...bound, upperBound: true }];
}

const FLUID_IN_SLOTS =
  'The fluid formulas are for continuous time. Slots hide the peaks inside them, so the simulation loses a little less.';
const NOT_FLUID =
  'The fluid formulas see only the bursts of this model, and not the clumps of arrivals inside them. They are no bounds, and can be far too low for a small buffer.';

function ofFluid(fluid: OnOffFluid, queues: Queues, notes: string[]): FormulaResult[] {
  const by = (method: keyof typeof LOSS_METHODS, lossOf: typeof finiteFluidLoss) =>
    analysis(method, queues, (capacity) => (buffer) => {
      const lost = lossOf(fluid, capacity, buffer);
      // Where the bursts lose nothing, the arrivals inside them still may.
      return lost > 0 || fluid.exact ? lost : NaN;
    });
  const solvable = fluid.sources <= MOST_FINITE_SOURCES;
  notes.push(fluid.exact ? FLUID_IN_SLOTS : NOT_FLUID);
  if (!solvable)
    notes.push(
      `The finite-buffer fluid queue is solved for at most ${MOST_FINITE_SOURCES} sources, as its work grows with their cube. The other formulas have no such limit.`,
    );
  return [
    ...(solvable ? [by('finite-fluid', finiteFluidLoss)] : []),
    ...(fluid.exact ? [{ ...by('bound', fluidLossBound), upperBound: true }] : []),
    by('asymptote', fluidLossAsymptote),
  ];
}

/** Best first. */
export function modelLoss(input: QueueInput, settings: ResolvedSettings, queues: Queues) {
  const { model } = input;
  const notes: string[] = [];
  const fluid = model && familyOf(model.family).structure?.(model.params, model.quantity).fluid;
  const analyses = [
    ...ofArrivals(input, settings, queues, notes),
    ...(fluid ? ofFluid(fluid, queues, notes) : []),
  ];
  return { analyses, notes };
}
