/** A model's path as a trace of requests. */
import { quantileFunction } from '../../models/engines/marginal/marginal.ts';
import { simulate, type Model } from '../../models/model.ts';
import { randomStream } from '../../numeric/random.ts';
import { collect } from '../../queue/blocks.ts';
import { arrivalsOf, timedModel } from '../../queue/timed-input.ts';
import { runningSum, type Sample } from '../../trace/sample.ts';
import { growModel } from '../growth/grow-model.ts';

/** The draws that stand for a column where only counts are known, as the rows kept of a binned file do. */
const KEPT_DRAWS = 20_000;

/** `length` values of the model, with so many times its users: as its own arrivals where it has those, and else as slots. */
function pathAsSample(model: Model, length: number, seed: number, growth: number): Sample {
  const timed = timedModel({ ...model, traceLength: length }, 1, 0);
  const own = timed && arrivalsOf(model);
  if (growth !== 1) return growModel(own?.gaps ?? model, growth, seed, timed?.count ?? length);
  if (!timed) return { values: simulate(model, length, seed), quantity: model.quantity, notes: [] };
  const gaps = collect(timed.path(seed, timed.count).elapsed, timed.count);
  return {
    values: gaps,
    times: runningSum(gaps),
    quantity: { of: 'gaps', unit: 's', slot: null },
    notes: [],
  };
}

/** Such a path, with the model's columns. */
export function sampleOfModel(model: Model, length: number, seed: number, growth = 1): Sample {
  const sample = pathAsSample(model, length, seed, growth);
  const columns = model.columns?.map(({ name, unit, marginal }) => {
    const [quantile, random] = [quantileFunction(marginal), randomStream(seed, `column/${name}`)];
    return {
      name,
      unit,
      values: new Float64Array(sample.times?.length ?? KEPT_DRAWS).map(() => quantile(random())),
    };
  });
  return { ...sample, columns };
}
