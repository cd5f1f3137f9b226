import { amountInput, choiceInput, type Input } from '../core/base/inputs.ts';
import { keysOf, mapValues, pick } from '../core/base/records.ts';
import { SEED_INPUT } from '../core/document/schema.ts';
import { DEFAULT_SEED } from '../core/models/model.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import { capacityWarnings } from '../core/queue/answer.ts';
import { loadTakenByOthers, serviceTimeAt, type OtherClass } from '../core/queue/classes.ts';
import { combine, type Assessment, type Estimates, type Replication } from '../core/queue/experiment.ts';
import { EXPERIMENTS } from '../core/queue/experiments.ts';
import type { Queued } from '../core/queue/queue-input.ts';
import { replicationsOf } from '../core/queue/replications.ts';
import { resolveSettings, type ResolvedSettings } from '../core/queue/resolved-settings.ts';
import { EXPERIMENT_IDS, QUEUE_INPUTS, SETTINGS_OF, type ExperimentId } from '../core/queue/settings.ts';
import { OptionError } from './option-error.ts';
import { defineJob, each, one, type Reporter, type Steps } from './run.ts';
import type { QueueOptions, QueueResult } from './types.ts';

const { arrivalSize: _, ...SETTINGS } = QUEUE_INPUTS;

export { exactness } from '../core/queue/experiment.ts';

export const EXPERIMENT_INPUTS = {
  experiment: choiceInput('Queue', EXPERIMENT_IDS, 'The queue to run (default loss)', 'NAME'),
  load: amountInput(
    'Utilisation',
    'share',
    [1e-6, 100],
    'The utilisation, such as 0.8, in place of a capacity or a service time',
  ),
  ...SETTINGS,
  seed: SEED_INPUT,
} satisfies Record<Exclude<keyof QueueOptions, 'slot' | 'beside'>, Input>;

/** The public options, with the other classes' models as the core holds them. */
type QueueRequest = Omit<QueueOptions, 'beside'> & { beside?: OtherClass[] };

/** One experiment, with every setting given. Traffics that are compared share it. */
export interface QueueQuestion {
  experiment: ExperimentId;
  settings: ResolvedSettings;
  /** The source is a trace, but not the one that the settings describe. What rests on their mean is left out. */
  otherTrace?: boolean;
}

export interface QueueReport extends QueueQuestion, Assessment {
  estimates: Estimates;
}

const OTHER_TRACE_NOTE =
  "It meets the queue that is set for the main trace. Utilisations are of the main trace's mean, a chart over time has its length, and no formula is drawn.";

/** An update is a function, since combining the runs so far is worth doing only when they are drawn. */
function* simulateSteps(
  source: Queued<object>,
  question: QueueQuestion,
  { progress, update }: Reporter<() => QueueReport>,
): Steps<QueueReport> {
  const { experiment, settings, otherTrace } = question;
  const assessed = yield* one('assess', source, experiment, settings);
  const assessment = otherTrace
    ? { ...assessed, analyses: [], notes: [...assessed.notes, OTHER_TRACE_NOTE] }
    : assessed;
  const count = replicationsOf(source, experiment, settings);
  const runs: Replication[] = [];
  const report = () => {
    const estimates = combine(EXPERIMENTS[experiment], settings, runs.filter(Boolean));
    const { capacity } = estimates.figures;
    const doubts =
      experiment === 'sizing' && !otherTrace ? capacityWarnings(settings, { ...assessment, capacity }) : [];
    return { ...question, ...assessment, estimates, warnings: [...assessment.warnings, ...doubts] };
  };
  yield* each(
    'replicate',
    source,
    Array.from({ length: count }, (_each, index) => [experiment, settings, index]),
    (run, finished, index) => {
      runs[index] = run;
      update?.(report);
      progress(finished / count);
    },
  );
  return report();
}

/** `queue` for settings that are already resolved, as the page has them for all of its traffics. */
export const simulateQueue = defineJob(simulateSteps);

/** Sorts the options, and refuses those that do not go together; this needs no file. */
export function checkQueueOptions(options: Omit<QueueOptions, 'beside'> & { beside?: unknown[] }) {
  const { experiment = 'loss', load, seed = DEFAULT_SEED, slot, beside = [], ...rest } = options;
  const given = pick(rest, keysOf(rest));
  const byLoad = experiment === 'servers' ? 'serviceTime' : 'capacity';
  const allowed = [...SETTINGS_OF[experiment], 'replications', 'length'];
  const stray =
    keysOf(given).find((key) => !allowed.includes(key)) ??
    (beside.length > 0 && experiment !== 'servers' ? 'beside' : load && !allowed.includes(byLoad) && 'load');
  if (stray)
    throw new OptionError(
      `The ${experiment} experiment does not use \`${stray}\`. Choose another with \`experiment\`.`,
    );
  if (load && given[byLoad]) throw new OptionError(`Give \`load\` or \`${byLoad}\`, not both.`);
  if ('buffer' in given && 'delay' in given) throw new OptionError('Give `buffer` or `delay`, not both.');
  if ((given.priority ?? 'none') !== 'none' && beside.length === 0)
    throw new OptionError('`priority` needs another class of traffic. Give one with `beside`.');
  return { experiment, load, byLoad, seed, slot, given } as const;
}

/** Feeds a trace or a model into a queue, and adds what theory says of it. */
export const queue = defineJob(function* (
  source: TraceOrModel<object>,
  options: QueueRequest,
  { progress },
): Steps<QueueReport> {
  const { experiment, load, byLoad, seed, slot, given } = checkQueueOptions(options);
  const { traffic, notes, assumed } = yield* one('describeTraffic', source, { slot, length: given.length });
  const resolved = () => resolveSettings(traffic, given, seed, options.beside);
  if (load) given[byLoad] = experiment === 'servers' ? serviceTimeAt(load, resolved()) : traffic.mean / load;
  const settings = resolved();
  if (load && settings.serviceTime <= 0) throw new OptionError(loadTakenByOthers(settings));
  const report = yield* simulateSteps(source, { experiment, settings }, { progress });
  return { ...report, notes: [...notes, ...report.notes], warnings: [...assumed, ...report.warnings] };
});

export const layoutOf = ({ experiment, settings }: QueueQuestion) => EXPERIMENTS[experiment].layout(settings);

/** The other classes, with every default filled in. */
export const describeClasses = (settings: ResolvedSettings) =>
  settings.beside.map(({ name, rate, serviceTime = settings.serviceTime, service = settings.service }) => ({
    name,
    rate,
    serviceTime,
    service,
  }));

/** A report as `queue --json` and the library give it. */
export function queueResult(report: QueueReport): QueueResult {
  const { experiment, settings, estimates, analyses, warnings, notes } = report;
  const { curves } = layoutOf(report);
  return {
    experiment,
    quantity: settings.traffic.quantity,
    mean: settings.traffic.mean,
    settings: Object.fromEntries(SETTINGS_OF[experiment].map((key) => [key, settings[key] ?? null])),
    ...(settings.beside.length > 0 && { beside: describeClasses(settings) }),
    replications: estimates.replications,
    figures: estimates.figures,
    curves: mapValues(estimates.curves, (points, id) => ({
      x: curves[id].grid,
      y: points.map(({ value }) => value),
      low: points.map(({ low }) => low),
      high: points.map(({ high }) => high),
    })),
    analyses,
    warnings,
    notes,
  };
}
