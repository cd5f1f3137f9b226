/** The questions about a file: what each answer would give, and taking one. */
import { readingFigures, tellApart, type ReadingFigures } from '../api/reading-figures.ts';
import { partition } from '../core/base/records.ts';
import type { Alternative, Doubt } from '../core/read/reading.ts';
import { SAMPLE_INPUTS } from '../core/trace/inputs.ts';
import { doubtsAbout, type ReadTrace } from './assumed.ts';
import { askedAboutCompared, editCompared, useCompared } from './compared.ts';
import { changeReading, loadOrAsk, useCorrection, useTrial, withOptions } from './correction.ts';
import { runJob } from './jobs/pool.ts';
import { explain } from './notices.ts';
import { recompute, type Request } from './recompute.ts';
import { bytesOf, useWorkspace, type TraceFile } from './workspace.ts';

/** The workspace's trace and the compared one are asked about in banners, and one that is being tried in the reading dialog. */
export type Place = 'workspace' | 'compared' | 'dialog';

/** What the other readings of one doubt may cost together, unasked: some seconds of one core. */
const MOST_BYTES = 200e6;
/** The same, for a packed file, whose size tells little. */
const MOST_RECORDS = 5e6;

export const readingsOf = ({ chosen, options, others }: Doubt): Alternative[] => [
  { label: chosen, options },
  ...others,
];

export const tooLargeToTry = (trace: ReadTrace, { others }: Doubt) =>
  others.length * bytesOf(trace) > MOST_BYTES || others.length * trace.analysis.source.records > MOST_RECORDS;

/** How the file is read with one of a doubt's readings, by its place in `readingsOf`. */
function answered(trace: TraceFile, doubt: Doubt, index: number): TraceFile {
  const [choice, options] = partition(readingsOf(doubt)[index].options, SAMPLE_INPUTS);
  const all = { ...trace.options, ...options };
  const read = index === 0 ? { ...trace, options: all } : withOptions(trace, all);
  return { ...read, choice: { ...read.choice, ...choice } };
}

/** What a reading would give, or why it fails. */
export type Outcome = { figure: string; problem?: undefined } | { figure?: undefined; problem: string };

const figuresOf = ({ analysis, choice }: ReadTrace) =>
  readingFigures(analysis.source, analysis.summary.quantity, choice.sum);

function tryReadings(place: Place, trace: ReadTrace, doubt: Doubt, signal: AbortSignal): Promise<Outcome[]> {
  const { length } = doubt.others;
  return runJob(
    `readings/${place}`,
    'Trying the other readings',
    async (tasks, progress) => {
      const tried: (ReadingFigures | string)[] = [figuresOf(trace)];
      for (let index = 1; index <= length; index++) {
        const { files, options, choice } = answered(trace, doubt, index);
        try {
          tried.push(await tasks.tryReading(files, options, choice));
        } catch (error) {
          tried.push(explain(error) ?? 'It was cancelled.');
        }
        progress(index / length);
      }
      const read = tried.filter((each) => typeof each !== 'string');
      const phrases = tellApart(read);
      return tried.map((each) =>
        typeof each === 'string' ? { problem: each } : { figure: phrases[read.indexOf(each)] },
      );
    },
    signal,
  );
}

/** The trace that is asked about in one place. The dialog's is null while its latest change is being read. */
function traceIn(place: Place): ReadTrace | null {
  if (place === 'compared') return askedAboutCompared();
  const { correction } = useCorrection.getState();
  const { results, problems, pending } = useTrial.getState();
  const trace =
    place === 'workspace'
      ? useWorkspace.getState().trace
      : correction && !pending && !('only' in problems) && { ...correction.trace, analysis: results.only };
  return trace && trace.analysis ? { ...trace, analysis: trace.analysis } : null;
}

function request(place: Place): Request<Outcome[]> | undefined {
  const trace = traceIn(place);
  const doubt = trace && doubtsAbout(trace, trace.analysis.source).at(0);
  if (!trace || !doubt) return undefined;
  return {
    subject: [trace.id, JSON.stringify([trace.options, trace.choice, doubt])],
    run: async (signal) =>
      tooLargeToTry(trace, doubt)
        ? [{ figure: tellApart([figuresOf(trace)])[0] }]
        : tryReadings(place, trace, doubt, signal),
  };
}

const plan = () => ({
  workspace: request('workspace'),
  compared: request('compared'),
  dialog: request('dialog'),
});

/** By place, the outcomes of the readings of the first open doubt, in the order of `readingsOf`. */
export const {
  useStore: useReadings,
  follow: followDoubts,
  retry: retryReadings,
} = recompute(plan, useWorkspace, useTrial, useCorrection, useCompared);

/** Takes one reading of the first open doubt. In the workspace that is one step to undo. */
export async function answerDoubt(place: Place, index: number): Promise<void> {
  const trace = traceIn(place);
  const doubt = trace && doubtsAbout(trace, trace.analysis.source).at(0);
  if (!trace || !doubt) return;
  const { options, choice } = answered(trace, doubt, index);
  if (place === 'dialog') changeReading(() => ({ options, choice }));
  else if (place === 'compared') editCompared({ options, choice });
  else await loadOrAsk({ ...trace, options, choice });
}
