/** The search for the best model, as steps that any number of workers can share. */
import { InputError } from '../base/input-error.ts';
import type { Quantity } from '../base/quantity.ts';
import { pick } from '../base/records.ts';
import type { Measured } from '../measure/measures.ts';
import { fitFamily } from '../models/model.ts';
import { FAMILIES, familyOf } from '../models/registry.ts';
import { checkFit, isBetter } from './check-fit.ts';
import { holdoutReport, type HoldoutReport } from './holdout.ts';
import { refine } from './refine.ts';
import { affordableCost, scoreModel, type RankedModel } from './score-model.ts';
import { scoringContextOf, type ScoringContext, type SearchOptions } from './scoring-context.ts';
import { TUNING_FAILED } from './words.ts';

interface Failure {
  family: string;
  reason: string;
}

export interface Ranking {
  /** Best first. */
  entries: RankedModel[];
  failures: Failure[];
  /** For the first entry, once the ranking is final. */
  holdout: HoldoutReport | null;
}

export type SearchStep = { fit: string } | { refine: RankedModel } | { holdout: RankedModel };
export type StepResult = { entry: RankedModel } | { failure: Failure } | { holdout: HoldoutReport | null };

/** How many of the best are tuned. Tuning a model costs about fifty times its first scoring. */
const FINALISTS = 4;
/** The progress when every family is fitted, and when the finalists are tuned: about their share of the time. */
const PROGRESS = { fitted: 0.55, tuned: 0.92 };

/** The steps of one search share the trace's needs and curves. */
const contexts = new WeakMap<Measured, ScoringContext>();

const reasonOf = (error: unknown) =>
  error instanceof InputError ? error.message : `It failed unexpectedly: ${String(error)}`;

function withWarning(entry: RankedModel, what: string, error: unknown): RankedModel {
  return { ...entry, fit: { ...entry.fit, warnings: [...entry.fit.warnings, `${what} ${reasonOf(error)}`] } };
}

function firstEntry(family: string, context: ScoringContext): RankedModel {
  const { target, options } = context;
  const own = familyOf(family);
  // A model that could not be simulated in time is not even fitted.
  if (own.arrivals) affordableCost(context.model(family, own.starter(target.quantity, target)), context);
  const [fit] = fitFamily(family, target, pick(options, ['seed', 'lags', 'states']));
  return scoreModel(family, checkFit(family, fit, target, true), context, 'quick');
}

/** The better of an entry and its tuned form, both scored on more paths. If that fails, the untuned one. */
function finalist(entry: RankedModel, context: ScoringContext): RankedModel {
  let untuned = entry;
  try {
    untuned = scoreModel(entry.family, checkFit(entry.family, entry.fit, context.target), context, 'full');
    const moved = refine(entry.family, entry.fit, context);
    const fit = moved && checkFit(entry.family, moved, context.target);
    const tuned = fit && { ...scoreModel(entry.family, fit, context, 'full'), refined: true };
    return tuned && tuned.score < untuned.score ? tuned : untuned;
  } catch (error) {
    return withWarning(untuned, TUNING_FAILED, error);
  }
}

/**
 * Runs one step, which depends on nothing but its arguments. A model's fault costs only that step: a family that
 * cannot be fitted is listed as a failure, and an entry that cannot be tuned or tested stays, with a warning.
 */
export function runStep(target: Measured, options: SearchOptions, step: SearchStep): StepResult {
  let context = contexts.get(target);
  if (!context || JSON.stringify(context.options) !== JSON.stringify(options))
    contexts.set(target, (context = scoringContextOf(target, options)));
  // A favoured point that the trace cannot be sized at is no family's fault, so it stops the search.
  context.points('judging');
  if ('refine' in step) return { entry: finalist(step.refine, context) };
  try {
    if ('fit' in step) return { entry: firstEntry(step.fit, context) };
    return { holdout: holdoutReport(step.holdout.family, context) };
  } catch (error) {
    if ('fit' in step) return { failure: { family: step.fit, reason: reasonOf(error) } };
    return { entry: withWarning(step.holdout, 'It could not be tested on unseen traffic.', error) };
  }
}

export const EMPTY_RANKING: Ranking = { entries: [], failures: [], holdout: null };

const placeOf = (family: string) => FAMILIES.findIndex(({ id }) => id === family);
const byFamily = (a: { family: string }, b: { family: string }) => placeOf(a.family) - placeOf(b.family);

/** The order in which outcomes arrive does not matter. */
export function withOutcome(ranking: Ranking, outcome: StepResult): Ranking {
  if ('holdout' in outcome) return { ...ranking, holdout: outcome.holdout };
  if ('failure' in outcome)
    return { ...ranking, failures: [...ranking.failures, outcome.failure].sort(byFamily) };
  const entries = [...ranking.entries.filter(({ family }) => family !== outcome.entry.family), outcome.entry];
  return { ...ranking, entries: entries.sort((a, b) => a.score - b.score || byFamily(a, b)) };
}

interface Round {
  steps: (ranking: Ranking) => SearchStep[];
  /** The progress at its start and at its end. */
  span: [number, number];
}

/** Each round's steps may run at once, when the round before is done. */
export function roundsFor(quantity: Quantity): Round[] {
  const suited = FAMILIES.filter((family) => !family.unsuited(quantity));
  const first = suited.toSorted(
    (a, b) => Number(b.group === 'Fitted histogram') - Number(a.group === 'Fitted histogram'),
  );
  const { fitted, tuned } = PROGRESS;
  return [
    { steps: () => first.map(({ id }) => ({ fit: id })), span: [0, fitted] },
    {
      steps: ({ entries }) => entries.slice(0, FINALISTS).map((each) => ({ refine: each })),
      span: [fitted, tuned],
    },
    { steps: ({ entries }) => entries.slice(0, 1).map((each) => ({ holdout: each })), span: [tuned, 1] },
  ];
}

/** The entry's fit as a model file keeps it. The better family is the first in the ranking whose check is better. */
export function finalFit({ fit, capacityError }: RankedModel, entries: RankedModel[] = []) {
  const { check } = fit;
  const better = check && entries.find((each) => each.fit.check && isBetter(each.fit.check, check))?.family;
  const figures = { ...fit.figures, ...(capacityError !== null && { capacityError }) };
  return { ...fit, figures, better };
}
