/** The library's types for servers, growth and plans. Times are in seconds, or in slots where their length is unknown. */
import type { Quantity } from '../core/base/quantity.ts';
import type { Burst } from '../core/planning/burst.ts';
import type { Period } from '../core/planning/period.ts';

export type { Burst };

/** A loss at a buffer or a delay budget, which is answered with a capacity for each slot. */
export interface LossGoal {
  buffer?: number;
  /** A delay budget, in place of the buffer. */
  delay?: number;
  /** The fraction of the work that may be lost. */
  loss: number;
}

/** A percentile of waiting, which is answered with a number of servers. */
export interface WaitGoal {
  /** Seconds; or a time such as "200ms", a distribution such as "exponential(3min)", a column, or a sum over columns. */
  service: string | number;
  wait: number;
  /** Such as 99: at most 1% of the requests may wait longer than `wait`. */
  percentile: number;
  /** The requests that one replica serves at once. */
  perReplica?: number;
}

interface Grown {
  /** A multiple of the users; 1 by default. */
  growth?: number;
  /** 1 by default. */
  seed?: number;
}

interface Explained {
  /** All of it in a sentence or two. */
  answer: string;
  warnings: string[];
  notes: string[];
}

export interface ServerOptions extends WaitGoal, Grown {
  /** Today's servers, to learn how much growth they allow. */
  have?: number;
  /** The number of runs, where something is random. */
  replications?: number;
  /** The values in each of a model's paths; by default as many as its trace had. */
  length?: number;
}

export interface ServerSizing extends Explained {
  /** The fewest servers, first come first served, that meet the goal. Over several runs, their median. */
  servers: number;
  /** The band that holds 90% of the runs; null where nothing is random. */
  low: number | null;
  high: number | null;
  /** Null without `perReplica`. */
  replicas: number | null;
  meanService: number;
  /** The mean number of busy servers. */
  load: number;
  /** What the Erlang C formula gives for Poisson arrivals of the same mean rate; null for the 100th percentile. */
  erlangC: number | null;
  /** The percentile's wait in the replay, with that many servers. */
  erlangCWait: number | null;
  /** The percentile's wait at each count, in the replay and by Erlang C, which has none for a count below the load. */
  curve: { servers: number[]; wait: number[]; erlangC: (number | null)[] };
  /** The stretches that decide the answer, the weightiest first. A model has none, nor has grown traffic. */
  bursts: Burst[];
  growth: number;
  /** With growth: the servers if every burst grew with the users too. */
  together?: number;
  /** With `have`: the multiple of the users that they carry; below 1 if they are too few. */
  allows?: number;
  paths: number;
}

export type GrowthOptions = (LossGoal | WaitGoal) &
  Grown & {
    /** What there is today: a capacity for each slot, or servers. */
    have?: number;
  };

/** What more users need. Needs are capacities for each slot, or servers. */
export interface GrowthCurve extends Explained {
  growth: number[];
  /** Null where no capacity is enough. */
  need: (number | null)[];
  /** If every burst grew with the users too: the upper line, which is the lower one below a growth of 1. */
  together: (number | null)[];
  /** The multiple of the users that `have` carries; null without it. */
  allows: number | null;
}

export type PlanOptions = (LossGoal | WaitGoal) &
  Grown & {
    /** Starts where the trace ends. */
    horizon: number;
    /** 0.9 by default. */
    confidence?: number;
    /** The length of a schedule's periods. */
    every?: number;
    /** Where the first period starts: seconds after the trace's end, or a time on its clock. */
    start?: number | string;
    /** The autoscaler that the backtest compares with: the utilisation that it aims at, and its start-up delay. */
    targetLoad?: number;
    startUp?: number;
  };

export type { Period };

/** How one way of providing capacity would have done over the backtest's horizons. */
export interface Policy {
  policy: 'fixed' | 'schedule' | 'autoscaler';
  /** The mean capacity that it paid for, outside closed hours. */
  meanCapacity: number;
  /** The periods in which the goal was missed, of so many. */
  misses: number;
  periods: number;
  /** The share of all work that was lost, or of all requests that waited too long. */
  missedShare: number;
}

/** The plan, made again at earlier times from only what was known then. */
export interface Backtest {
  /** `start` is in seconds since the trace's start. */
  trials: { start: number; time: string | null; planned: number; needed: number }[];
  held: number;
  /** The median of planned / needed - 1 over the trials that held; null if none did. */
  spare: number | null;
  /** Each trial's length, which is less than the horizon where the history is too short for that. */
  horizon: number;
  /** The periods over which the policies are judged, and the autoscaler's settings. */
  every: number;
  targetLoad: number;
  startUp: number;
  policies: Policy[];
  answer: string;
}

/** Capacities are for each slot; with a `service`, they are servers. */
export interface Plan extends Explained {
  unit: 'perSlot' | 'servers';
  quantity: Quantity;
  /** The mean work in a slot of the trace, times `growth`. */
  mean: number;
  /** The need is below this as rarely as it is above `capacity`. */
  low: number;
  /** The best guess at what the horizon will need. */
  median: number;
  /** Suffices with the given confidence. */
  capacity: number;
  /** Null for servers, and where the slot's length is unknown. */
  perSecond: number | null;
  /** Null without `perReplica`. */
  replicas: number | null;
  /** Where the trace ends and the horizon starts: in seconds since the trace's start, and on its clock if it has one. */
  start: number;
  time: string | null;
  /** For a series, in whole slots. */
  horizon: number;
  /** Null without a schedule. */
  every: number | null;
  confidence: number;
  growth: number;
  /** The horizon is longer than the history can test. */
  extrapolated: boolean;
  /** Empty without `every`. */
  schedule: Period[];
  /** What the latest such periods needed, or null where that is unknown. Their `start` is negative. */
  past: { start: number; time: string | null; needed: number | null }[];
  backtest: Backtest;
}
