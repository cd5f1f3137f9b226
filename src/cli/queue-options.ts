import { DEFAULT_SEED } from '../core/models/model.ts';
import { MOST_SEED } from '../core/numeric/random.ts';
import { QUEUE_SETTINGS, SERVICE_LAWS } from '../core/queue/settings.ts';
import { between, oneOf, positive, whole } from './value-types.ts';

/** An option with the range that the setting has in the page. */
function setting(name: Exclude<keyof typeof QUEUE_SETTINGS, 'service'>, placeholder: string, help: string) {
  const { minValue, maxValue, isInt } = QUEUE_SETTINGS[name];
  const [least, most] = [minValue ?? 0, maxValue ?? Infinity];
  const within = (isInt ? whole : between)(placeholder, least, most);
  return { value: least === 1e-100 ? { ...within, expects: positive('').expects } : within, help };
}

export const SIZING_OPTIONS = {
  buffer: setting('buffer', 'B', "The buffer, in the series' units"),
  delay: setting('delay', 'TIME', 'A delay budget for sizing, in place of the buffer'),
  loss: setting('loss', 'E', 'The fraction of the work that may be lost, such as 1e-3'),
  arrivalSize: setting('arrivalSize', 'SIZE', 'The work in one arrival, for the Poisson assumption'),
  replications: setting(
    'replications',
    'N',
    'The number of runs (default 31, or 9 for more than 500,000 slots)',
  ),
  length: setting(
    'length',
    'N',
    "The slots or arrivals in each run of a model (default: from its trace's length)",
  ),
  seed: { value: whole('S', 0, MOST_SEED), help: `Chooses the paths (default ${DEFAULT_SEED})` },
};

export const QUEUE_OPTIONS = {
  capacity: setting('capacity', 'C', 'overflow, loss: the work served in a slot'),
  percentile: setting('percentile', 'P', 'loss, priority: the delay percentile of the curves (default 99)'),
  cutoff: setting('cutoff', 'TIME', "sizing: the period at which the allocation's filter cuts off"),
  headroom: setting(
    'headroom',
    'FACTOR',
    'sizing: the dynamic allocation over the filtered rate (default 1.25)',
  ),
  servers: setting('servers', 'N', 'servers: how many (default 1)'),
  room: setting('room', 'N', 'servers: the places to wait in, beside the servers (default: unlimited)'),
  service: { value: oneOf(SERVICE_LAWS, 'LAW'), help: `servers: one of ${SERVICE_LAWS.join(', ')}` },
  serviceTime: setting('serviceTime', 'TIME', 'servers: the mean service time'),
  phases: setting('phases', 'N', 'servers: the phases of an Erlang service (default 3)'),
  scv: setting(
    'scv',
    'X',
    "servers: a hyperexponential or lognormal service's variance over its squared mean (default 4)",
  ),
  link: setting('link', 'C', "multiplex, priority: the link's work in a slot (default: 20 times the mean)"),
  sources: setting('sources', 'N', 'priority: the sources on the link'),
  essential: setting('essential', 'SIZE', 'priority: the essential work in a frame (default: half the mean)'),
  ports: setting('ports', 'N', 'crossbar: inputs and outputs (default 16)'),
  portLoad: setting('portLoad', 'LOAD', 'crossbar: the load on each input (default 0.72)'),
  perPort: setting('perPort', 'N', 'crossbar: the sources on each input (default 48)'),
  cell: setting('cell', 'SIZE', 'crossbar: the work in a cell'),
};

/** Parts the values of some options from the rest. */
export function partition<T extends object, K extends keyof T>(
  values: T,
  options: Record<K, unknown>,
): [Pick<T, K>, Omit<T, K>] {
  const part = (inside: boolean) =>
    Object.fromEntries(Object.entries(values).filter(([key]) => key in options === inside));
  return [part(true) as Pick<T, K>, part(false) as Omit<T, K>];
}
