/** A model's path as a trace of requests. */
import { quantileFunction } from '../../models/engines/marginal/marginal.ts';
import { simulate, type Model } from '../../models/model.ts';
import { randomStream } from '../../numeric/random.ts';
import { collect } from '../../queue/blocks.ts';
import { timedModel } from '../../queue/timed-input.ts';
import { runningSum, type Sample } from '../../trace/sample.ts';

/** The draws that stand for a column where only counts are known, as the rows kept of a binned file do. */
const KEPT_DRAWS = 20_000;

/** `length` values of the model: as its own arrivals where it has those, and else as slots. */
export function sampleOfModel(model: Model, length: number, seed: number): Sample {
  const timed = timedModel({ ...model, traceLength: length }, 1, 0);
  const gaps = timed && collect(timed.path(seed, timed.count).elapsed, timed.count);
  const columns = model.columns?.map(({ name, unit, marginal }) => {
    const [quantile, random] = [quantileFunction(marginal), randomStream(seed, `column/${name}`)];
    return { name, unit, values: new Float64Array(gaps?.length ?? KEPT_DRAWS).map(() => quantile(random())) };
  });
  if (!gaps) return { values: simulate(model, length, seed), quantity: model.quantity, columns, notes: [] };
  return {
    values: gaps,
    times: runningSum(gaps),
    quantity: { of: 'gaps', unit: 's', slot: null },
    columns,
    notes: [],
  };
}
