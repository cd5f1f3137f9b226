/** The inputs and results that several calculators have. */
import type { Amount } from '../../base/amounts.ts';
import type { AmountInput } from '../../base/inputs.ts';
import type { Amounts, Calculator } from '../calculator.ts';

export const LOAD: AmountInput = {
  label: 'Offered load',
  kind: 'load',
  range: [0, 1e8],
  help: 'The mean number of servers that the traffic would keep busy: its rate times the holding time',
};
const RATE: AmountInput = {
  label: 'Calls',
  kind: 'perSecond',
  range: [0, 1e12],
  optional: true,
  help: 'The arrival rate, which with the holding time gives the load',
};
export const time = (label: string, help: string, least = 1e-9): AmountInput => ({
  label,
  help,
  kind: 'time',
  range: [least, 1e8],
});
export const HOLDING = time('Holding time', 'The mean time that a call keeps a server');
export const WITHIN: AmountInput = {
  ...time('Answer within', 'The wait that the service level counts as in time', 0),
  optional: true,
};
export const SERVERS: AmountInput = {
  label: 'Servers',
  kind: 'count',
  range: [0, 1e8],
  help: 'Lines, agents or workers; a fraction is allowed',
};
/** For formulas that sum over the states. */
export const whole = (label: string, help: string): AmountInput => ({
  label,
  help,
  kind: 'count',
  range: [1, 10_000],
  whole: true,
});
export const WHOLE_SERVERS = whole('Servers', 'Lines, agents or workers');
export const PEAKEDNESS: AmountInput = {
  label: 'Peakedness',
  kind: 'number',
  range: [0.01, 1e6],
  help: 'The variance over the mean of the busy servers, if there were no end of them; 1 for Poisson traffic',
};

export const TRAFFIC = { rate: RATE, holding: { ...HOLDING, optional: true }, load: LOAD };
export const POSITIVE_LOAD: AmountInput = { ...LOAD, range: [1e-6, 1e8] };
export const TAKES_LOAD: Calculator['takes'] = { what: 'arrivals', replaces: ['peakedness'] };

export const amount = (label: string, kind: Amount['kind'] = 'number'): Amount => ({ label, kind });
export const BLOCKING = amount('Blocking', 'share');
export const OCCUPANCY = amount('Occupancy', 'share');
export const CARRIED = amount('Carried load', 'load');
export const OVERFLOW = amount('Overflow load', 'load');
export const TIME_CONGESTION = amount('Time with all servers busy', 'share');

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
  return Object.fromEntries(
    Object.entries(results).map(([key, value]) => [key, timed.includes(key) ? value * holding : value]),
  );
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
