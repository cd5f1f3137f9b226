import { fitRecord } from '../core/document/model-file.ts';
import type { NamedModel } from '../core/document/schema.ts';
import { InputError } from '../core/input-error.ts';
import { modelTarget } from '../core/measure/summary.ts';
import { fitColumns } from '../core/models/columns.ts';
import { FAMILIES, familyOf } from '../core/models/families.ts';
import type { Fit } from '../core/models/family.ts';
import type { MPareto } from '../core/models/self-similar/m-pareto.ts';
import { searchAggregation } from '../core/select/aggregation.ts';
import { DEFAULT_SEED, fitFamily } from '../core/models/model.ts';
import type { Progress } from '../core/progress.ts';
import { rankFamilies, type Ranking } from '../core/select/rank.ts';
import { checkData, checkModel } from './arguments.ts';
import type { Data, FitOptions } from './types.ts';

export const AUTO = 'auto';
export const FAMILY_CHOICES = [...FAMILIES.map(({ id }) => id), AUTO];

export interface Fitted {
  model: NamedModel;
  /** How the families fared, when they were all tried. */
  ranking: Ranking | null;
}

export function fitModel(
  data: Data,
  { family, name, load, ...options }: FitOptions,
  progress?: Progress,
): Fitted {
  const sample = checkData(data);
  const target = modelTarget(sample);
  const columns = fitColumns(sample.columns ?? []);
  const toModel = (id: string, fit: Fit) =>
    checkModel({
      name: name ?? familyOf(id).label,
      family: id,
      quantity: target.quantity,
      params: fit.params,
      ...(columns.length > 0 && { columns }),
      traceLength: target.count,
      fit: fitRecord(fit),
    });
  if (load !== undefined && family !== 'm-pareto') throw new InputError('Only m-pareto is fitted at a load.');
  if (family !== AUTO) {
    const [best] = fitFamily(family, target, options, progress);
    const tuned =
      load &&
      searchAggregation(target, best.params as MPareto, load, options.seed ?? DEFAULT_SEED, progress).fit;
    return { model: toModel(family, tuned || best), ranking: null };
  }
  const ranking = rankFamilies(target, options, progress);
  const [best] = ranking.ranked;
  if (!best) {
    const reasons = ranking.failed.map((failure) => `${failure.family}: ${failure.reason}`);
    throw new InputError(`No family fits this trace. ${reasons.join(' ')}`);
  }
  return { model: toModel(best.family, best.fit), ranking };
}
