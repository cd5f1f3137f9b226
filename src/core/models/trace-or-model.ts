import type { Sample } from '../trace/sample.ts';
import type { Model } from './model.ts';
import { doubtsOn } from './quality.ts';

/** What a question is asked of. The page, whose traces stay in workers, puts a handle in place of the sample. */
export type TraceOrModel<Trace = Sample> = { trace: Trace } | { model: Model & { name?: string } };

/** As a sentence would call it. */
export const nameOf = (source: TraceOrModel<unknown>) =>
  'trace' in source ? 'the trace' : (source.model.name ?? 'the model');

/** What an answer for this traffic rests on: the guesses about a file, and a fit that is less than good. */
export const assumedOf = (source: TraceOrModel<Pick<Sample, 'assumed'>>) =>
  'trace' in source
    ? (source.trace.assumed ?? [])
    : [...(source.model.assumed ?? []), ...doubtsOn(source.model)];
