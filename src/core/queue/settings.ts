import { z } from 'zod';
import { between, wholeBetween } from '../base/ranges.ts';

export const EXPERIMENT_IDS = [
  'sizing',
  'overflow',
  'loss',
  'servers',
  'multiplex',
  'priority',
  'crossbar',
] as const;
export type ExperimentId = (typeof EXPERIMENT_IDS)[number];

export const SERVICE_LAWS = [
  'exponential',
  'deterministic',
  'erlang',
  'hyperexponential',
  'lognormal',
  'sizes',
] as const;

/** The most sources, by their mean rate, that a link may hold. */
export const MOST_SOURCES = 1000;

const amount = between(1e-100, 1e100);

/** Rates are per slot, and times in seconds, or in slots where their length is unknown. Each has a default. */
export const QUEUE_SETTINGS = {
  capacity: amount,
  buffer: between(0, 1e100),
  /** A delay budget, which sizing uses in place of the buffer. */
  delay: between(0, 1e15),
  loss: between(0, 0.5),
  percentile: between(1, 99.999),
  /** One arrival, for the Poisson assumption. */
  arrivalSize: amount,
  /** The period, in time, above which the low-pass filter lets traffic through. */
  cutoff: amount,
  /** The dynamic allocation, as a multiple of the filtered rate. */
  headroom: between(1, 100),
  servers: wholeBetween(1, 100_000),
  /** Places to wait in, beside the servers; unlimited by default. */
  room: wholeBetween(0, 100_000),
  service: z.enum(SERVICE_LAWS),
  serviceTime: amount,
  phases: wholeBetween(2, 100),
  scv: between(1.1, 100),
  link: amount,
  sources: wholeBetween(1, MOST_SOURCES),
  /** The part of each frame that is essential. */
  essential: between(0, 1e100),
  ports: wholeBetween(2, 64),
  portLoad: between(0.01, 0.99),
  /** The sources on each input of the crossbar. */
  perPort: wholeBetween(1, 256),
  cell: amount,
  replications: wholeBetween(1, 10_000),
  /** The slots or arrivals in each of a model's paths. */
  length: wholeBetween(20, 1e12),
};

export const queueSettingsSchema = z.strictObject(QUEUE_SETTINGS).partial();
export type QueueSettings = z.infer<typeof queueSettingsSchema>;
