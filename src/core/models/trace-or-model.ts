import type { Sample } from '../trace/sample.ts';
import type { Model } from './model.ts';

/** What a question is asked of. The page, whose traces stay in workers, puts a handle in place of the sample. */
export type TraceOrModel<Trace = Sample> = { trace: Trace } | { model: Model & { name?: string } };

/** As a sentence would call it. */
export const nameOf = (source: TraceOrModel<unknown>) =>
  'trace' in source ? 'the trace' : (source.model.name ?? 'the model');

/** The guesses about a file that an answer for this traffic rests on. */
export const assumedOf = (source: TraceOrModel<Pick<Sample, 'assumed'>>) =>
  ('trace' in source ? source.trace : source.model).assumed ?? [];
