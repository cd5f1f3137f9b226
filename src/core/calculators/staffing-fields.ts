/** What a staffing table takes and shows. */
import { formatAmount, type Amount } from '../base/amounts.ts';
import { countOf, formatNumber } from '../base/format.ts';
import { amountInput } from '../base/inputs.ts';
import { amount, HOLDING, OCCUPANCY, optional, PATIENCE, time, WAITS, WITHIN } from './definitions/shared.ts';

const share = (label: string, range: [number, number], help: string) =>
  amountInput(label, 'share', range, help);

export const STAFFING_INPUTS = {
  holding: HOLDING,
  serviceLevel: share('Service level', [0.01, 0.999999], 'The share of calls to answer in time'),
  within: { ...WITHIN, optional: false },
  patience: optional({ ...PATIENCE, help: `${PATIENCE.help}; without it nobody does` }),
  shrinkage: optional(
    share('Shrinkage', [0, 0.9], 'The share of scheduled time that goes to breaks and other work'),
  ),
  period: optional(
    time(
      'Row length',
      'The time that each row covers; by default a slot, or enough of them for a holding time',
    ),
  ),
  cycle: optional(time('Repeats every', 'A day or a week of the trace, to plan a typical one')),
  cover: optional(
    share(
      'Cycles to cover',
      [0, 1],
      'With a cycle: plan each row for the calls that this share of the cycles stay within. Without it, the plan meets the service level over all cycles',
    ),
  ),
};

export const DEFAULT_STAFFING = { holding: 180, serviceLevel: 0.8, within: 20 };

export const STAFFING_COLUMNS = {
  start: amount('Start', 'time'),
  calls: amount('Calls'),
  load: amount('Kept busy (erlangs)'),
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
  {
    peak,
    serverHours,
    serviceLevel,
    unknownRows,
  }: Record<'peak' | 'serverHours' | 'serviceLevel' | 'unknownRows', number>,
  { within, cycle }: Record<string, number>,
) =>
  `Schedule up to ${formatNumber(peak)} at once, and ${formatNumber(serverHours)} hours in ${cycle ? 'each cycle' : 'all'}, to answer ${formatAmount('share', serviceLevel, { digits: 3 })} of the calls within ${formatAmount('time', within)}.` +
  (unknownRows > 0 ? ` That leaves out ${countOf(unknownRows, 'row')} in which nothing was measured.` : '');
