/** The traffic that defaults and units are taken from: the trace's, or with no trace the selected model's. */
import { isSlotted } from '../core/base/quantity.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import type { TraceFacts } from '../core/planning/workspace-target.ts';
import type { TrafficStats } from '../core/queue/resolved-settings.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { runLive } from './jobs/live-lane.ts';
import { referenceSource } from './models.ts';
import { recompute, type Requests } from './recompute.ts';
import { useGesture, useWorkspace } from './workspace.ts';

export interface Described {
  traffic: TrafficStats;
  facts: TraceFacts;
  /** The columns that a service time may name. */
  columns: string[];
}

async function describe(source: TraceOrModel<SampleRef>, signal: AbortSignal): Promise<Described> {
  const { document, trace } = useWorkspace.getState();
  const { traffic, service } = await runLive('traffic', (tasks) => tasks.describe(source), signal);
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
    facts: { duration: trace?.analysis?.source.duration, service: service.suggested },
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
