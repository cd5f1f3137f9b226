/** What an export is made from: a model, or a trace itself. */
import { quote } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Model } from '../models/model.ts';
import { verdictOn } from '../models/quality.ts';
import type { Sample } from '../trace/sample.ts';

/** Both kinds have a `quantity`, and `columns` with a name and a unit each. */
export type Source = (Model | Sample) & { name?: string };

export const isModel = (source: Source): source is Model & { name?: string } => 'family' in source;

/** Whether it is a trace of single arrivals, which keep their own times and columns whatever its quantity is. */
export const hasOwnArrivals = (source: Source): source is Sample & { times: Float64Array } =>
  !isModel(source) && source.times !== undefined;

/** What a reader of the export should know: how well the model fits, or the open doubts about the trace. */
export function caveatsOf(source: Source): string[] {
  if (!isModel(source)) return source.assumed ?? [];
  const { fit, unfitted } = source;
  return verdictOn({ fit, unfitted });
}

export function requireModel(source: Source): Model & { name?: string } {
  if (isModel(source)) return source;
  throw new InputError('This format needs a model, and was given a trace. Fit a model to it first.');
}

/** For messages: "model" or "trace". */
export const kindOf = (source: Source) => (isModel(source) ? 'model' : 'trace');

/** The first line of a script, with the name already made safe by `asText`. */
export function originOf(source: Source, seed: number, asText: (name: string) => string = quote): string {
  return isModel(source)
    ? `A synthetic load from the Burstlab model ${asText(source.name ?? source.family)}, seed ${seed}.`
    : `A replay of the trace${source.name === undefined ? '' : ` ${asText(source.name)}`}, written by Burstlab.`;
}
