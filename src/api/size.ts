import type { Estimate } from '../core/base/amounts.ts';
import type { Input } from '../core/base/inputs.ts';
import { pick } from '../core/base/records.ts';
import { SEED_INPUT, type NamedModel } from '../core/document/schema.ts';
import { DEFAULT_SEED } from '../core/models/model.ts';
import { nameOf, type TraceOrModel } from '../core/models/trace-or-model.ts';
import { capacityWarnings, poissonNote, sizingAnswer } from '../core/queue/answer.ts';
import { estimate } from '../core/queue/experiment.ts';
import { replicationsOf } from '../core/queue/experiments.ts';
import { queuedInSlots } from '../core/queue/queue-input.ts';
import { resolveSettings } from '../core/queue/resolved-settings.ts';
import { QUEUE_INPUTS } from '../core/queue/settings.ts';
import { unresolved } from '../core/queue/warnings.ts';
import { OptionError } from './option-error.ts';
import { defineJob, each, one, type Steps } from './run.ts';
import type { SizeOptions, Sizing } from './types.ts';

export const SIZE_INPUTS = {
  ...pick(QUEUE_INPUTS, ['buffer', 'delay', 'loss', 'arrivalSize', 'replications', 'length']),
  seed: SEED_INPUT,
} satisfies Record<Exclude<keyof SizeOptions, 'slot'>, Input>;

interface SizeRequest extends SizeOptions {
  /** Models whose predictions the answer's sentence gives too. */
  beside?: NamedModel[];
}

/** What can be refused before a file is read. */
export function checkSizeOptions({ buffer, delay }: SizeOptions): void {
  if ((buffer === undefined) === (delay === undefined))
    throw new OptionError('Give either `buffer` or `delay`.');
}

/** The least capacity that loses at most a share of the work, beside what Poisson traffic would need. */
export const size = defineJob(function* (
  source: TraceOrModel<object>,
  options: SizeRequest,
  { progress },
): Steps<Sizing> {
  const { seed = DEFAULT_SEED, slot, beside = [], ...given } = options;
  const { buffer, delay, loss, length } = given;
  checkSizeOptions(options);
  if ('trace' in source && length)
    throw new OptionError('`length` is for a model. Cut a trace with `from` and `to`.');
  const { traffic, notes, assumed } = yield* one('describeTraffic', source, { slot, length });
  const settings = resolveSettings(traffic, given, seed);

  const sources = [source, ...beside.map((model) => ({ model }))];
  const compared = [...sources, 'poisson' as const];
  for (const queued of compared) yield* one('checkCapacityCost', queued, settings);
  const needs: Estimate[] = [];
  for (const queued of compared) {
    const paths = replicationsOf(queued, 'sizing', settings);
    const capacities = yield* each(
      'replicateCapacity',
      queued,
      Array.from({ length: paths }, (_, index) => [settings, index]),
      (_, finished) => progress((needs.length + finished / paths) / (sources.length + 1)),
    );
    needs.push(estimate(capacities, 'median', 'perSlot', 0));
  }
  const { value: capacity, low, high } = needs[0];
  const poisson = needs[sources.length];
  const { quantity, mean } = traffic;
  const { timed } = traffic;
  const slots = length && timed ? Math.ceil((length * timed.size) / mean) : (length ?? traffic.count);
  const named = sources.map((own, i) => ({
    name: nameOf(own),
    capacity: needs[i],
    inSlots: queuedInSlots(own, settings),
  }));
  return {
    capacity,
    low,
    high,
    perSecond: capacity !== null && quantity.slot ? capacity / quantity.slot : null,
    poisson: poisson.value,
    mean,
    quantity,
    buffer: buffer ?? (capacity === null || delay === undefined ? null : (delay * capacity) / settings.step),
    loss,
    slots,
    paths: replicationsOf(source, 'sizing', settings),
    answer: [sizingAnswer(settings, named, poisson), ...assumed].join(' '),
    warnings: [
      ...assumed,
      ...unresolved(loss, length ?? timed?.arrivals ?? slots, !timed),
      ...capacityWarnings(settings, named[0]),
    ],
    notes: [...notes, poissonNote(settings)],
  };
});
