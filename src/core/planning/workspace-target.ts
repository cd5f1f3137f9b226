/** The target as a workspace keeps it, and what is assumed where the user has not said. */
import { z } from 'zod';
import { amountInput, choiceInput, POSITIVE, shapeOf, wholeInput, type ValuesOf } from '../base/inputs.ts';
import { serverName } from '../base/quantity.ts';
import { keysOf, pick } from '../base/records.ts';
import { defaultBuffer, scaleOf, type TrafficStats } from '../queue/resolved-settings.ts';
import { AUTOSCALER_INPUTS, HORIZON_INPUTS, TARGET_INPUTS } from './target.ts';

export const WORKSPACE_TARGET_INPUTS = {
  goal: {
    ...choiceInput(
      'What must hold',
      ['delay', 'buffer', 'wait'],
      'The kind of goal, which decides the kind of answer',
    ),
    labels: { delay: 'Delay', buffer: 'Buffer', wait: 'Servers' },
  },
  ...TARGET_INPUTS,
  ...AUTOSCALER_INPUTS,
  haveRate: amountInput('Capacity today', 'perSlot', POSITIVE, 'The capacity that you have now'),
  haveServers: wholeInput('Servers today', [1, 10_000_000], 'The servers that you have now'),
};

export const workspaceTargetSchema = z.strictObject({
  ...shapeOf(WORKSPACE_TARGET_INPUTS),
  /** The traffic that the amounts were meant for. They do not follow to other traffic. */
  basis: z.string().max(200).optional(),
});

export type GivenTarget = ValuesOf<typeof WORKSPACE_TARGET_INPUTS>;
export type TargetKey = keyof GivenTarget;

type WithoutDefault = 'perReplica' | 'startUp' | 'haveRate' | 'haveServers';

export interface ResolvedTarget
  extends Required<Omit<GivenTarget, WithoutDefault>>, Pick<GivenTarget, WithoutDefault> {
  /** The values that the user did not give. */
  assumed: TargetKey[];
}

/** What is known of the file beside its traffic. */
export interface TraceFacts {
  /** Of the whole file, in seconds, so that a window moves no assumption. */
  duration?: number | null;
  /** A service time that the file itself gives, such as its column of durations. */
  service?: string | null;
  /** How many of the file's own values, or stretches of its arrivals, a slot holds, so that the slot moves no assumption. */
  stepsInSlot?: number;
}

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];

/** Horizons that people plan for, each with the period of its schedule. */
const USUAL_HORIZONS = [
  [7 * DAY, HOUR],
  [DAY, HOUR],
  [6 * HOUR, 30 * MINUTE],
  [HOUR, 5 * MINUTE],
  [15 * MINUTE, MINUTE],
  [5 * MINUTE, 30],
  [MINUTE, 5],
  [10, 1],
];
/** A history of this many horizons leaves some to test the plan on. */
const HORIZONS_OF_HISTORY = 7;

function usualHorizon(duration: number, inSeconds: boolean): number[] {
  const most = duration / HORIZONS_OF_HISTORY;
  const power = 10 ** Math.floor(Math.log10(most));
  return (inSeconds && USUAL_HORIZONS.find(([horizon]) => horizon <= most)) || [power, power / 10];
}

/** The usual service level of a call centre, and of a service that people wait for. */
export const FOR_CALLS = { goal: 'wait', service: 'exponential(3min)', wait: 20, percentile: 80 } as const;
const FOR_REQUESTS = { goal: 'delay', service: '200ms', wait: 1, percentile: 99 } as const;

/** Each assumption follows from the traffic alone, so that none moves when another input does. */
export function resolveTarget(
  traffic: TrafficStats,
  given: GivenTarget,
  facts: TraceFacts = {},
): ResolvedTarget {
  const { quantity, timed, count } = traffic;
  const inSeconds = quantity.slot !== null;
  const step = quantity.slot ?? 1;
  const ofCalls = inSeconds && serverName(quantity) === 'agent';
  const [horizon, every] = usualHorizon((inSeconds && facts.duration) || count * step, inSeconds);
  const shortest = timed ? 0 : step;
  const assumptions = {
    ...(ofCalls ? FOR_CALLS : FOR_REQUESTS),
    ...(facts.service ? { service: facts.service } : {}),
    // About what a person notices; where slots have no length, a few of them.
    delay: inSeconds ? 0.2 : 3,
    buffer: defaultBuffer(
      timed ? Math.max(scaleOf(traffic).mean, timed.largest) : traffic.mean / (facts.stepsInSlot ?? 1),
    ),
    loss: 1e-3,
    growth: 1,
    horizon: Math.max(horizon, shortest),
    targetLoad: AUTOSCALER_INPUTS.targetLoad.default,
    confidence: HORIZON_INPUTS.confidence.default,
    every: Math.max(ofCalls ? Math.min(every, 30 * MINUTE) : every, shortest),
  };
  const own = pick(given, keysOf(given));
  return { ...assumptions, ...own, assumed: keysOf(assumptions).filter((key) => !(key in own)) };
}

/** The loss goal, which the queues of work use whatever the kind of goal. */
export const lossGoalOf = ({ goal, buffer, delay, loss }: ResolvedTarget) =>
  goal === 'buffer' ? { buffer, loss } : { delay, loss };

/** What must hold, as the options of `size` and `plan`. */
export function goalOf(target: ResolvedTarget) {
  const { service, wait, percentile, perReplica } = target;
  return target.goal === 'wait'
    ? { service, wait, percentile, ...(perReplica && { perReplica }) }
    : lossGoalOf(target);
}
