import type { Progress } from '../base/progress.ts';
import { MOST_SEED } from '../numeric/random.ts';
import { estimate, type Assessment, type Estimate, type Experiment, type Replication } from './experiment.ts';
import { crossbar } from './experiments/crossbar.ts';
import { loss } from './experiments/loss.ts';
import { multiplex } from './experiments/multiplex.ts';
import { overflow } from './experiments/overflow.ts';
import { priority } from './experiments/priority.ts';
import { servers } from './experiments/servers.ts';
import { pathCapacity, sizing } from './experiments/sizing.ts';
import { queueInputOf, type Subject } from './queue-input.ts';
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
  id: ExperimentId,
  isTrace: boolean,
  { replications }: ResolvedSettings,
): number {
  return isTrace && !EXPERIMENTS[id].random ? 1 : replications;
}

/** Replication r of a model is the path of seed + r, which `burstlab generate` also gives. */
const seedOf = ({ seed }: ResolvedSettings, index: number) =>
  index > MOST_SEED - seed ? index - (MOST_SEED - seed) - 1 : seed + index;

export function replicate(
  id: ExperimentId,
  subject: Subject,
  setup: ResolvedSettings,
  index: number,
): Replication {
  return EXPERIMENTS[id].run(queueInputOf(subject, setup), setup, seedOf(setup, index));
}

/** The sizing experiment's capacity alone. */
export function requiredCapacity(subject: Subject, setup: ResolvedSettings, progress?: Progress): Estimate {
  const feed = queueInputOf(subject, setup);
  const count = replicationsOf('sizing', feed.trace !== undefined, setup);
  const needs = Array.from({ length: count }, (_, index) => {
    progress?.(index / count);
    return pathCapacity(feed, setup, seedOf(setup, index));
  });
  return estimate(needs, 'median', 'rate', 0);
}

export function assess(id: ExperimentId, subject: Subject, setup: ResolvedSettings): Assessment {
  return EXPERIMENTS[id].assess(queueInputOf(subject, setup), setup);
}
