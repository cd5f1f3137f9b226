/** Sizing in servers, in parts: how many runs it takes, each run's answer, and what the median run shows. */
import { requireAffordable } from '../../base/cost.ts';
import { countOf, formatNumber } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Quantity } from '../../base/quantity.ts';
import { effortOf, type Model } from '../../models/model.ts';
import type { TraceOrModel } from '../../models/trace-or-model.ts';
import { clamp } from '../../numeric/bounds.ts';
import { sum } from '../../numeric/matrix.ts';
import { trafficStatsOf } from '../../queue/queue-input.ts';
import { DEFAULT_PATH_LENGTH } from '../../queue/queued-model.ts';
import { seedOf } from '../../queue/replications.ts';
import type { Sample } from '../../trace/sample.ts';
import { lateBursts } from '../bursts.ts';
import { grow } from '../growth/grow.ts';
import { erlangServers, erlangWait } from './erlang.ts';
import { jobsOf, requireCounts, requireReplayable, timesOf, type TraceJobs } from './jobs.ts';
import { sampleOfModel } from './model-sample.ts';
import { fewestServers, percentileWait, type WaitLimit } from './replay.ts';
import { serviceOf } from './service-times.ts';

export interface ServerQuestion extends WaitLimit {
  service: string | number;
  growth: number;
  seed: number;
  /** The values in a model's path. */
  length?: number;
  replications?: number;
}

/** By default, so many requests are replayed in all the runs together, in an odd number of runs within these bounds. */
const DEFAULT_RUNS = { requests: 3e6, fewest: 3, most: 31 };
/** The steps of making one request, and of the replays in a search. */
const STEPS_PER_REQUEST = 30;
/** The curve's evenly spaced counts: as many as so many replayed requests allow, within these bounds. */
const CURVE_POINTS = { requests: 6e6, fewest: 6, most: 40 };

function runsFor(requests: number): number {
  const { requests: all, fewest, most } = DEFAULT_RUNS;
  return clamp(2 * Math.floor(all / requests / 2) + 1, fewest, most);
}

function scopeOfTrace(trace: Sample, { service, growth, seed }: ServerQuestion) {
  const times = timesOf(trace);
  if (!times) requireCounts(trace.quantity);
  const requests = times?.length ?? sum(trace.values);
  if (requests === 0) throw new InputError('The trace has no requests, so there is nothing to serve.');
  if (times && times[0] === times[requests - 1])
    throw new InputError('All arrivals have the same time, so they have no rate to size servers for.');
  // A fault is then reported at the trace's own row, and not at a row of its copies.
  if (times && growth !== 1) jobsOf(trace, service, seed);
  const spread = !times || trace.slotGiven === true;
  const random = serviceOf(service, trace).random || spread || growth !== 1;
  return {
    requests,
    random,
    length: undefined,
    steps: 0,
    quantity: trace.quantity,
    inSeconds: Boolean(times ?? trace.quantity.slot),
  };
}

function scopeOfModel(model: Model, question: ServerQuestion) {
  const traffic = trafficStatsOf({ model });
  const gaps = model.quantity.of === 'gaps';
  if (!traffic.timed) requireCounts(traffic.quantity);
  const length = question.length ?? model.traceLength ?? (gaps ? DEFAULT_PATH_LENGTH : traffic.count);
  const requests = gaps ? length : (length * traffic.mean) / (traffic.timed?.size ?? 1);
  requireReplayable(Math.max(requests, length), () => 'Give the paths a shorter `length`');
  const inSeconds = traffic.quantity.slot !== null;
  return {
    requests,
    random: true,
    length,
    steps: length * effortOf(model),
    quantity: model.quantity,
    inSeconds,
  };
}

/** Refuses what cannot be sized, or not within the limit on work, before any run starts. */
export function scopeOf(source: TraceOrModel, question: ServerQuestion) {
  const scope =
    'trace' in source ? scopeOfTrace(source.trace, question) : scopeOfModel(source.model, question);
  const requests = scope.requests * question.growth;
  const runs = scope.random ? (question.replications ?? runsFor(requests)) : 1;
  requireAffordable({
    steps: runs * (Math.ceil(question.growth) * scope.steps + STEPS_PER_REQUEST * requests),
    what: `${countOf(runs, 'run')} of ${formatNumber(requests)} requests`,
    advice: `Reduce \`replications\`${'model' in source ? ' or `length`' : ''}.`,
  });
  const { of, unit, noun, per } = scope.quantity;
  const counted = noun ?? (of === 'values' && unit ? unit : 'requests');
  // What rates and times are put into words with.
  const quantity: Quantity = { of: 'count', unit: '', slot: scope.inSeconds ? 1 : null, noun: counted, per };
  return { runs, requests: scope.requests, random: scope.random, length: scope.length, quantity };
}

function jobsOfRun(source: TraceOrModel, question: ServerQuestion, run: number): TraceJobs {
  const { service, growth, length = DEFAULT_PATH_LENGTH } = question;
  const seed = seedOf(question, run);
  const sample =
    'trace' in source ? grow(source.trace, growth, seed) : sampleOfModel(source.model, length, seed, growth);
  return jobsOf(sample, service, seed);
}

export const serversOfRun = (source: TraceOrModel, question: ServerQuestion, run: number, guess?: number) =>
  fewestServers(jobsOfRun(source, question, run), question, guess);

/** From below the lesser of the two answers to above the greater, with both and with the neighbours of ours. */
function countsToPlot(servers: number, erlangC: number, requests: number): number[] {
  const first = Math.max(1, Math.floor(0.95 * Math.min(servers, erlangC)) - 1);
  const last = Math.ceil(1.2 * Math.max(servers, erlangC)) + 1;
  const points = clamp(Math.round(CURVE_POINTS.requests / requests), CURVE_POINTS.fewest, CURVE_POINTS.most);
  const even = Array.from({ length: points }, (_, i) =>
    Math.round(first + ((last - first) * i) / (points - 1)),
  );
  return [...new Set([...even, erlangC, Math.max(1, servers - 1), servers, servers + 1])].sort(
    (a, b) => a - b,
  );
}

/** What a run shows at and around the `servers` that it needs. */
export function explainRun(source: TraceOrModel, question: ServerQuestion, run: number, servers: number) {
  const { wait, percentile, growth } = question;
  const jobs = jobsOfRun(source, question, run);
  const { notes, warnings, assumed, observed } = jobs;
  const requests = jobs.times.length;
  if (requests === 0 || observed === 0)
    throw new InputError(
      `A typical run has ${requests === 0 ? 'no requests' : 'all its requests at one time'}, so there is nothing to size. ` +
        `Take a longer stretch${growth < 1 ? ', or a larger `growth`' : ''}.`,
    );
  const work = sum(jobs.services);
  const offered = { load: work / observed, meanService: work / requests };
  const erlangC = erlangServers(offered, question);
  const counts = countsToPlot(servers, erlangC ?? Math.ceil(offered.load), requests);
  const waits = counts.map((count) => percentileWait(jobs, count, percentile));
  return {
    ...offered,
    requests,
    observed,
    erlangC,
    erlangCWait: erlangC === null ? null : waits[counts.indexOf(erlangC)],
    curve: {
      servers: counts,
      wait: waits,
      erlangC: counts.map((count) => erlangWait(count, offered, percentile)),
    },
    // The bursts of added users are made up, and have no place on the trace's clock.
    bursts: 'trace' in source && growth === 1 ? lateBursts(jobs, servers, wait, source.trace.clock) : [],
    notes,
    warnings,
    assumed,
  };
}

export type RunFindings = ReturnType<typeof explainRun>;
