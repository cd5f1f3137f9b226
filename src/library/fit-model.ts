import { InputError } from '../core/base/input-error.ts';
import type { Progress } from '../core/base/progress.ts';
import { fitRecord } from '../core/document/model-file.ts';
import type { NamedModel } from '../core/document/schema.ts';
import { DEFAULT_LAGS } from '../core/measure/measures.ts';
import { modelTarget } from '../core/measure/summary.ts';
import { fitColumns } from '../core/models/columns.ts';
import type { MPareto } from '../core/models/families/self-similar/m-pareto.ts';
import type { Fit } from '../core/models/family.ts';
import { DEFAULT_SEED, fitFamily } from '../core/models/model.ts';
import { FAMILIES, familyOf } from '../core/models/registry.ts';
import { searchAggregation } from '../core/ranking/aggregation.ts';
import type { SearchOptions } from '../core/ranking/scoring-context.ts';
import { finalFit, searchAlone, type Ranking } from '../core/ranking/search.ts';
import { checkData, checkModel } from './arguments.ts';
import type { Data, FitOptions } from './types.ts';

export const AUTO = 'auto';
export const FAMILY_CHOICES = [...FAMILIES.map(({ id }) => id), AUTO];

export interface Fitted {
  model: NamedModel;
  /** How the families fared, when they were all tried. */
  ranking: Ranking | null;
}

/** What a fit starts from and ends with, so that the command line can run a search on its own threads. */
export function fitting(data: Data, { family, name, load, fitter, buffer, loss, ...request }: FitOptions) {
  const sample = checkData(data);
  const target = modelTarget(sample);
  if (load !== undefined && family !== 'm-pareto') throw new InputError('Only m-pareto is fitted at a load.');
  if ((buffer === undefined) !== (loss === undefined) || (buffer !== undefined && family !== AUTO))
    throw new InputError('An operating point is for auto, and needs both a buffer and a loss.');
  if (fitter !== undefined && family === AUTO) throw new InputError("Auto uses each family's first fitter.");
  const { seed = DEFAULT_SEED, lags = DEFAULT_LAGS, states } = request;
  const options: SearchOptions = {
    seed,
    lags,
    states,
    favoured: buffer === undefined || loss === undefined ? undefined : { buffer, loss },
  };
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
  return {
    target,
    options,
    one(progress?: Progress): Fitted {
      const [best] = fitFamily(family, target, { ...request, fitter }, progress);
      const tuned = load && searchAggregation(target, best.params as MPareto, load, seed, progress).fit;
      return { model: toModel(family, tuned || best), ranking: null };
    },
    bestOf(ranking: Ranking): Fitted {
      const { entries, failures, holdout } = ranking;
      if (entries.length === 0)
        throw new InputError(
          `No family fits this trace. ${failures.map((each) => `${each.family}: ${each.reason}`).join(' ')}`,
        );
      const fit = finalFit(entries[0]);
      return {
        model: toModel(entries[0].family, {
          ...fit,
          warnings: [...fit.warnings, ...(holdout?.warnings ?? [])],
        }),
        ranking,
      };
    },
  };
}

export function fitModel(data: Data, request: FitOptions): Fitted {
  const job = fitting(data, request);
  return request.family === AUTO ? job.bestOf(searchAlone(job.target, job.options)) : job.one();
}
