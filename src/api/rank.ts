import type { NamedModel } from '../core/document/schema.ts';
import type { RankedModel } from '../core/ranking/score-model.ts';
import type { SearchOptions } from '../core/ranking/scoring-context.ts';
import { EMPTY_RANKING, finalFit, roundsFor, withOutcome, type Ranking } from '../core/ranking/search.ts';
import { fittedModel, type ModelBase } from './models.ts';
import { defineJob, each, one, type Reporter, type Steps } from './run.ts';

export interface Ranked {
  ranking: Ranking;
  base: ModelBase;
}

export function* rankSteps(
  source: { trace: object },
  options: SearchOptions,
  { progress, update }: Reporter<Ranked>,
): Steps<Ranked> {
  const base = yield* one('modelBase', source);
  let ranking = EMPTY_RANKING;
  for (const round of roundsFor(base.quantity)) {
    const [from, to] = round.span;
    const steps = round.steps(ranking);
    yield* each(
      'rankingStep',
      source,
      steps.map((step) => [options, step]),
      (outcome, finished) => {
        ranking = withOutcome(ranking, outcome);
        update?.({ ranking, base });
        progress(from + ((to - from) * finished) / steps.length);
      },
    );
  }
  return { ranking, base };
}

/** Fits every family that suits the trace, and ranks them by how well they predict its queue. */
export const rank = defineJob(rankSteps);

/** One row of a ranking as a model. The winner carries the warnings of its test on unseen traffic. */
export function rankedModel({ ranking, base }: Ranked, entry: RankedModel): NamedModel {
  const fit = finalFit(entry);
  const further = (entry === ranking.entries[0] && ranking.holdout?.warnings) || [];
  return fittedModel(base, entry.family, { ...fit, warnings: [...fit.warnings, ...further] });
}
