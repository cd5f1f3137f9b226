/** What a staffing table takes and shows. */
import { formatAmount, type Amount } from '../base/amounts.ts';
import { formatNumber } from '../base/format.ts';
import type { AmountInput } from '../base/inputs.ts';
import { PATIENCE } from './definitions/erlang.ts';
import { amount, HOLDING, OCCUPANCY, time, WAITS, WITHIN } from './definitions/shared.ts';

export const STAFFING_INPUTS = {
  holding: HOLDING,
  serviceLevel: {
    label: 'Service level',
    kind: 'share',
    range: [0.01, 0.999999],
    help: 'The share of calls to answer in time',
  },
  within: { ...WITHIN, optional: false },
  patience: { ...PATIENCE, optional: true, help: `${PATIENCE.help}; without it nobody does` },
  shrinkage: {
    label: 'Shrinkage',
    kind: 'share',
    range: [0, 0.9],
    optional: true,
    help: 'The share of scheduled time that goes to breaks and other work',
  },
  period: {
    ...time(
      'Row length',
      'The time that each row covers; by default a slot, or enough of them for a holding time',
    ),
    optional: true,
  },
  cycle: {
    ...time('Repeats every', 'A day or a week of the trace, to plan just one of them'),
    optional: true,
  },
  cover: {
    label: 'Cycles to cover',
    kind: 'share',
    range: [0, 1],
    optional: true,
    help: 'With a cycle: plan each row for the calls that this share of the cycles stay within, and not for the mean',
  },
} satisfies Record<string, AmountInput>;

export const DEFAULT_STAFFING = { holding: 180, serviceLevel: 0.8, within: 20 };

export const STAFFING_COLUMNS = {
  start: amount('Start', 'time'),
  calls: amount('Calls'),
  load: amount('Erlangs'),
  servers: amount('Servers'),
  scheduled: amount('Scheduled'),
  serviceLevel: WAITS.serviceLevel,
  meanWait: WAITS.meanWait,
  occupancy: OCCUPANCY,
} satisfies Record<string, Amount>;

export type StaffingRow = Record<keyof typeof STAFFING_COLUMNS, number>;
const STAFFING_KEYS = Object.keys(STAFFING_COLUMNS) as (keyof StaffingRow)[];

export const staffingCells = (rows: StaffingRow[]) => [
  STAFFING_KEYS,
  ...rows.map((row) => STAFFING_KEYS.map((key) => row[key])),
];

export const staffingSentence = (
  { peak, serverHours, serviceLevel }: Record<'peak' | 'serverHours' | 'serviceLevel', number>,
  { within, cycle }: Record<string, number>,
) =>
  `Schedule up to ${formatNumber(peak)} at once, and ${formatNumber(serverHours)} hours in ${cycle ? 'each cycle' : 'all'}, to answer ${formatAmount('share', serviceLevel, { digits: 3 })} of the calls within ${formatAmount('time', within)}.`;
