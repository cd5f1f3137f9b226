import { MOST_SEED } from '../numeric/random.ts';
import type { Assessment, Experiment, Replication } from './experiment.ts';
import { crossbar } from './experiments/crossbar.ts';
import { loss } from './experiments/loss.ts';
import { multiplex } from './experiments/multiplex.ts';
import { overflow } from './experiments/overflow.ts';
import { priority } from './experiments/priority.ts';
import { servers } from './experiments/servers.ts';
import { pathCapacity, sizing } from './experiments/sizing.ts';
import { queueInputOf, type Queued } from './queue-input.ts';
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

export function replicationsOf(
  source: Queued<unknown>,
  id: ExperimentId,
  { replications }: ResolvedSettings,
): number {
  return source !== 'poisson' && 'trace' in source && !EXPERIMENTS[id].random ? 1 : replications;
}

/** Replication r of a model is the path of seed + r, which `burstlab generate` also gives. */
const seedOf = ({ seed }: ResolvedSettings, index: number) =>
  index > MOST_SEED - seed ? index - (MOST_SEED - seed) - 1 : seed + index;

export function replicate(
  source: Queued,
  id: ExperimentId,
  setup: ResolvedSettings,
  index: number,
): Replication {
  return EXPERIMENTS[id].run(queueInputOf(source, setup), setup, seedOf(setup, index));
}

/** The capacity that one replication of the sizing experiment needs, without the rest of that experiment. */
export function replicateCapacity(source: Queued, setup: ResolvedSettings, index: number): number {
  return pathCapacity(queueInputOf(source, setup), setup, seedOf(setup, index));
}

export function assess(source: Queued, id: ExperimentId, setup: ResolvedSettings): Assessment {
  return EXPERIMENTS[id].assess(queueInputOf(source, setup), setup);
}
