/** Models made for one trace by one family: a place to start, and fits. */
import { cachedFor } from '../core/base/cached.ts';
import { requireAffordable } from '../core/base/cost.ts';
import { countOf } from '../core/base/format.ts';
import type { Quantity } from '../core/base/quantity.ts';
import { fitRecord } from '../core/document/model-file.ts';
import type { NamedModel } from '../core/document/schema.ts';
import { modelTarget } from '../core/measure/summary.ts';
import { commonest, fitCarried } from '../core/models/carried/fit-carried.ts';
import { categoryIn, type Carried } from '../core/models/carried/schema.ts';
import { fitColumns } from '../core/models/columns.ts';
import { mainCycle } from '../core/models/families/histogram/tes/fit-histograms.ts';
import type { Fit } from '../core/models/family.ts';
import {
  DEFAULT_SEED,
  effortOf,
  fitFamily,
  simulate,
  type FitRequest,
  type Model,
} from '../core/models/model.ts';
import { familyOf } from '../core/models/registry.ts';
import { checkCandidates } from '../core/ranking/check-fit.ts';
import type { Sample } from '../core/trace/sample.ts';
import { categoryOf } from '../core/trace/trace.ts';
import { monitor, type Run } from './run.ts';

/** Throws an InputError for a trace that no model can be fitted to. */
export const fitTargetOf = cachedFor(modelTarget);

/** What a model keeps of its trace, beside its parameters. */
export type ModelBase = Pick<NamedModel, 'quantity' | 'columns' | 'carried' | 'traceLength' | 'assumed'>;

export const modelBaseOf = cachedFor((trace: Sample): ModelBase => {
  const { quantity, count } = fitTargetOf(trace);
  const columns = fitColumns(trace.columns ?? []);
  return {
    quantity,
    columns: columns.length > 0 ? columns : undefined,
    carried: fitCarried(trace),
    traceLength: count,
    assumed: trace.assumed?.length ? trace.assumed : undefined,
  };
});

/** The names of a model's kinds; undefined unless it was made for this trace. */
export function namesOfKinds(trace: Sample, carried: Carried | undefined): string[] | undefined {
  const column = categoryOf(trace.details);
  const kinds = categoryIn(carried);
  if (!column || !kinds) return undefined;
  const { names, counts } = commonest(column);
  const same = kinds.counts.length === counts.length + Number(kinds.other);
  return same && counts.every((count, kind) => count === kinds.counts[kind]) ? names : undefined;
}

export function fittedModel(base: ModelBase, family: string, fit: Fit): NamedModel {
  return { ...base, name: familyOf(family).label, family, params: fit.params, fit: fitRecord(fit) };
}

/** An unfitted model to start editing from: near the trace if there is one. */
export function starterModel(trace: Sample | null, family: string, quantity: Quantity): NamedModel {
  const params = familyOf(family).starter(quantity, trace && fitTargetOf(trace));
  return { ...(trace && modelBaseOf(trace)), name: familyOf(family).label, family, quantity, params };
}

/** A family's fits to a trace, best first, each checked by simulation. A `draft` follows a slider, and is not. */
export function fitCandidates(
  trace: Sample,
  family: string,
  { draft, ...request }: FitRequest & { draft?: boolean },
  run: Run = {},
): NamedModel[] {
  const target = fitTargetOf(trace);
  const fits = fitFamily(family, target, request, monitor(run));
  return (draft ? fits : checkCandidates(family, fits, target)).map((fit) =>
    fittedModel(modelBaseOf(trace), family, fit),
  );
}

/** The cycle that TES would follow in a trace, or null. */
export const cycleToFollow = (trace: Sample) => mainCycle(fitTargetOf(trace)) ?? null;

/** The first values of a seed's path. */
export function generateValues(model: Model, count: number, seed = DEFAULT_SEED): Float64Array {
  requireAffordable({
    steps: count * effortOf(model),
    what: countOf(count, 'value'),
    advice: 'Reduce `count`.',
  });
  return simulate(model, count, seed);
}
