/** The inputs and results that several calculators have. */
import type { Amount } from '../../base/amounts.ts';
import { amountInput, wholeInput, type AmountInput } from '../../base/inputs.ts';
import { mapValues } from '../../base/records.ts';
import type { Amounts, Calculator } from '../calculator.ts';

export const optional = (input: AmountInput): AmountInput => ({ ...input, optional: true });
export const time = (label: string, help: string, least = 1e-9) =>
  amountInput(label, 'time', [least, 1e8], help);
/** For formulas that sum over the states, whose time grows with the count. */
export const whole = (label: string, help: string) => wholeInput(label, [1, 10_000], help);

export const LOAD = amountInput(
  'Offered load',
  'load',
  [0, 1e8],
  'The mean number of servers that the traffic would keep busy: its rate times the holding time',
);
const RATE = amountInput(
  'Calls',
  'perSecond',
  [0, 1e12],
  'The arrival rate, which with the holding time gives the load',
);
export const HOLDING = time(
  'Holding time',
  'The mean time that a call or request keeps a server: its service time',
);
export const PATIENCE = time('Patience', 'The mean time after which a waiting caller gives up');
export const WITHIN = optional(time('Answer within', 'The wait that the service level counts as in time', 0));
export const SERVERS = amountInput(
  'Servers',
  'count',
  [0, 1e8],
  'Lines, agents or workers; a fraction is allowed',
);
export const WHOLE_SERVERS = whole('Servers', 'Lines, agents or workers');
export const PEAKEDNESS = amountInput(
  'Peakedness',
  'number',
  [0.01, 1e6],
  'The variance over the mean of the busy servers, if there were no end of them; 1 for Poisson traffic',
);
export const peakednessFrom = (least: number): AmountInput => ({ ...PEAKEDNESS, range: [least, 1e6] });

export const TRAFFIC = { rate: optional(RATE), holding: optional(HOLDING), load: LOAD };
/** 10 erlangs: 200 calls an hour, of 3 minutes each. */
export const DEFAULT_CALLS = { rate: 200 / 3600, holding: 180 };
export const POSITIVE_LOAD: AmountInput = { ...LOAD, range: [1e-6, 1e8] };
export const TAKES_LOAD: Calculator['takes'] = { what: 'arrivals', replaces: ['peakedness'] };

export const amount = (label: string, kind: Amount['kind'] = 'number'): Amount => ({ label, kind });
export const BLOCKING = amount('Blocking', 'share');
export const OCCUPANCY = amount('Occupancy', 'share');
export const CARRIED = amount('Carried load', 'load');
export const OVERFLOW = amount('Overflow load', 'load');
export const TIME_CONGESTION = amount('Time with all servers busy', 'share');
export const MEAN_QUEUE = amount('Calls waiting');
export const EMPTY = amount('Time with no call', 'share');
export const WAIT_IF_DELAYED = amount('Mean wait of those who wait', 'time');
export const WAIT_DEVIATION = amount('Standard deviation of the wait', 'time');

export const WAITS = {
  serviceLevel: amount('Service level', 'share'),
  waitProbability: amount('Chance of waiting', 'share'),
  waitsLonger: amount('Chance of a longer wait', 'share'),
  meanWait: amount('Mean wait', 'time'),
};
export const WAIT_TARGETS = { serviceLevel: 0.8, waitProbability: 0.2, meanWait: 15 };
export const WAIT_CHART: Calculator['chart'] = {
  title: 'Waiting time',
  help: 'The share of all calls that wait longer than this.',
  x: 'within',
  y: 'waitsLonger',
};

/** Formulas count time in mean holding times. */
export function inSeconds(results: Amounts, holding: number): Amounts {
  const timed = ['meanWait', 'meanWaitIfDelayed', 'waitDeviation'];
  return mapValues(results, (value, key) => (timed.includes(key) ? value * holding : value));
}

export const serversIn = (text: (key: string) => string, { servers }: Amounts) =>
  `${text('servers')} server${servers === 1 ? '' : 's'}`;

export const lossSentence: Calculator['sentence'] = (text, values) =>
  `Offered ${text('load')}, ${serversIn(text, values)} ${values.servers === 1 ? 'blocks' : 'block'} ${text('blocking')} of the calls.`;

export const waitSentence: Calculator['sentence'] = (text, values) =>
  `With ${serversIn(text, values)}, ${text('waitProbability')} of the calls wait` +
  (Number.isNaN(values.serviceLevel)
    ? '.'
    : `, and ${text('serviceLevel')} are answered within ${text('within')}.`) +
  (Number.isNaN(values.meanWait) ? '' : ` The mean wait is ${text('meanWait')}.`);

export const simulateLoss: Calculator['simulate'] = (serve, { servers }) => ({
  blocking: serve(servers, 0).abandonment,
});

export const simulateWaits: Calculator['simulate'] = (serve, { servers, holding }) => {
  const { abandonment: _, ...waits } = serve(servers, Infinity);
  return inSeconds(waits, holding);
};
