/** The search for the best model, as steps that any number of workers can share. */
import { InputError } from '../base/input-error.ts';
import type { Quantity } from '../base/quantity.ts';
import type { Measured } from '../measure/measures.ts';
import { fitFamily } from '../models/model.ts';
import { FAMILIES, familyOf } from '../models/registry.ts';
import { holdoutReport, type HoldoutReport } from './holdout.ts';
import { refine } from './refine.ts';
import { affordableCost, scoreModel, type RankedModel } from './score-model.ts';
import { scoringContextOf, type ScoringContext, type SearchOptions } from './scoring-context.ts';

export interface Failure {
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

const FINALISTS = 4;
/** The share of the time that the first round takes, and the first two. */
const [FITTING, REFINING] = [0.55, 0.92];

const contexts = new WeakMap<Measured, ScoringContext>();

function finalist(entry: RankedModel, context: ScoringContext): RankedModel {
  const plain = scoreModel(entry.family, entry.fit, context, 'full');
  const fit = refine(entry.family, entry.fit, context);
  const tuned = fit && { ...scoreModel(entry.family, fit, context, 'full'), refined: true };
  return tuned && tuned.score < plain.score ? tuned : plain;
}

/** A step depends on nothing but its arguments. */
export function runStep(target: Measured, options: SearchOptions, step: SearchStep): StepResult {
  const kept = contexts.get(target);
  const context =
    kept && JSON.stringify(kept.options) === JSON.stringify(options)
      ? kept
      : scoringContextOf(target, options);
  contexts.set(target, context);
  context.points('judging');
  if ('holdout' in step)
    return {
      holdout: holdoutReport(
        { family: step.holdout.family, quantity: target.quantity, params: step.holdout.fit.params },
        context,
      ),
    };
  const family = 'fit' in step ? step.fit : step.refine.family;
  try {
    if ('refine' in step) return { entry: finalist(step.refine, context) };
    const { seed, lags, states } = options;
    // A model that could not be simulated in time is not even fitted.
    if (familyOf(family).arrivals)
      affordableCost(
        { family, quantity: target.quantity, params: familyOf(family).starter(target.quantity, target) },
        context,
      );
    return {
      entry: scoreModel(family, fitFamily(family, target, { seed, lags, states })[0], context, 'quick'),
    };
  } catch (error) {
    // One family's fault must not cost the user all the others.
    const reason = error instanceof InputError ? error.message : `It failed unexpectedly: ${String(error)}`;
    return { failure: { family, reason } };
  }
}

export const EMPTY_RANKING: Ranking = { entries: [], failures: [], holdout: null };

const placeOf = ({ family }: { family: string }) => FAMILIES.findIndex(({ id }) => id === family);

/** The order in which outcomes arrive does not matter. */
export function withOutcome(ranking: Ranking, outcome: StepResult): Ranking {
  if ('holdout' in outcome) return { ...ranking, holdout: outcome.holdout };
  const { family } = 'entry' in outcome ? outcome.entry : outcome.failure;
  const entries = ranking.entries.filter((entry) => entry.family !== family);
  if ('failure' in outcome)
    return {
      ...ranking,
      entries,
      failures: [...ranking.failures, outcome.failure].sort((a, b) => placeOf(a) - placeOf(b)),
    };
  return {
    ...ranking,
    entries: [...entries, outcome.entry].sort((a, b) => a.score - b.score || placeOf(a) - placeOf(b)),
  };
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
  return [
    { steps: () => first.map(({ id }) => ({ fit: id })), span: [0, FITTING] },
    {
      steps: ({ entries }) => entries.slice(0, FINALISTS).map((entry) => ({ refine: entry })),
      span: [FITTING, REFINING],
    },
    { steps: ({ entries }) => entries.slice(0, 1).map((entry) => ({ holdout: entry })), span: [REFINING, 1] },
  ];
}

/** The entry's fit as a model file keeps it. */
export function finalFit({ fit, capacityError }: RankedModel) {
  return { ...fit, figures: { ...fit.figures, ...(capacityError !== null && { capacityError }) } };
}
