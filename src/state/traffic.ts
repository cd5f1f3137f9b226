/** The traffic that defaults and units are taken from: the trace's, or with no trace the selected model's. */
import { isSlotted } from '../core/base/quantity.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import { significant } from '../core/numeric/grid.ts';
import type { TraceFacts } from '../core/planning/workspace-target.ts';
import { ARRIVALS_IN_A_STRETCH, type TrafficStats } from '../core/queue/resolved-settings.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { firstLook } from './first-look.ts';
import { runLive } from './jobs/live-lane.ts';
import { referenceSource } from './models.ts';
import { recompute, type Requests } from './recompute.ts';
import { useGesture, useWorkspace, type Workspace } from './workspace.ts';

export interface Described {
  traffic: TrafficStats;
  facts: TraceFacts;
  /** The columns that a service time may name. */
  columns: string[];
}

/** See `TraceFacts`. A series with no clock has as many values in a slot as the user sums. */
function stepsInSlot(trace: Workspace['trace'], { quantity: { slot } }: TrafficStats): number | undefined {
  if (!trace?.analysis) return undefined;
  const { kind, meanRate, total, records } = trace.analysis.source;
  const step = kind === 'arrivals' ? ARRIVALS_IN_A_STRETCH : (total ?? 0) / records;
  return meanRate && slot && step > 0 ? significant((meanRate * slot) / step, 6) : trace.choice.sum;
}

async function describe(source: TraceOrModel<SampleRef>, signal: AbortSignal): Promise<Described> {
  const { document, trace } = useWorkspace.getState();
  const { traffic, service } =
    firstLook()?.description ?? (await runLive('traffic', (tasks) => tasks.describe(source), signal));
  // A link's summary stands for the sender's trace, so that the recipient gets the same defaults.
  const sent = 'model' in source && document.summary;
  const standsIn =
    sent &&
    isSlotted(sent.quantity) &&
    !traffic.timed &&
    sent.mean > 0 &&
    sent.quantity.slot === traffic.quantity.slot;
  return {
    traffic: standsIn
      ? { ...traffic, mean: sent.mean, deviation: Math.sqrt(sent.variance), count: sent.count }
      : traffic,
    facts: {
      duration: trace?.analysis?.source.duration,
      service: service.suggested,
      stepsInSlot: stepsInSlot(trace, traffic),
    },
    columns: service.columns.map(({ text }) => text),
  };
}

function planTraffic(): Requests<Described> | null {
  if (useGesture.getState().active) return null;
  const { source, model, summary } = referenceSource();
  if (!source) return {};
  const inputs = [model?.params, useWorkspace.getState().document.summary];
  return { only: { subject: [summary, model?.quantity], inputs, run: (signal) => describe(source, signal) } };
}

export const { useStore: useTraffic, follow: followTraffic } = recompute(
  planTraffic,
  useWorkspace,
  useGesture,
);
