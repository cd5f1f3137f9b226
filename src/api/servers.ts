/** How many servers keep a percentile of the waits within a limit. */
import { countOf } from '../core/base/format.ts';
import type { Input } from '../core/base/inputs.ts';
import type { Progress } from '../core/base/progress.ts';
import { keysOf, pick } from '../core/base/records.ts';
import { DEFAULT_SEED } from '../core/models/model.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import { significant } from '../core/numeric/grid.ts';
import { bandOf } from '../core/numeric/quantiles.ts';
import type { Remarks } from '../core/planning/growth/words.ts';
import { serversAnswer, serversWarnings } from '../core/planning/servers/answer.ts';
import { namesIn } from '../core/planning/servers/formula.ts';
import type { ServerQuestion } from '../core/planning/servers/runs.ts';
import { GOAL_INPUTS } from '../core/planning/target.ts';
import { allowedGrowth, type NeedByGrowth } from './allowed-growth.ts';
import { OptionError, optionNames } from './option-error.ts';
import { defineJob, each, one, type Steps } from './run.ts';
import { SIZE_INPUTS } from './size.ts';
import type { ServerOptions, ServerSizing } from './types.ts';

const WAIT_INPUTS = pick(GOAL_INPUTS, ['service', 'wait', 'percentile', 'perReplica']);

export const SERVER_INPUTS = {
  ...WAIT_INPUTS,
  ...pick(SIZE_INPUTS, ['growth', 'have', 'replications', 'length', 'seed']),
} satisfies Record<keyof ServerOptions, Input>;

/** The columns to read a file with, for this service time. */
export const columnsToKeep = (service: string | number) => namesIn(String(service));

const LOSS_KEYS = ['loss', 'buffer', 'delay', 'arrivalSize'];
const BOTH_WAYS =
  'For a capacity, give `loss` with `buffer` or `delay`. For servers, give `service`, `wait` and `percentile`.';

export const HAVE_SERVERS = 'With `service`, `have` is a whole number of servers.';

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
  if (
    forWait.length > 0 &&
    'have' in options &&
    options.have !== undefined &&
    !Number.isInteger(options.have)
  )
    throw new OptionError(HAVE_SERVERS);
  return forWait.length > 0;
}

/** Each run's answer. The first is a close guess for the others. `done` is told how many have finished. */
function* countsOfRuns(
  source: TraceOrModel<object>,
  question: ServerQuestion,
  runs: number,
  done?: (finished: number) => void,
): Steps<number[]> {
  const first = yield* one('serversOfRun', source, question, 0);
  done?.(1);
  const others = yield* each(
    'serversOfRun',
    source,
    Array.from({ length: runs - 1 }, (_, i) => [question, i + 1, first]),
    (_, finished) => done?.(1 + finished),
  );
  return [first, ...others];
}

/** Of two in the middle the greater is taken, so that the median is always some run's own answer. */
const medianOf = (counts: number[]) => counts.toSorted((a, b) => a - b)[counts.length >> 1];

interface ServersByGrowth extends NeedByGrowth {
  arrivals: number;
  /** If each request came `growth` times at once, each server would be needed that many times. */
  together(growth: number): Steps<number>;
  remarks(growth: number): Steps<Remarks>;
  assumed: string[];
}

export function* serversByGrowth(
  source: TraceOrModel<object>,
  options: ServerOptions,
): Steps<ServersByGrowth> {
  const { service, wait, percentile, replications, seed = DEFAULT_SEED } = options;
  const asked = { service, wait, percentile, replications, seed, length: options.length };
  const { requests, length, notes, assumed } = yield* one('prepareServers', source, { ...asked, growth: 1 });
  let today: number | undefined;
  function* need(growth: number, runs?: number): Steps<number> {
    if (growth === 1 && today !== undefined) return today;
    const scope = yield* one('prepareServers', source, {
      ...asked,
      growth,
      replications: runs ?? replications,
    });
    const servers = medianOf(yield* countsOfRuns(source, { ...asked, length, growth }, scope.runs));
    if (growth === 1) today = servers;
    return servers;
  }
  return {
    need,
    arrivals: requests,
    inServers: true,
    inWords: (servers) => countOf(servers, 'server'),
    *together(growth) {
      return Math.ceil(significant(growth * (yield* need(1)), 12));
    },
    *remarks(growth) {
      const own = yield* one('remarksOnGrowth', source, growth);
      return { ...own, notes: [...notes, ...own.notes] };
    },
    assumed,
  };
}

/** What `growth` and `have` add to a sizing. */
function* ofGrowth(source: TraceOrModel<object>, options: ServerOptions, progress: Progress) {
  const { growth = 1, have } = options;
  const figures: Pick<ServerSizing, 'together' | 'allows'> = {};
  const sentences: string[] = [];
  if (growth === 1 && have === undefined) return { figures, sentences, notes: [], warnings: [] };
  const question = yield* serversByGrowth(source, options);
  if (growth !== 1) {
    figures.together = yield* question.together(growth);
    sentences.push(`If everything grew together, it would take ${question.inWords(figures.together)}.`);
  }
  if (have !== undefined) {
    const { allows, answer } = yield* allowedGrowth(question, have, progress);
    figures.allows = allows;
    sentences.push(answer);
  }
  return {
    figures,
    sentences,
    ...(yield* one('remarksOnGrowth', source, growth === 1 ? figures.allows || 1 : growth)),
  };
}

/** The fewest servers that meet the goal, beside what Erlang C would have said. */
export const sizeServers = defineJob(function* (
  source: TraceOrModel<object>,
  options: ServerOptions,
  { progress },
): Steps<ServerSizing> {
  const { perReplica, have, growth = 1, seed = DEFAULT_SEED, ...rest } = options;
  const ofModel = 'model' in source;
  if (!ofModel && options.length)
    throw new OptionError('`length` is for a model. Cut a trace with `from` and `to`.');
  const asked = { ...rest, growth, seed };
  const { runs, random, length, quantity, notes, assumed } = yield* one('prepareServers', source, asked);
  const question = { ...asked, length };

  const searching = have === undefined ? 0 : 0.7;
  // Explaining a run costs about as much as three.
  const counts = yield* countsOfRuns(source, question, runs, (done) =>
    progress(((1 - searching) * done) / (runs + 3)),
  );
  const servers = medianOf(counts);
  const found = yield* one('explainRun', source, question, counts.indexOf(servers), servers);
  const grown = yield* ofGrowth(source, options, (done) => progress(1 - searching * (1 - done)));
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
    ...grown.figures,
    paths: runs,
    answer: [serversAnswer(sized, question), ...grown.sentences, ...doubts].join(' '),
    warnings: [...assumed, ...found.warnings, ...serversWarnings(sized, question), ...grown.warnings],
    notes: [
      ...notes,
      ...found.notes,
      ...grown.notes,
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
