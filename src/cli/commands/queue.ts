import { DEFAULT_SEED } from '../../core/models/model.ts';
import { belowMean } from '../../core/queue/answer.ts';
import { combine, type Replication } from '../../core/queue/experiment.ts';
import { assess, EXPERIMENTS, replicationsOf } from '../../core/queue/experiments.ts';
import { resolveSettings } from '../../core/queue/resolved-settings.ts';
import { EXPERIMENT_IDS } from '../../core/queue/settings.ts';
import { defineCommand } from '../command.ts';
import { inputName } from '../file-input.ts';
import { openTraffic } from '../open-traffic.ts';
import { flagOf } from '../option.ts';
import { partition, QUEUE_OPTIONS, SIZING_OPTIONS } from '../queue-options.ts';
import { queueJson, queueText, SETTINGS_OF } from '../queue-report.ts';
import { READ_OPTIONS } from '../read-options.ts';
import { concerning } from '../system-error.ts';
import { print, printJson, tell, tellNotes, withProgress } from '../terminal.ts';
import { usualThreads, withThreads, WORKERS_OPTION } from '../threads/share.ts';
import { UsageError } from '../usage-error.ts';
import { between, oneOf } from '../value-types.ts';

const { arrivalSize: _, ...SETTINGS } = { ...SIZING_OPTIONS, ...QUEUE_OPTIONS };

export const queue = defineCommand({
  name: 'queue',
  summary: 'Feed a trace or a model into a queue, and compare with theory',
  details:
    "FILE is a trace or a model file, or - for standard input. Each experiment is a tab of the workbench's Queue " +
    'view, with the same defaults; the first line of the output states them. Rates are per slot. Times are in ' +
    'seconds, or in slots if their length is unknown.',
  operands: ['FILE'],
  options: {
    ...READ_OPTIONS,
    experiment: {
      value: oneOf(EXPERIMENT_IDS, 'NAME'),
      help: `One of ${EXPERIMENT_IDS.join(', ')} (default loss)`,
    },
    load: {
      value: between('LOAD', 1e-6, 100),
      help: 'The utilisation, such as 0.8, in place of --capacity or --service-time',
    },
    ...SETTINGS,
    workers: WORKERS_OPTION,
    json: { help: 'Print JSON, with every curve and all digits' },
  },
  examples: [
    'burstlab queue trace.txt --load 0.8 --buffer 5000',
    'burstlab queue model.json --experiment overflow --capacity 30 --json',
    'burstlab queue calls.csv --experiment servers --servers 14 --room 10 --service-time 180',
  ],
  async action({ experiment: id = 'loss', load, workers = usualThreads(), json, ...values }, [file]) {
    const [{ seed = DEFAULT_SEED, ...settings }, read] = partition(values, SETTINGS);
    const byLoad = id === 'servers' ? 'serviceTime' : 'capacity';
    const allowed: string[] = [...SETTINGS_OF[id], 'replications', 'length'];
    const stray =
      Object.keys(settings).find((key) => !allowed.includes(key)) ??
      (load && !allowed.includes(byLoad) && 'load');
    if (stray)
      throw new UsageError(
        `The ${id} experiment does not use --${flagOf(stray)}. Choose another with --experiment.`,
      );
    if (load && settings[byLoad]) throw new UsageError(`Give --load or --${flagOf(byLoad)}, not both.`);
    if (settings.buffer !== undefined && settings.delay !== undefined)
      throw new UsageError('Give --buffer or --delay, not both.');

    const { isTrace, subject, traffic, notes } = await openTraffic(file, read, settings.length);
    if (load)
      settings[byLoad] =
        id === 'servers'
          ? (load * (settings.servers ?? 1)) / (traffic.arrivalRate ?? 1)
          : traffic.mean / load;
    const setup = resolveSettings(traffic, settings, seed);
    const report = await concerning(inputName(file), async () => {
      const layout = EXPERIMENTS[id].layout(setup);
      const assessment = assess(id, subject, setup);
      const indices = Array.from({ length: replicationsOf(id, isTrace, setup) }, (_each, index) => index);
      const runs: Replication[] = [];
      let done = 0;
      await withProgress('Simulating', (progress) =>
        withThreads('replicate', { id, subject, setup }, Math.min(workers, indices.length), (runAll) =>
          runAll(indices, (run, index) => {
            runs[index] = run;
            progress(++done / indices.length);
          }),
        ),
      );
      return { id, setup, layout, assessment, estimates: combine(EXPERIMENTS[id], setup, runs) };
    });
    const warnings = [
      ...report.assessment.warnings,
      ...(id === 'sizing' ? belowMean(setup, report.estimates.figures.capacity) : []),
    ];
    notes.push(...report.assessment.notes);
    await (json ? printJson({ ...queueJson(report), warnings, notes }) : print(queueText(report)));
    tellNotes(notes);
    for (const warning of warnings) tell(`warning: ${warning}`);
  },
});
