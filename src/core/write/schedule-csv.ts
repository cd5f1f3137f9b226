/** A plan's schedule as a table for a spreadsheet or a script. */
import { unitOf } from '../base/amounts.ts';
import { serverName } from '../base/quantity.ts';
import { significant } from '../numeric/grid.ts';
import type { PlanScale } from '../planning/forecast/words.ts';
import type { Period } from '../planning/period.ts';
import { csvLine } from './csv.ts';

/** Of a plan, what its table needs. */
export interface Scheduled extends PlanScale {
  schedule: Period[];
}

const DIGITS = 6;

/**
 * A row for each period, in the units that the answer uses.
 *
 * @example
 * time,after the trace (s),capacity (agents),best guess (agents),low (agents),closed
 * 2024-03-18T08:00:00+01:00,50400,12,10,8,no
 */
export function scheduleCsv(plan: Scheduled): string {
  const { schedule, quantity } = plan;
  const { name, factor } =
    plan.unit === 'servers' ? { name: `${serverName(quantity)}s`, factor: 1 } : unitOf('perSlot', plan);
  const inUnits = (capacity: number) =>
    factor === 1 && Number.isInteger(capacity) ? capacity : significant(capacity * factor, DIGITS);
  const all: [heading: string, cellOf: (row: Period) => string | number | null][] = [
    // A date with no year starts with "--", which a spreadsheet would take for a formula.
    ['time', ({ time }) => time?.replace(/^--/, '') ?? null],
    [`after the trace (${unitOf('time', plan).name})`, ({ start }) => start],
    [`capacity (${name})`, ({ capacity }) => inUnits(capacity)],
    ['replicas', ({ replicas }) => replicas],
    [`best guess (${name})`, ({ median }) => inUnits(median)],
    [`low (${name})`, ({ low }) => inUnits(low)],
    ['closed', ({ closed }) => (closed ? 'yes' : 'no')],
  ];
  const columns = all.filter(([, cellOf]) => schedule.every((row) => cellOf(row) !== null));
  const rows = schedule.map((row) => columns.map(([, cellOf]) => cellOf(row) ?? ''));
  return [columns.map(([heading]) => heading), ...rows].map(csvLine).join('');
}
