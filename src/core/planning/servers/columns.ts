/** The columns that a service time may name. */
import { quote } from '../../base/format.ts';
import { DURATION, perSecondIn } from '../../read/details.ts';
import type { Sample } from '../../trace/sample.ts';

export interface ServiceColumn {
  name: string;
  /** Such as "bytes" or "tokens"; "s" for a time; empty when the file does not tell. */
  unit: string;
  /** NaN for a missing cell. */
  values: Float64Array;
  /** For a time whose unit is known: the seconds in one of `values`, and in one of the file's own numbers. */
  time?: { held: number; written: number };
  /** It is the log's own record of how long each request took. */
  logged?: boolean;
}

const MOST_LISTED = 20;

export function serviceColumnsOf({
  columns = [],
  details,
}: Pick<Sample, 'columns' | 'details'>): ServiceColumn[] {
  const { durations, numbers = [] } = details ?? {};
  const others = [...columns, ...numbers]
    .filter(({ name }) => name !== durations?.name)
    .map((column): ServiceColumn => {
      const perSecond = column.unit === 's' ? 1 : column.unit === '' ? perSecondIn(column.name) : undefined;
      return perSecond
        ? { ...column, unit: 's', time: { held: 1 / perSecond, written: 1 / perSecond } }
        : column;
    });
  if (!durations) return others;
  const { name, values, unitAssumed, perSecond = 1 } = durations;
  const unit = unitAssumed ? { unit: '' } : { unit: 's', time: { held: 1, written: 1 / perSecond } };
  return [...others, { name, values, logged: true, ...unit }];
}

/** By its exact name, else in any case. `duration` is the logged one, unless another column has that name. */
export function columnNamed(columns: ServiceColumn[], name: string): ServiceColumn | undefined {
  const lower = name.toLowerCase();
  return (
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.name.toLowerCase() === lower) ??
    (lower === DURATION ? columns.find(({ logged }) => logged) : undefined)
  );
}

/** Levenshtein's distance: the fewest letters to insert, delete or replace to make one text of the other. */
function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(from[i] !== to[j])));
    row = next;
  }
  return row[to.length];
}

function nearestTo(name: string, names: string[]): string | undefined {
  const typed = name.toLowerCase();
  const distances = names.map((each) => editDistance(typed, each.toLowerCase()));
  const least = Math.min(...distances);
  if (least <= Math.max(1, typed.length / 3)) return names[distances.indexOf(least)];
  return typed.length > 2 ? names.find((each) => each.toLowerCase().includes(typed)) : undefined;
}

/** Why a name cannot be used, and what can. */
export function unknownColumn(name: string, sample: Sample): string {
  const columns = serviceColumnsOf(sample);
  const { unread = [], durations } = sample.details ?? {};
  if (unread.some((each) => each.toLowerCase() === name.toLowerCase()))
    return `the file has a column ${quote(name)}, but it was not kept. Read the file again with that name in \`keep\`, or as the \`value\`.`;
  const names = [...columns.map((column) => column.name), ...unread];
  const lack =
    name.toLowerCase() === DURATION
      ? 'the traffic has no logged duration.'
      : `there is no column of numbers named ${quote(name)}.`;
  const binned = sample.binned
    ? ' The file was binned as it was read, which keeps only sizes, so give no `slot`.'
    : '';
  if (names.length === 0 && !sample.times && sample.quantity.of === 'values')
    return `${lack} The traffic is a series, with no single requests. Give a time such as 200ms; or, if each row of the file is a request, read it with \`as times\`.`;
  if (names.length === 0)
    return `${lack}${binned} Its requests carry no columns, so give a time such as 200ms, or a distribution such as exponential(200ms).`;
  const nearest = nearestTo(name, durations ? [...names, DURATION] : names);
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  const listed = names.slice(0, MOST_LISTED).map(quote).join(', ') + more;
  return `${lack}${binned}${nearest ? ` Did you mean ${quote(nearest)}?` : ''} The columns are ${listed}.`;
}
