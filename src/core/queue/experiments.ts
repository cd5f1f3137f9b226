import { MOST_SEED } from '../numeric/random.ts';
import type { Progress } from '../progress.ts';
import { estimate, type Assessment, type Estimate, type Experiment, type Replication } from './experiment.ts';
import { crossbar } from './experiments/crossbar.ts';
import { loss } from './experiments/loss.ts';
import { multiplex } from './experiments/multiplex.ts';
import { overflow } from './experiments/overflow.ts';
import { priority } from './experiments/priority.ts';
import { servers } from './experiments/servers.ts';
import { pathCapacity, sizing } from './experiments/sizing.ts';
import { feedOf, type Subject } from './feed.ts';
import type { ExperimentId } from './settings.ts';
import type { Setup } from './setup.ts';

export const EXPERIMENTS: Record<ExperimentId, Experiment> = {
  sizing,
  overflow,
  loss,
  servers,
  multiplex,
  priority,
  crossbar,
};

export function replicationsOf(id: ExperimentId, isTrace: boolean, { replications }: Setup): number {
  return isTrace && !EXPERIMENTS[id].random ? 1 : replications;
}

/** Replication r of a model is the path of seed + r, which `burstlab generate` also gives. */
const seedOf = ({ seed }: Setup, index: number) =>
  index > MOST_SEED - seed ? index - (MOST_SEED - seed) - 1 : seed + index;

export function replicate(id: ExperimentId, subject: Subject, setup: Setup, index: number): Replication {
  return EXPERIMENTS[id].run(feedOf(subject, setup), setup, seedOf(setup, index));
}

/** The sizing experiment's capacity alone. */
export function requiredCapacity(subject: Subject, setup: Setup, progress?: Progress): Estimate {
  const feed = feedOf(subject, setup);
  const count = replicationsOf('sizing', feed.trace !== undefined, setup);
  const needs = Array.from({ length: count }, (_, index) => {
    progress?.(index / count);
    return pathCapacity(feed, setup, seedOf(setup, index));
  });
  return estimate(needs, 'median', 'rate', 0);
}

export function assess(id: ExperimentId, subject: Subject, setup: Setup): Assessment {
  return EXPERIMENTS[id].assess(feedOf(subject, setup), setup);
}
