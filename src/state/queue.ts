/** Runs the open queueing experiment for the trace and each visible model, while the view is on show. */
import { create } from 'zustand';
import { InputError } from '../core/base/input-error.ts';
import { isSlotted } from '../core/base/quantity.ts';
import { comparableTo } from '../core/models/model.ts';
import { combine, type Assessment, type Estimates, type Replication } from '../core/queue/experiment.ts';
import { EXPERIMENTS, replicationsOf } from '../core/queue/experiments.ts';
import type { Queued } from '../core/queue/queue-input.ts';
import {
  resolveSettings,
  type ResolvedSettings,
  type TrafficStats,
} from '../core/queue/resolved-settings.ts';
import type { ExperimentId } from '../core/queue/settings.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { runLive } from './jobs/live-lane.ts';
import { cancelJobs, runShared } from './jobs/pool.ts';
import { explain, report } from './notices.ts';
import { settingsFor } from './queue-settings.ts';
import { sampleRef } from './traces.ts';
import { selectedModel, shownQuantity, useGesture, useWorkspace } from './workspace.ts';

/** A model's id, or what stands beside the models. */
export type SourceId = number | 'trace' | 'baseline';

export interface Outcome {
  sourceId: SourceId;
  /** What it was run with, which trails the controls while they move. */
  setup: ResolvedSettings;
  estimates?: Estimates;
  assessment?: Assessment;
  /** Why this traffic cannot go through this queue. */
  reason?: string;
  draft: boolean;
}

interface QueueState {
  traffic: TrafficStats | null;
  problem: string | null;
  experiment: ExperimentId;
  outcomes: Outcome[];
  status: 'running' | 'stopped' | 'done';
}

export const useQueue = create<QueueState>(() => ({
  traffic: null,
  problem: null,
  experiment: 'sizing',
  outcomes: [],
  status: 'done',
}));

interface Member {
  sourceId: SourceId;
  subject: Queued<SampleRef>;
  setup: ResolvedSettings;
  wanted: number;
  runs: (Replication | undefined)[];
  assessment?: Assessment;
  reason?: string;
}

const JOB = 'queue';
const DRAFT_LENGTH = 20_000;
const REDRAW_MS = 400;
/** Finished and unfinished work, by what it was asked for, so that coming back to it costs nothing. */
const members = new Map<string, Member>();
const MOST_KEPT = 60;

let lead: unknown[] = [];
let asked: { members: Member[]; draft: boolean } = { members: [], draft: false };

const same = (a: unknown[], b: unknown[]) => a.length === b.length && a.every((each, i) => each === b[i]);
const missing = ({ wanted, runs, reason }: Member) =>
  reason ? [] : Array.from({ length: wanted }, (_, i) => i).filter((i) => !runs[i]);

function refreshTraffic(): void {
  const workspace = useWorkspace.getState();
  const { trace, document } = workspace;
  const model = trace ? undefined : selectedModel(workspace);
  const inputs = [trace?.analysis, model?.params, model?.quantity, document.summary];
  if (same(lead, inputs) || useGesture.getState().active) return;
  const kept = !trace && model !== undefined && model.quantity === lead[2];
  lead = inputs;
  if (!kept) {
    cancelJobs(({ key }) => key === JOB);
    asked = { members: [], draft: false };
    useQueue.setState({ traffic: null, problem: null, outcomes: [] });
  }
  const subject = trace?.analysis ? { trace: sampleRef(trace, trace.analysis) } : model && { model };
  useQueue.setState({ status: subject ? 'running' : 'done' });
  if (!subject) return;
  runLive(
    'traffic',
    async (tasks) => {
      const { traffic: own } = (await tasks.part({
        part: 'describeTraffic',
        source: subject,
        args: [{}],
      })) as { traffic: TrafficStats };
      if (lead !== inputs) return;
      // A link's summary stands for the sender's trace, so that the recipient gets the same defaults.
      const sent =
        !trace && document.summary && isSlotted(document.summary.quantity) ? document.summary : null;
      const traffic =
        sent && sent.mean > 0 && sent.quantity.slot === own.quantity.slot
          ? { ...own, mean: sent.mean, deviation: Math.sqrt(sent.variance), count: sent.count }
          : own;
      asked = { members: [], draft: false };
      useQueue.setState({ traffic, problem: null });
      refresh();
    },
    (error) =>
      lead === inputs && useQueue.setState({ traffic: null, problem: explain(error), status: 'done' }),
  );
}

function membersOf(id: ExperimentId, setup: ResolvedSettings): Member[] {
  const workspace = useWorkspace.getState();
  const { trace, document } = workspace;
  const shown = shownQuantity(workspace);
  const subjects: [SourceId, Queued<SampleRef>][] = document.models.flatMap(
    (own): [SourceId, Queued<SampleRef>][] => {
      const model = own.visible && shown && comparableTo(own, shown);
      return model
        ? [[own.id, { model: { family: model.family, params: model.params, quantity: model.quantity } }]]
        : [];
    },
  );
  if (trace?.analysis) subjects.unshift(['trace', { trace: sampleRef(trace, trace.analysis) }]);
  if (EXPERIMENTS[id].baseline) subjects.push(['baseline', 'poisson']);
  return subjects.map(([sourceId, subject]) => {
    const key = JSON.stringify([id, sourceId, subject, setup]);
    const member = members.get(key) ?? {
      sourceId,
      subject,
      setup,
      runs: [],
      wanted: replicationsOf(subject, id, setup),
    };
    members.delete(key);
    members.set(key, member);
    for (const old of members.keys()) if (members.size > MOST_KEPT) members.delete(old);
    return member;
  });
}

/** Shows what each member has so far; one that has nothing yet keeps what was on screen. */
function show(id: ExperimentId, cast: Member[], status: QueueState['status']): void {
  const before = useQueue.getState();
  const outcomes = cast.flatMap(({ sourceId, setup, runs, assessment, reason }): Outcome[] => {
    const done = runs.filter((run) => run !== undefined);
    if (reason) return [{ sourceId, setup, reason, draft: false }];
    if (done.length > 0)
      return [
        { sourceId, setup, assessment, estimates: combine(EXPERIMENTS[id], setup, done), draft: false },
      ];
    return before.experiment === id && status === 'running'
      ? before.outcomes.filter((old) => old.sourceId === sourceId)
      : [];
  });
  useQueue.setState({ experiment: id, outcomes, status });
}

function sketch(id: ExperimentId, { sourceId, subject, setup }: Member): void {
  const shorter = { ...setup, length: Math.min(setup.length ?? setup.traffic.count, DRAFT_LENGTH) };
  runLive(
    `queue/${sourceId}`,
    async (tasks) => {
      const estimates = combine(EXPERIMENTS[id], setup, [
        await (tasks.part({
          part: 'replicate',
          source: subject,
          args: [id, shorter, 0],
        }) as Promise<Replication>),
      ]);
      if (!asked.draft || useQueue.getState().experiment !== id) return;
      useQueue.setState(({ outcomes }) => ({
        outcomes: outcomes.map((old) =>
          old.sourceId === sourceId && old.estimates ? { ...old, setup, estimates, draft: true } : old,
        ),
      }));
    },
    // The full run that follows the gesture says what is wrong.
    () => {},
  );
}

async function simulate(id: ExperimentId, cast: Member[]): Promise<void> {
  const request = asked;
  const steps = cast
    .flatMap((member) => [
      ...missing(member).map((index) => ({ member, index, turn: index })),
      ...(member.assessment || member.reason ? [] : [{ member, index: null, turn: 0.5 }]),
    ])
    .sort((a, b) => a.turn - b.turn);
  if (steps.length === 0) {
    cancelJobs(({ key }) => key === JOB);
    return show(id, cast, 'done');
  }
  show(id, cast, 'running');
  let [finished, drawn] = [0, 0];
  try {
    await runShared(JOB, 'Simulating the queue', (job) =>
      job.each(steps, async ({ member, index }) => {
        const { subject, setup, reason } = member;
        try {
          if (reason) return;
          if (index === null)
            member.assessment = await job.step(
              (tasks) =>
                tasks.part({ part: 'assess', source: subject, args: [id, setup] }) as Promise<Assessment>,
            );
          else
            member.runs[index] = await job.step(
              (tasks) =>
                tasks.part({
                  part: 'replicate',
                  source: subject,
                  args: [id, setup, index],
                }) as Promise<Replication>,
            );
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          member.reason = error.message;
        }
        finished++;
        if (asked !== request || (performance.now() - drawn < REDRAW_MS && finished !== cast.length)) return;
        drawn = performance.now();
        job.progress(finished / steps.length);
        show(id, cast, 'running');
      }),
    );
    if (asked === request) show(id, cast, 'done');
  } catch (error) {
    report(error);
    if (asked === request) show(id, cast, 'stopped');
  }
}

function refresh(): void {
  refreshTraffic();
  const { traffic, experiment } = useQueue.getState();
  if (!traffic) return;
  const { view, seed } = useWorkspace.getState().document;
  const id = view.experiment ?? 'sizing';
  const cast = membersOf(id, resolveSettings(traffic, settingsFor(traffic, view.queue), seed));
  const draft = useGesture.getState().active;
  if (same(asked.members, cast) && id === experiment && (draft || !asked.draft)) return;
  const changed = cast.filter((member) => !asked.members.includes(member));
  asked = { members: cast, draft };
  if (!draft) return void simulate(id, cast);
  cancelJobs(({ key }) => key === JOB);
  useQueue.setState({ status: 'running' });
  for (const member of changed) sketch(id, member);
}

/** Goes on with a simulation that was cancelled. */
export function resumeQueue(): void {
  asked = { members: [], draft: false };
  refresh();
}

/** Returns a function that stops following the workspace. */
export function followQueue(): () => void {
  const stops = [useWorkspace.subscribe(refresh), useGesture.subscribe(refresh)];
  resumeQueue();
  return () => {
    stops.forEach((stop) => stop());
    cancelJobs(({ key }) => key === JOB);
  };
}
