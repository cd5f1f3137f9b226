/** Runs the open queueing experiment for the trace and each visible model, while the view is on show. */
import { simulateQueue, type QueueQuestion, type QueueReport } from '../api/queue.ts';
import { InputError } from '../core/base/input-error.ts';
import { usesOpeningNeeds } from '../core/planning/queue-assumptions.ts';
import { combine, type Replication } from '../core/queue/experiment.ts';
import { EXPERIMENTS } from '../core/queue/experiments.ts';
import type { Queued } from '../core/queue/queue-input.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { comparedSample, useCompared } from './compared.ts';
import { runLive } from './jobs/live-lane.ts';
import { runRemembered, type PoolRun } from './jobs/pool.ts';
import { currentSample, queuedModels, referenceSource } from './models.ts';
import { opening, settingsFor } from './queue-settings.ts';
import { recompute, type Requests } from './recompute.ts';
import { useTraffic } from './traffic.ts';
import { useGesture, useWorkspace } from './workspace.ts';

/** A model's id, or what stands beside the models. */
export type SourceId = number | 'trace' | 'compared' | 'baseline';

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
    const simulate = (run: PoolRun) => simulateQueue(source, question, { ...run, onUpdate });
    try {
      return {
        ...blank,
        ...(await runRemembered(`queue/${sourceId}`, 'Simulating the queue', simulate, signal)),
      };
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

function planSources(): Requests<Outcome | undefined> | null {
  const described = useTraffic.getState().results.only;
  if (!described) return {};
  const { traffic } = described;
  const workspace = useWorkspace.getState();
  const { experiment = 'sizing' } = workspace.document.view;
  const { results, problems } = opening.useStore.getState();
  // The assumed capacity is on its way. Results for the same trace stay until it comes.
  if (usesOpeningNeeds(experiment) && results.only?.traffic !== traffic && !('only' in problems))
    return results.only ? null : {};
  const { settings } = settingsFor(described, experiment, workspace.document, results.only?.needs);
  const draft = useGesture.getState().active;

  const sources = new Map<SourceId, Queued<SampleRef>>();
  const trace = currentSample();
  if (trace) sources.set('trace', { trace });
  const compared = comparedSample();
  if (compared) sources.set('compared', { trace: compared });
  for (const [id, model] of queuedModels(traffic)) sources.set(id, { model });
  if (EXPERIMENTS[experiment].baseline) sources.set('baseline', 'poisson');

  return Object.fromEntries(
    [...sources].map(([sourceId, source]) => [
      sourceId,
      {
        subject: [experiment, referenceSource().summary, JSON.stringify(traffic.quantity)],
        inputs: [JSON.stringify([source, settings])],
        draft,
        reportAs: 'The queue',
        run: (draft ? sketch : simulation)(sourceId, source, {
          experiment,
          settings,
          otherTrace: sourceId === 'compared',
        }),
      },
    ]),
  );
}

const ofSources = recompute(planSources, useWorkspace, useGesture, useTraffic, useCompared, opening.useStore);

/** The outcomes are by source id. `resumeQueue` goes on with a simulation that was cancelled. */
export const { useStore: useOutcomes, retry: resumeQueue } = ofSources;

/** Returns the function that stops following. */
export function followQueue(): () => void {
  const stops = [opening.follow(), ofSources.follow()];
  return () => stops.forEach((stop) => stop());
}
