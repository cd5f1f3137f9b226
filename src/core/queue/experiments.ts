import { MOST_SEED } from '../numeric/random.ts';
import { slotsOnlyNote } from './answer.ts';
import { requireAffordableRuns, type RunSize } from './cost.ts';
import type { Assessment, Experiment } from './experiment.ts';
import { crossbar } from './experiments/crossbar.ts';
import { loss } from './experiments/loss.ts';
import { multiplex } from './experiments/multiplex.ts';
import { overflow } from './experiments/overflow.ts';
import { priority } from './experiments/priority.ts';
import { servers } from './experiments/servers.ts';
import { capacityRun, pathCapacities, sizing, type Variant } from './experiments/sizing.ts';
import { queuedInSlots, queueInputOf, type Queued } from './queue-input.ts';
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

/** Poisson paths differ so little that runs with this many arrivals in all settle the comparison. */
const POISSON_ARRIVALS = 1_000_000;

/** A trace gives the same result every time, unless the experiment draws something of its own. */
export function replicationsOf(source: Queued<unknown>, id: ExperimentId, settings: ResolvedSettings) {
  const { replications, length, traffic } = settings;
  if (source === 'poisson' && id === 'sizing' && traffic.timed)
    return Math.min(replications, Math.ceil(POISSON_ARRIVALS / (length ?? traffic.timed.arrivals)));
  return source !== 'poisson' && 'trace' in source && !EXPERIMENTS[id].random ? 1 : replications;
}

/** Replication r of a model is the path of seed + r, which `burstlab generate` also gives. */
export const seedOf = ({ seed }: { seed: number }, index: number) =>
  index > MOST_SEED - seed ? index - (MOST_SEED - seed) - 1 : seed + index;

export function replicate(source: Queued, id: ExperimentId, settings: ResolvedSettings, index: number) {
  return EXPERIMENTS[id].run(queueInputOf(source, settings), settings, seedOf(settings, index));
}

/** The capacity that one replication of the sizing experiment needs for each target. Its path is made once for all. */
export function replicateCapacities(
  source: Queued,
  settings: ResolvedSettings,
  index: number,
  variants: Variant[],
): number[] {
  return pathCapacities(queueInputOf(source, settings), settings, seedOf(settings, index), variants);
}

function requireAffordableExperiment(
  source: Queued,
  id: ExperimentId,
  settings: ResolvedSettings,
  run: RunSize,
) {
  const advice =
    source !== 'poisson' && 'trace' in source
      ? 'Reduce `replications`, or cut the trace with `from` and `to`.'
      : 'Reduce `length` or `replications`.';
  requireAffordableRuns(replicationsOf(source, id, settings), run, advice);
}

/** Refuses, before any has run, replications of `replicateCapacities` that would take too long. */
export function checkCapacityCost(source: Queued, settings: ResolvedSettings): void {
  requireAffordableExperiment(
    source,
    'sizing',
    settings,
    capacityRun(queueInputOf(source, settings), settings),
  );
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
