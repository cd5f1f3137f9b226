/** The queues' settings, between the document and the core. */
import type { Document } from '../core/document/schema.ts';
import { lossGoalOf } from '../core/planning/workspace-target.ts';
import { resolveSettings, type TrafficStats } from '../core/queue/resolved-settings.ts';
import { QUEUE_INPUTS, type ExperimentId, type QueueSettings } from '../core/queue/settings.ts';
import { storedAmounts } from './amounts.ts';
import { targetFor } from './target.ts';
import type { Described } from './traffic.ts';
import { editInputs, useWorkspace } from './workspace.ts';

/** The loss target and the delay budget are the workspace's target's. */
export type OwnSettings = Omit<QueueSettings, 'delay' | 'loss'>;

const STORED = storedAmounts<OwnSettings>(QUEUE_INPUTS, ['sources']);

/** Sizing answers the target itself. The other queues start from its buffer, and may be given their own. */
export function settingsFor(
  described: Described,
  experiment: ExperimentId,
  { inputs, seed }: Pick<Document, 'inputs' | 'seed'>,
) {
  const target = targetFor(described, inputs.target);
  const own = STORED.read(described.traffic, inputs.queue);
  const goal = experiment === 'sizing' ? lossGoalOf(target) : { buffer: own.buffer ?? target.buffer };
  return resolveSettings(described.traffic, { ...own, loss: target.loss, ...goal }, seed);
}

export function editQueue(traffic: TrafficStats, change: OwnSettings): void {
  editInputs({ queue: STORED.changed(traffic, useWorkspace.getState().document.inputs.queue, change) });
}
