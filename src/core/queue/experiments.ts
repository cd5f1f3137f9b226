import { slotsOnlyNote } from './answer.ts';
import type { Assessment, Experiment } from './experiment.ts';
import { crossbar } from './experiments/crossbar.ts';
import { loss } from './experiments/loss.ts';
import { multiplex } from './experiments/multiplex.ts';
import { overflow } from './experiments/overflow.ts';
import { priority } from './experiments/priority.ts';
import { servers } from './experiments/servers.ts';
import { sizing } from './experiments/sizing.ts';
import { queuedInSlots, queueInputOf, type Queued } from './queue-input.ts';
import { requireAffordableExperiment, seedOf } from './replications.ts';
import type { ResolvedSettings } from './resolved-settings.ts';
import type { ExperimentId } from './settings.ts';

export const EXPERIMENTS: Record<ExperimentId, Experiment> = {
  sizing,
  overflow,
  loss,
  servers,
  multiplex,
  priority,
  crossbar,
};

export function replicate(source: Queued, id: ExperimentId, settings: ResolvedSettings, index: number) {
  return EXPERIMENTS[id].run(queueInputOf(source, settings), settings, seedOf(settings, index));
}

/** What is known before any replication has run. An experiment that would take too long is refused here. */
export function assess(source: Queued, id: ExperimentId, settings: ResolvedSettings): Assessment {
  const input = queueInputOf(source, settings);
  requireAffordableExperiment(source, id, settings, EXPERIMENTS[id].size(input, settings));
  const known = EXPERIMENTS[id].assess(input, settings);
  const inSlots = queuedInSlots(source, settings);
  const notes = [...(id === 'servers' || !inSlots ? [] : slotsOnlyNote(settings)), ...(known.notes ?? [])];
  return { analyses: [], warnings: [], inSlots, ...known, notes };
}
