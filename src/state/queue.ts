/** Runs the open queueing experiment for the trace and each visible model, while the view is on show. */
import { simulateQueue, type QueueQuestion, type QueueReport } from '../api/queue.ts';
import type { WorkerRunner } from '../api/run.ts';
import { InputError } from '../core/base/input-error.ts';
import { isSlotted } from '../core/base/quantity.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import { combine, type Replication } from '../core/queue/experiment.ts';
import { EXPERIMENTS } from '../core/queue/experiments.ts';
import type { Queued } from '../core/queue/queue-input.ts';
import { resolveSettings, type TrafficStats } from '../core/queue/resolved-settings.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { runLive } from './jobs/live-lane.ts';
import { runParts, type PoolRun } from './jobs/pool.ts';
import { comparableModels, currentSample, referenceSource } from './models.ts';
import { settingsFor } from './queue-settings.ts';
import { followAll, recompute, type Requests } from './recompute.ts';
import { shownQuantity, useGesture, useWorkspace } from './workspace.ts';

/** A model's id, or what stands beside the models. */
export type SourceId = number | 'trace' | 'baseline';

/** Its settings are those that it was run with, which trail the controls while they move. */
export interface Outcome extends QueueQuestion, Partial<Omit<QueueReport, keyof QueueQuestion>> {
  sourceId: SourceId;
  /** Why this traffic cannot go through this queue. */
  reason?: string;
  draft: boolean;
}

/** A run of this many slots or arrivals takes about a frame, so a draft keeps up with a drag. */
const DRAFT_LENGTH = 20_000;
/** Redrawing the charts after every run would take longer than the runs. */
const REDRAW_MS = 400;
/** Enough for each experiment on several traffics, at a few kB for each run. */
const MOST_REMEMBERED = 60;

async function describeTraffic(source: TraceOrModel<SampleRef>, signal: AbortSignal): Promise<TrafficStats> {
  const { summary } = useWorkspace.getState().document;
  const call = { part: 'describeTraffic' as const, source, args: [{}] };
  const { traffic } = (await runLive('traffic', (tasks) => tasks.part(call), signal)) as {
    traffic: TrafficStats;
  };
  // A link's summary stands for the sender's trace, so that the recipient gets the same defaults.
  const sent = 'model' in source && summary && isSlotted(summary.quantity) ? summary : null;
  return sent && !traffic.timed && sent.mean > 0 && sent.quantity.slot === traffic.quantity.slot
    ? { ...traffic, mean: sent.mean, deviation: Math.sqrt(sent.variance), count: sent.count }
    : traffic;
}

function planTraffic(): Requests<TrafficStats> | null {
  if (useGesture.getState().active) return null;
  const { source, model, summary } = referenceSource();
  if (!source) return {};
  const inputs = [model?.params, useWorkspace.getState().document.summary];
  return {
    only: { subject: [summary, model?.quantity], inputs, run: (signal) => describeTraffic(source, signal) },
  };
}

const ofTraffic = recompute(planTraffic, useWorkspace, useGesture);

/** The finished parts of recent simulations, least recently used first. The keys are JSON, so no Blob is held. */
const remembered = new Map<string, Map<string, unknown>>();

/** A runner that repeats no part, so that going on with a stopped simulation or coming back to one costs nothing. */
function remembering(runner: WorkerRunner, simulation: string): WorkerRunner {
  const parts = remembered.get(simulation) ?? new Map<string, unknown>();
  remembered.delete(simulation);
  remembered.set(simulation, parts);
  for (const old of remembered.keys()) if (remembered.size > MOST_REMEMBERED) remembered.delete(old);
  return {
    count: runner.count,
    async run(call, alone) {
      const key = JSON.stringify([call.part, call.args]);
      if (!parts.has(key)) parts.set(key, await runner.run(call, alone));
      return parts.get(key);
    },
  };
}

let lastDrawn = 0;

function simulation(sourceId: SourceId, source: Queued<SampleRef>, question: QueueQuestion) {
  const blank: Outcome = { ...question, sourceId, draft: false };
  return async (signal: AbortSignal, show: (sofar: Outcome) => void): Promise<Outcome> => {
    let shown = false;
    const onUpdate = (sofar: () => QueueReport) => {
      if (shown && performance.now() - lastDrawn < REDRAW_MS) return;
      [shown, lastDrawn] = [true, performance.now()];
      show({ ...blank, ...sofar() });
    };
    const simulate = ({ runner, ...run }: PoolRun) =>
      simulateQueue(source, question, {
        ...run,
        runner: remembering(runner, JSON.stringify([source, question])),
        onUpdate,
      });
    try {
      return { ...blank, ...(await runParts(`queue/${sourceId}`, 'Simulating the queue', simulate, signal)) };
    } catch (error) {
      if (error instanceof InputError) return { ...blank, reason: error.message };
      throw error;
    }
  };
}

/** One short run in place of the estimates on screen. If it fails, the full run after the gesture says why. */
function sketch(sourceId: SourceId, source: Queued<SampleRef>, { experiment, settings }: QueueQuestion) {
  return async (signal: AbortSignal): Promise<Outcome | undefined> => {
    const old = ofSources.useStore.getState().results[sourceId];
    if (!old?.estimates) return old;
    const { timed, count } = settings.traffic;
    const length = Math.min(settings.length ?? timed?.arrivals ?? count, DRAFT_LENGTH);
    const call = { part: 'replicate' as const, source, args: [experiment, { ...settings, length }, 0] };
    try {
      const run = (await runLive(`queue/${sourceId}`, (tasks) => tasks.part(call), signal)) as Replication;
      return { ...old, settings, estimates: combine(EXPERIMENTS[experiment], settings, [run]), draft: true };
    } catch (error) {
      if (signal.aborted) throw error;
      return old;
    }
  };
}

function planSources(): Requests<Outcome | undefined> {
  const traffic = ofTraffic.useStore.getState().results.only;
  if (!traffic) return {};
  const workspace = useWorkspace.getState();
  const { inputs, view, seed } = workspace.document;
  const { experiment = 'sizing' } = view;
  const settings = resolveSettings(traffic, settingsFor(traffic, inputs.queue), seed);
  const draft = useGesture.getState().active;

  const sources = new Map<SourceId, Queued<SampleRef>>();
  const trace = currentSample();
  if (trace) sources.set('trace', { trace });
  for (const { own, model } of comparableModels(shownQuantity(workspace))) {
    // Beside single arrivals, a model keeps its own slot and length, so that the slot on show changes nothing.
    const { family, params, quantity, traceLength } = traffic.timed
      ? own
      : { ...model, traceLength: undefined };
    sources.set(own.id, { model: { family, params, quantity, traceLength } });
  }
  if (EXPERIMENTS[experiment].baseline) sources.set('baseline', 'poisson');

  return Object.fromEntries(
    [...sources].map(([sourceId, source]) => [
      sourceId,
      {
        subject: [experiment, referenceSource().summary, JSON.stringify(traffic.quantity)],
        inputs: [JSON.stringify([source, settings])],
        draft,
        reportAs: 'The queue',
        run: (draft ? sketch : simulation)(sourceId, source, { experiment, settings }),
      },
    ]),
  );
}

const ofSources = recompute(planSources, useWorkspace, useGesture, ofTraffic.useStore);

/** What the settings' defaults and units are taken from. */
export const useTraffic = ofTraffic.useStore;
/** The outcomes are by source id. `resumeQueue` goes on with a simulation that was cancelled. */
export const { useStore: useOutcomes, retry: resumeQueue } = ofSources;
export const followQueue = () => followAll(ofTraffic, ofSources);
