import { z } from 'zod';
import { amountInput, choiceInput, POSITIVE, shapeOf, wholeInput, type ValuesOf } from '../base/inputs.ts';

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

export const SERVICE_DISTRIBUTIONS = [
  'exponential',
  'deterministic',
  'erlang',
  'hyperexponential',
  'lognormal',
] as const;
export const SERVICE_LAWS = [...SERVICE_DISTRIBUTIONS, 'sizes'] as const;

/** The most sources, by their mean rate, that a link may hold. */
export const MOST_SOURCES = 1000;

/** Rates are per slot, and times in seconds, or in slots where their length is unknown. Each has a default. */
export const QUEUE_INPUTS = {
  capacity: amountInput(
    'Capacity',
    'perSlot',
    POSITIVE,
    'The work served in a slot, or a rate such as 50/s or 10Mbit/s',
  ),
  buffer: amountInput(
    'Buffer',
    'work',
    [0, 1e100],
    "The buffer, in the series' units or as a size such as 64kB",
  ),
  delay: amountInput('Delay budget', 'time', [0, 1e15], 'A delay budget, in place of the buffer'),
  loss: amountInput(
    'Loss target',
    'share',
    [0, 0.5],
    'The share of the work that may be lost, such as 1e-3 or 0.1%',
  ),
  percentile: amountInput('Delay percentile', 'number', [1, 99.999], 'The delay percentile of the curves', {
    default: 99,
  }),
  arrivalSize: amountInput(
    'Size of a Poisson arrival',
    'work',
    POSITIVE,
    'The work in one arrival, for the Poisson assumption',
  ),
  cutoff: amountInput('Smoothing period', 'time', POSITIVE, 'Swings shorter than this are smoothed away'),
  headroom: amountInput(
    'Headroom',
    'number',
    [1, 100],
    'The capacity that follows the swings, over the smoothed rate',
    {
      default: 1.25,
    },
  ),
  servers: wholeInput('Servers', [1, 100_000], 'The number of servers', { default: 1 }),
  room: wholeInput(
    'Places to wait',
    [0, 100_000],
    'The places to wait in, beside the servers (default: unlimited)',
  ),
  service: choiceInput('Service times vary', SERVICE_LAWS, 'The distribution of the service times', 'LAW'),
  serviceTime: amountInput('Mean service', 'time', POSITIVE, 'The mean service time'),
  phases: wholeInput('Phases', [2, 100], 'The phases of an Erlang service', { default: 3 }),
  scv: amountInput(
    'Variance / mean²',
    'number',
    [1.1, 100],
    "A hyperexponential or lognormal service's variance over its squared mean",
    { default: 4 },
  ),
  priority: choiceInput(
    'Served next',
    ['none', 'first', 'last'],
    'Whether this traffic is served before or after the classes beside it, which then rank as listed (default none: in order of arrival)',
  ),
  link: amountInput('Link', 'perSlot', POSITIVE, "The link's work in a slot (default: 20 times the mean)"),
  sources: wholeInput('Sources', [1, MOST_SOURCES], 'The sources on the link'),
  essential: amountInput(
    'Protected part of a frame',
    'work',
    [0, 1e100],
    'The work in each frame that is sent first and never lost (default: half the mean)',
  ),
  ports: wholeInput('Ports', [2, 64], 'The inputs, and as many outputs', { default: 16 }),
  portLoad: amountInput('Load', 'share', [0.01, 0.99], 'The load on each input', { default: 0.72 }),
  perPort: wholeInput('Sources on each input', [1, 256], 'The sources on each input', { default: 48 }),
  cell: amountInput('Cell size', 'work', POSITIVE, 'The work in a cell'),
  crosspoint: wholeInput(
    'Buffer at each crosspoint',
    [1, 100_000],
    'The cells that each crosspoint holds; any more are lost (default: unlimited)',
  ),
  replications: wholeInput(
    'Runs',
    [1, 10_000],
    'The number of runs (default 31, or 9 for more than 500,000 slots or arrivals)',
  ),
  length: wholeInput(
    'Run length',
    [20, 1e12],
    "The slots or arrivals in each run of a model (default: from its trace's length)",
  ),
};

/** The classes beside the main traffic. Each is one more line on the charts, and more columns in the table. */
export const MOST_OTHER_CLASSES = 4;

/** The settings of such a class. */
export const CLASS_INPUTS = {
  rate: amountInput('Arrivals', 'perSecond', POSITIVE, 'The rate of Poisson arrivals'),
  serviceTime: QUEUE_INPUTS.serviceTime,
  service: choiceInput(QUEUE_INPUTS.service.label, SERVICE_DISTRIBUTIONS, QUEUE_INPUTS.service.help),
};

export const queueSettingsSchema = z.strictObject(shapeOf(QUEUE_INPUTS));
export type QueueSettings = ValuesOf<typeof QUEUE_INPUTS>;

/** The settings that each experiment reads, beside the seed and the runs. */
export const SETTINGS_OF: Record<ExperimentId, (keyof QueueSettings)[]> = {
  sizing: ['buffer', 'delay', 'loss', 'cutoff', 'headroom'],
  overflow: ['capacity', 'buffer'],
  loss: ['capacity', 'buffer', 'percentile'],
  servers: ['servers', 'room', 'service', 'serviceTime', 'phases', 'scv', 'priority'],
  multiplex: ['link', 'buffer', 'loss'],
  priority: ['link', 'sources', 'essential', 'percentile'],
  crossbar: ['ports', 'portLoad', 'perPort', 'cell', 'crosspoint'],
};
