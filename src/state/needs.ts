/** What the trace and each visible model need in order to meet the target. */
import { useMemo } from 'react';
import type { Need, NeedOptions } from '../api/need.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import { goalOf } from '../core/planning/workspace-target.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { runLive } from './jobs/live-lane.ts';
import { runParts } from './jobs/pool.ts';
import { currentSample, queuedModels, referenceSource } from './models.ts';
import { recompute, type Computed, type Request, type Requests } from './recompute.ts';
import { currentTarget, type Asked } from './target.ts';
import { useTraffic } from './traffic.ts';
import { useGesture, useWorkspace } from './workspace.ts';

/** The target as the options of the api's use cases. */
export function optionsOf({ target }: Asked) {
  return { ...goalOf(target), growth: target.growth, seed: useWorkspace.getState().document.seed };
}

/** A result in one kind of unit is no stand-in for one in another. */
export const subjectOf = ({ traffic, target }: Asked) => [
  referenceSource().summary,
  JSON.stringify(traffic.quantity),
  target.goal === 'wait',
];

function request(key: string, source: TraceOrModel<SampleRef>, asked: Asked): Request<Need> {
  const draft = useGesture.getState().active;
  const { replications } = useWorkspace.getState().document.inputs.queue ?? {};
  const options: NeedOptions = { ...optionsOf(asked), replications };
  return {
    subject: subjectOf(asked),
    inputs: [JSON.stringify([source, options])],
    draft,
    async run(signal) {
      if (draft)
        return runLive(`need/${key}`, (tasks) => tasks.need(source, { ...options, replications: 1 }), signal);
      const { need } = await import('../api/need.ts');
      return runParts(`need/${key}`, 'Sizing', (run) => need(source, options, run), signal);
    },
  };
}

function planTrace(): Requests<Need> {
  const [asked, trace] = [currentTarget(), currentSample()];
  return asked && trace ? { only: request('trace', { trace }, asked) } : {};
}

function planModels(): Requests<Need> {
  const asked = currentTarget();
  if (!asked) return {};
  return Object.fromEntries(
    queuedModels(asked.traffic).map(([id, model]) => [id, request(String(id), { model }, asked)]),
  );
}

/** The trace's need is on show in every view, so it is always followed. */
export const traceNeed = recompute(planTrace, useWorkspace, useGesture, useTraffic);
/** By a model's id. The one view that shows them follows them. */
export const modelNeeds = recompute(planModels, useWorkspace, useGesture, useTraffic);

/** Both in one: by a model's id, and under "trace". */
export function useNeeds(): Computed<Need> {
  const [trace, models] = [traceNeed.useStore(), modelNeeds.useStore()];
  return useMemo(
    () => ({
      results: { ...models.results, ...(trace.results.only && { trace: trace.results.only }) },
      problems: { ...models.problems, trace: trace.problems.only },
      pending: trace.pending || models.pending,
    }),
    [trace, models],
  );
}

export function retryNeeds(): void {
  traceNeed.retry();
  modelNeeds.retry();
}
