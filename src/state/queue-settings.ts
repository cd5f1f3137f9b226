/** The queues' settings, between the document and the core. */
import { InputError } from '../core/base/input-error.ts';
import { keysOf, pick } from '../core/base/records.ts';
import type { Document } from '../core/document/schema.ts';
import {
  assumedSettings,
  OPENING_LOSSES,
  targetServiceOf,
  usesOpeningNeeds,
  type OpeningNeeds,
} from '../core/planning/queue-assumptions.ts';
import { lossGoalOf } from '../core/planning/workspace-target.ts';
import type { OtherClass } from '../core/queue/classes.ts';
import { resolveSettings, type TrafficStats } from '../core/queue/resolved-settings.ts';
import { QUEUE_INPUTS, type ExperimentId, type QueueSettings } from '../core/queue/settings.ts';
import { storedAmounts } from './amounts.ts';
import { runParts, type PoolRun } from './jobs/pool.ts';
import { referenceSource } from './models.ts';
import { recompute, type Requests } from './recompute.ts';
import { targetFor } from './target.ts';
import { useTraffic, type Described } from './traffic.ts';
import { editInputs, useGesture, useWorkspace } from './workspace.ts';

/** The loss target and the delay budget are the workspace's target's. */
export type OwnSettings = Omit<QueueSettings, 'delay' | 'loss'>;

const STORED = storedAmounts<OwnSettings>(QUEUE_INPUTS, ['sources']);

interface Opening {
  traffic: TrafficStats;
  /** Absent where the traffic cannot be sized, as the queue's own run then explains. */
  needs?: OpeningNeeds;
}

function planOpening(): Requests<Opening> | null {
  const { experiment = 'sizing' } = useWorkspace.getState().document.view;
  if (useGesture.getState().active || !usesOpeningNeeds(experiment)) return null;
  const described = useTraffic.getState().results.only;
  const { source, summary } = referenceSource();
  if (!described || !source) return {};
  const { traffic } = described;
  const { buffer } = targetFor(described, undefined);
  const size = async ({ runner }: PoolRun): Promise<Opening> => {
    const losses = [OPENING_LOSSES.capacity, OPENING_LOSSES.link].map((loss) => ({ loss }));
    const args = [resolveSettings(traffic, { buffer }, 0), 0, losses];
    try {
      const needs = (await runner.run({ part: 'replicateCapacities', source, args }, false)) as number[];
      const [capacity, link] = needs.map((need) => need / traffic.mean);
      return { traffic, needs: Number.isFinite(capacity) ? { capacity, link } : undefined };
    } catch (error) {
      if (error instanceof InputError) return { traffic };
      throw error;
    }
  };
  return {
    only: {
      subject: [summary],
      inputs: [traffic],
      reportAs: 'The queue',
      run: (signal) => runParts('queue/opening', 'Choosing the queue’s settings', size, signal),
    },
  };
}

/** What the traffic needs, from which a capacity and a link are assumed. */
export const opening = recompute(planOpening, useWorkspace, useGesture, useTraffic);

/** Each with its model in place of the id, and without what cannot change a result, such as the model's colour. */
const otherClasses = ({ beside = [] }: Document['inputs'], models: Document['models']): OtherClass[] =>
  beside.map((each) => {
    const model = models.find(({ id }) => id === each.model);
    return {
      ...each,
      model: model && pick(model, ['name', 'family', 'params', 'quantity', 'fit', 'unfitted', 'assumed']),
    };
  });

/** Sizing takes the target as it is. The other queues start from it, and may be given their own settings. */
export function settingsFor(
  described: Described,
  experiment: ExperimentId,
  { inputs, seed, models }: Pick<Document, 'inputs' | 'seed' | 'models'>,
  needs?: OpeningNeeds,
) {
  const { traffic } = described;
  const target = targetFor(described, inputs.target);
  const stored = STORED.read(traffic, inputs.queue);
  const own = pick(stored, keysOf(stored));
  // With a delay, Sizing's curves should not follow a buffer that was given to another queue.
  const goal =
    experiment === 'sizing' ? { buffer: target.buffer, ...lossGoalOf(target) } : { loss: target.loss };
  const given = { ...assumedSettings(traffic, target, experiment, needs), ...own, ...goal };
  const fromTarget = [
    ...(target.assumed.includes('buffer') ? [] : ['buffer']),
    ...(target.assumed.includes('service') ? [] : Object.keys(targetServiceOf(traffic, target) ?? {})),
    ...(target.haveServers ? ['servers'] : []),
  ];
  return {
    settings: resolveSettings(
      traffic,
      given,
      seed,
      experiment === 'servers' ? otherClasses(inputs, models) : [],
    ),
    /** Undefined for a setting that the user gave to the queue itself. */
    originOf: (key: keyof OwnSettings) =>
      key in own ? undefined : fromTarget.includes(key) ? 'from the target' : 'assumed',
  };
}

export function editQueue(traffic: TrafficStats, change: OwnSettings): void {
  editInputs({ queue: STORED.changed(traffic, useWorkspace.getState().document.inputs.queue, change) });
}
