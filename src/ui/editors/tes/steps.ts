/**
 * Edits to the innovation density of a TES (transform-expand-sample) model. The model walks round a circle of
 * circumference 1, and each move, an innovation, is drawn from this density on [-0.5, 0.5]. The density is a sum of
 * steps, which may overlap. A step is uniform from `left` to `right`, with
 *
 *     probability = weight / total weight        height = probability / (right − left)
 *
 * so a lone step from -0.05 to 0.05 has height 10. A drag stops at the ends of the interval, as a slider does.
 */
import { NARROWEST_STEP, type Step } from '../../../core/models/families/histogram/tes/schema.ts';
import { clamp } from '../../../core/numeric/bounds.ts';
import { significant } from '../../../core/numeric/grid.ts';
import { sum } from '../../../core/numeric/matrix.ts';

/** The part of [-0.5, 0.5] on show. */
export type Span = [low: number, high: number];

export const WHOLE: Span = [-0.5, 0.5];
/** At the greatest zoom, the narrowest step takes a tenth of the plot. */
const NARROWEST_SPAN = 10 * NARROWEST_STEP;
/** A new step's probability: enough to show in the curves, and too little to upset them. */
const NEW_PROBABILITY = 0.1;

/** What the parts of the editor show, and how they change it. */
export interface StepEditing {
  steps: Step[];
  selected: number;
  span: Span;
  onSteps: (steps: Step[]) => void;
  onSelect: (index: number) => void;
  onSpan: (span: Span) => void;
}

export const totalWeight = (steps: Step[]) => sum(steps.map(({ weight }) => weight));
export const widthOf = ({ left, right }: Step) => right - left;

/** Drops the error of binary arithmetic, so that an edge reads 0.3 in a field. Adding 0 turns −0 into 0. */
const roundedEdge = (edge: number) => Number(edge.toFixed(8)) + 0;

/** Rounds to the decimals that can be told apart at this zoom. */
export function snap(value: number, [low, high]: Span): number {
  return Number(value.toFixed(3 - Math.floor(Math.log10(high - low) + 1e-9))) + 0;
}

export function moved(step: Step, by: number): Step {
  const shift = clamp(by, -0.5 - step.left, 0.5 - step.right);
  return { ...step, left: roundedEdge(step.left + shift), right: roundedEdge(step.right + shift) };
}

/** Stretching keeps a step's probability, so a narrower step is taller. */
export function stretched(step: Step, byLeft: number, byRight: number): Step {
  const left = roundedEdge(clamp(step.left + byLeft, -0.5, step.right - NARROWEST_STEP));
  return { ...step, left, right: roundedEdge(clamp(step.right + byRight, left + NARROWEST_STEP, 0.5)) };
}

/** Weights scaled to sum to 1, in short numbers. */
export function normalised(steps: Step[]): Step[] {
  const total = totalWeight(steps);
  return steps.map((step) => ({ ...step, weight: Math.max(1e-9, significant(step.weight / total, 6)) }));
}

export function raised(steps: Step[], index: number, factor: number): Step[] {
  const total = totalWeight(steps);
  const weight = clamp(steps[index].weight * factor, 1e-6 * total, 1e6 * total);
  return normalised(steps.with(index, { ...steps[index], weight }));
}

/** Gives one step a probability p below 1, by the weight p / (1 − p) × the others' total. They keep their proportions. */
export function withProbability(steps: Step[], index: number, probability: number): Step[] {
  const weight = (totalWeight(steps.toSpliced(index, 1)) * probability) / (1 - probability);
  return normalised(steps.with(index, { ...steps[index], weight }));
}

export const canSplit = (step: Step) => widthOf(step) >= 2 * NARROWEST_STEP;

/** Two halves, which leave the density as it was. */
export function split(steps: Step[], index: number): Step[] {
  const { left, right, weight } = steps[index];
  const middle = roundedEdge((left + right) / 2);
  return steps.toSpliced(
    index,
    1,
    { left, right: middle, weight: weight / 2 },
    { left: middle, right, weight: weight / 2 },
  );
}

/** Adds a step between two places, with a share of the probability. */
export function added(steps: Step[], from: number, to: number, probability: number): Step[] {
  const left = roundedEdge(clamp(Math.min(from, to), -0.5, 0.5 - NARROWEST_STEP));
  const right = roundedEdge(clamp(Math.max(from, to), left + NARROWEST_STEP, 0.5));
  return withProbability([...steps, { left, right, weight: 1 }], steps.length, probability);
}

/** Adds a step in the widest free stretch on show, or across the middle if there is none. */
export function addedInView(steps: Step[], span: Span): Step[] {
  const edges = [...span, ...steps.flatMap(({ left, right }) => [left, right])].map((edge) =>
    clamp(edge, ...span),
  );
  const sorted = edges.sort((a, b) => a - b);
  const free = sorted
    .slice(1)
    .map((right, i): Span => [sorted[i], right])
    .filter(
      ([a, b]) =>
        b - a > (span[1] - span[0]) / 20 && !steps.some(({ left, right }) => left <= a && b <= right),
    )
    .sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
  const [from, to] = free[0] ?? span;
  const quarter = (to - from) / 4;
  return added(steps, snap(from + quarter, span), snap(to - quarter, span), NEW_PROBABILITY);
}

/** A span of some width that starts as near to `low` as the interval allows. */
export function spanFrom(low: number, width: number): Span {
  const size = clamp(width, NARROWEST_SPAN, 1);
  const start = clamp(low, -0.5, 0.5 - size);
  return [start, start + size];
}

/** Zooms in by a factor, keeping the place `at` where it is on screen. */
export function zoomed([low, high]: Span, factor: number, at: number): Span {
  const width = clamp((high - low) / factor, NARROWEST_SPAN, 1);
  return spanFrom(at - ((at - low) * width) / (high - low), width);
}

/** A span with room around some steps. */
export function around(steps: Step[], room: number): Span {
  const low = Math.min(...steps.map(({ left }) => left));
  const high = Math.max(...steps.map(({ right }) => right));
  const width = Math.max((high - low) * room, NARROWEST_SPAN);
  return spanFrom((low + high - width) / 2, width);
}

/** The sum of the steps' densities, as the edges where it changes and its height after each. */
export function totalDensity(steps: Step[]): { edge: number; density: number }[] {
  const total = totalWeight(steps);
  return [...new Set(steps.flatMap(({ left, right }) => [left, right]))]
    .sort((a, b) => a - b)
    .map((edge) => ({
      edge,
      density: sum(
        steps.map((step) =>
          step.left <= edge && edge < step.right ? step.weight / total / widthOf(step) : 0,
        ),
      ),
    }));
}
