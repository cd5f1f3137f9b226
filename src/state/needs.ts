/** What the trace, the compared trace and each visible model need in order to meet the target. */
import { useMemo } from 'react';
import type { Need, NeedOptions } from '../api/need.ts';
import type { SizeRequest } from '../api/size.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import { goalOf } from '../core/planning/workspace-target.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { comparedSample, useCompared } from './compared.ts';
import { firstLook } from './first-look.ts';
import { runAside, runLive } from './jobs/live-lane.ts';
import { runRemembered } from './jobs/pool.ts';
import { currentSample, queuedModels, referenceSource } from './models.ts';
import { recompute, type Computed, type Request, type Requests } from './recompute.ts';
import { currentTarget, type Asked } from './target.ts';
import { useTraffic } from './traffic.ts';
import { selectedModel, useGesture, useWorkspace } from './workspace.ts';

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

/** A capacity comes for each slot of its own traffic, which need not be as long as the target's. */
function inSlotOf({ traffic }: Asked, need: Need): Need {
  const [own, wanted] = [need.quantity?.slot, traffic.quantity.slot];
  if (!own || !wanted || own === wanted) return need;
  const scaled = (rate: number | null = null) => (rate === null ? null : (rate * wanted) / own);
  return {
    ...need,
    value: scaled(need.value),
    low: scaled(need.low),
    high: scaled(need.high),
    baseline: scaled(need.baseline),
    together: scaled(need.together),
    mean: (need.mean * wanted) / own,
    quantity: traffic.quantity,
  };
}

/** A stretch that lasts more than this share of the trace is its ordinary traffic, and no burst to look into. */
const LONGEST_BURST = 0.1;

function withTrueBursts({ traffic: { count, quantity } }: Asked, need: Need): Need {
  const longest = Math.max(1, LONGEST_BURST * count) * (quantity.slot ?? 1);
  return {
    ...need,
    bursts: need.bursts.filter(({ from, to, timesMean }) => timesMean > 1 && to - from <= longest),
  };
}

/** Beside a trace in slots, a model is queued in the same slots and for as long. The trace brings the comparisons. */
function likeTheTrace({ traffic, target }: Asked): Pick<SizeRequest, 'slot' | 'length' | 'alone'> {
  if (!currentSample()) return {};
  const [length, slot] = traffic.timed ? [] : [traffic.count, traffic.quantity.slot ?? 1];
  return target.goal === 'wait' ? { length } : { length, slot, alone: true };
}

export function needRequest(
  key: string,
  source: TraceOrModel<SampleRef>,
  asked: Asked,
  queuing = 'model' in source ? likeTheTrace(asked) : {},
): Request<Need> {
  const draft = useGesture.getState().active;
  const { replications } = useWorkspace.getState().document.inputs.queue ?? {};
  const options: NeedOptions = { ...optionsOf(asked), ...queuing, replications };
  async function compute(signal: AbortSignal): Promise<Need> {
    if (draft)
      return ('model' in source ? runAside : runLive)(
        `need/${key}`,
        (tasks) => tasks.need(source, { ...options, replications: 1 }),
        signal,
      );
    const { need } = await import('../api/need.ts');
    return runRemembered(`need/${key}`, 'Sizing', (run) => need(source, options, run), signal);
  }
  return {
    subject: subjectOf(asked),
    inputs: [JSON.stringify([source, options])],
    draft,
    run: async (signal) => withTrueBursts(asked, inSlotOf(asked, await compute(signal))),
  };
}

function planTrace(): Requests<Need> {
  const [asked, trace] = [currentTarget(), currentSample()];
  if (!asked || !trace) return {};
  const whole = needRequest('trace', { trace }, asked);
  if (!firstLook() || whole.draft || asked.target.goal === 'wait') return { only: whole };
  // A long trace's own capacity does not wait for its comparisons, unless an earlier one is on show.
  const alone = needRequest('trace', { trace }, asked, { alone: true });
  const run: Request<Need>['run'] = async (signal, show) => {
    if (!traceNeed.useStore.getState().results.only) show(await alone.run(signal, show));
    return whole.run(signal, show);
  };
  return { only: { ...whole, run } };
}

function planModels(): Requests<Need> {
  const asked = currentTarget();
  if (!asked) return {};
  const compared = comparedSample();
  return Object.fromEntries([
    ...(compared ? [['compared', needRequest('compared', { trace: compared }, asked)] as const] : []),
    ...queuedModels(asked.traffic).map(
      ([id, model]) => [id, needRequest(String(id), { model }, asked)] as const,
    ),
  ]);
}

function planTraceInSlots(): Requests<Need> {
  const [asked, trace] = [currentTarget(), currentSample()];
  const slot = asked?.traffic.quantity.slot;
  const wanted = Object.values(selectedNeed.useStore.getState().results).some((need) => need?.inSlots);
  return wanted && trace && slot && asked.traffic.timed && asked.target.goal !== 'wait'
    ? { only: needRequest('trace-in-slots', { trace }, asked, { slot, alone: true }) }
    : {};
}

function planSelected(): Requests<Need> {
  const [asked, selected] = [currentTarget(), selectedModel(useWorkspace.getState())];
  const [id, model] = (asked && queuedModels(asked.traffic).find(([each]) => each === selected?.id)) ?? [];
  return asked && model ? { [String(id)]: needRequest('selected', { model }, asked) } : {};
}

/** By the model's id. The Fit view follows it beside a trace, and with no trace the headline does. */
export const selectedNeed = recompute(planSelected, useWorkspace, useGesture, useTraffic);
/** The trace's need is on show in every view, so it is always followed. */
export const traceNeed = recompute(planTrace, useWorkspace, useGesture, useTraffic);
/** By a model's id, and under "compared". The views that show them follow them. */
export const modelNeeds = recompute(planModels, useWorkspace, useGesture, useTraffic, useCompared);

/** What a log's arrivals need when they are seen only in slots, which is all that a model in slots can match. */
export const traceNeedInSlots = recompute(
  planTraceInSlots,
  useWorkspace,
  useGesture,
  useTraffic,
  selectedNeed.useStore,
);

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
