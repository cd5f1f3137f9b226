/** How many servers keep a percentile of the waits within a limit. */
import { countOf } from '../core/base/format.ts';
import type { Input } from '../core/base/inputs.ts';
import { keysOf, pick } from '../core/base/records.ts';
import { DEFAULT_SEED } from '../core/models/model.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import { serversAnswer, serversWarnings } from '../core/planning/servers/answer.ts';
import { namesIn } from '../core/planning/servers/formula.ts';
import { GOAL_INPUTS, GROWTH_INPUT } from '../core/planning/target.ts';
import { bandOf } from '../core/queue/quantiles.ts';
import { OptionError, optionNames } from './option-error.ts';
import { defineJob, each, one, type Steps } from './run.ts';
import { SIZE_INPUTS } from './size.ts';
import type { ServerOptions, ServerSizing } from './types.ts';

const WAIT_INPUTS = pick(GOAL_INPUTS, ['service', 'wait', 'percentile', 'perReplica']);

export const SERVER_INPUTS = {
  ...WAIT_INPUTS,
  growth: GROWTH_INPUT,
  ...pick(SIZE_INPUTS, ['replications', 'length', 'seed']),
} satisfies Record<keyof ServerOptions, Input>;

/** The columns to read a file with, for this service time. */
export const columnsToKeep = (service: string | number) => namesIn(String(service));

const LOSS_KEYS = ['loss', 'buffer', 'delay', 'arrivalSize'];
const BOTH_WAYS =
  'For a capacity, give `loss` with `buffer` or `delay`. For servers, give `service`, `wait` and `percentile`.';

/** Whether the options ask for servers and not for a capacity. Refuses a mix of the two, and half of either. */
export function asksForServers(options: object): boolean {
  const given = Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : key));
  const forLoss = LOSS_KEYS.filter((key) => given.includes(key));
  const forWait = keysOf(WAIT_INPUTS).filter((key) => given.includes(key));
  if (forLoss.length > 0 && forWait.length > 0)
    throw new OptionError(`${optionNames(forWait)} cannot go with ${optionNames(forLoss)}. ${BOTH_WAYS}`);
  const needed = forWait.length > 0 ? ['service', 'wait', 'percentile'] : ['loss'];
  const missing = needed.filter((key) => !given.includes(key));
  if (missing.length > 0)
    throw new OptionError(
      `${optionNames(missing)} ${missing.length > 1 ? 'are' : 'is'} missing. ${BOTH_WAYS}`,
    );
  return forWait.length > 0;
}

/** The fewest servers that meet the goal, beside what Erlang C would have said. */
export const sizeServers = defineJob(function* (
  source: TraceOrModel<object>,
  options: ServerOptions,
  { progress },
): Steps<ServerSizing> {
  const { perReplica, growth = 1, seed = DEFAULT_SEED, ...rest } = options;
  const ofModel = 'model' in source;
  if (!ofModel && options.length)
    throw new OptionError('`length` is for a model. Cut a trace with `from` and `to`.');
  const asked = { ...rest, growth, seed };
  const { runs, random, length, quantity, notes, assumed } = yield* one('prepareServers', source, asked);
  const question = { ...asked, length };

  // The first run's answer is a close guess for the others, and explaining one costs about as much as three.
  const first = yield* one('serversOfRun', source, question, 0);
  progress(1 / (runs + 3));
  const others = yield* each(
    'serversOfRun',
    source,
    Array.from({ length: runs - 1 }, (_, i) => [question, i + 1, first]),
    (_, finished) => progress((1 + finished) / (runs + 3)),
  );
  const counts = [first, ...others];
  // Of two in the middle the greater is taken, so that the median is always some run's own answer.
  const servers = counts.toSorted((a, b) => a - b)[runs >> 1];
  const found = yield* one('explainRun', source, question, counts.indexOf(servers), servers);
  progress(1);

  const band = runs > 1 ? bandOf(counts) : null;
  const figures = {
    servers,
    low: band && Math.floor(band.low),
    high: band && Math.ceil(band.high),
    replicas: perReplica === undefined ? null : Math.ceil(servers / perReplica),
  };
  const sized = { ...found, ...figures, perReplica, ofModel, quantity };
  const doubts = [...assumed, ...found.assumed];
  return {
    ...figures,
    ...pick(found, ['meanService', 'load', 'erlangC', 'erlangCWait', 'curve', 'bursts']),
    growth,
    paths: runs,
    answer: [serversAnswer(sized, question), ...doubts].join(' '),
    warnings: [...assumed, ...found.warnings, ...serversWarnings(sized, question)],
    notes: [
      ...notes,
      ...found.notes,
      ...(runs > 1
        ? [
            `The answer is the median of ${countOf(runs, ofModel ? 'path' : 'seeded run')}, and the other figures are from one that gave it.`,
          ]
        : []),
      ...(!random && options.replications ? ['Nothing here is random, so there was one run.'] : []),
      ...((figures.replicas ?? 0) > 1
        ? [
            'Replicas that each have a queue of their own need more, since a request can then wait while a worker elsewhere is free.',
          ]
        : []),
    ],
  };
});
