/** The unit of the time column. */
import { formatDuration, formatNumber } from '../base/format.ts';
import { sum } from '../numeric/matrix.ts';
import type { Clock } from '../trace/clock.ts';
import { Zone } from '../trace/zone.ts';
import { mention, words } from './column-names.ts';
import { epochUnit, present } from './column-shapes.ts';
import { doubt } from './doubts.ts';
import { TIME_UNITS, type Doubt, type TimeUnit } from './reading.ts';
import type { Table, TableColumn } from './table.ts';

/** A time in seconds is the cell times `seconds`, over `per`: dividing by 1000 is exact where 0.001 is not. */
export interface TimeScale {
  /** Null for dates, and for a unit that only a header can give. */
  unit: TimeUnit | null;
  name: string;
  seconds: number;
  per: number;
}

export const SCALES: Record<TimeUnit, TimeScale> = {
  s: { unit: 's', name: 'seconds', seconds: 1, per: 1 },
  ms: { unit: 'ms', name: 'milliseconds', seconds: 1, per: 1e3 },
  us: { unit: 'us', name: 'microseconds', seconds: 1, per: 1e6 },
  ns: { unit: 'ns', name: 'nanoseconds', seconds: 1, per: 1e9 },
  d: { unit: 'd', name: 'days', seconds: 86_400, per: 1 },
};

export const UNSCALED: TimeScale = { ...SCALES.s, unit: null };

const DAYS = SCALES.d;

const HEADER_SCALES: [RegExp, TimeScale][] = [
  [/\b(ms|msecs?|millis|milli ?sec(ond)?s?)\b/, SCALES.ms],
  [/(^| )([uµμ](s|secs?)|micros|micro ?sec(ond)?s?)\b/, SCALES.us],
  [/\b(ns|nsecs?|nanos?|nano ?sec(ond)?s?)\b/, SCALES.ns],
  [/(^| )(s|secs?|seconds?)$|\bseconds\b/, SCALES.s],
  [/(^| )(mins?|minutes?)$/, { unit: null, name: 'minutes', seconds: 60, per: 1 }],
  [/(^| )(h|hrs?|hours?)$/, { unit: null, name: 'hours', seconds: 3600, per: 1 }],
  [/(^| )days$|(?<!of) day$/, DAYS],
];

function headerScale(name: string): TimeScale | undefined {
  const text = words(name);
  return HEADER_SCALES.find(([pattern]) => pattern.test(text))?.[1];
}

/** The scale of a column of times or gaps, with a note where it is a guess. */
export function guessScale(
  table: Table,
  column: TableColumn,
  kind: 'Times' | 'Gaps',
  given: TimeUnit | undefined,
): { scale: TimeScale; note?: string; doubt?: Doubt } {
  if (column.type === 'date') {
    const note = given && `The time unit was not used, because ${mention(column)} holds dates.`;
    return { scale: UNSCALED, note };
  }
  const known = given ?? column.timeUnit;
  if (known) return { scale: SCALES[known] };

  const because = (scale: TimeScale, reason: string) => ({
    scale,
    note: `${kind} were read as ${scale.name}, ${reason}.`,
  });
  const fromHeader = column.named && headerScale(column.name);
  if (fromHeader) return because(fromHeader, 'as the header says');
  const sample = present(column.sample);
  if (kind === 'Times') {
    const epoch = epochUnit(sample);
    if (epoch) return because(SCALES[epoch], 'because they then count from 1970 to a likely date');
    if (mayBeSpreadsheetDays(column, sample) && (namesDate(column) || areWholeSecondsInDays(sample))) {
      return because(DAYS, 'because they look like the day numbers of a spreadsheet');
    }
    if (isVideoInMilliseconds(table, sample)) return because(SCALES.ms, 'to suit the frames of a video');
  }
  const mayBeDays = kind === 'Times' && mayBeSpreadsheetDays(column, sample);
  const hint = mayBeDays ? ' They may be the day numbers of a spreadsheet.' : '';
  const note = `The file does not give the unit of its ${kind.toLowerCase()}, so seconds were assumed.${hint}`;
  const span = kind === 'Gaps' ? sum(sample) : Math.max(...sample) - Math.min(...sample);
  // Nobody writes milliseconds for events that come less than one apart, and nothing finer has fractions.
  if (span < sample.length && !sample.every(Number.isInteger) && !hint) return { scale: SCALES.s, note };
  const question = `In what unit are the ${kind.toLowerCase()} in ${mention(column)}? As seconds, the first ${formatNumber(sample.length)} span ${formatDuration(span)}.`;
  const units = TIME_UNITS.filter((unit) => unit !== 'd' || mayBeDays).map((timeUnit) => ({
    label: SCALES[timeUnit].name,
    options: { timeUnit },
  }));
  return { scale: SCALES.s, note, doubt: doubt(question, ...units) };
}

/** A spreadsheet's number for 1 January 1970. */
export const SPREADSHEET_EPOCH = 25_569;

/** When a cell of the time column is. Null for times that count from a start which the file does not give. */
export function clockAt(
  column: TableColumn,
  scale: TimeScale,
  cell: number,
  zone: string | undefined,
): (Pick<Clock, 'zone' | 'lacks'> & { start: number }) | null {
  if (column.type === 'date') return { zone: null, ...column.clock, start: cell };
  if (scale.seconds === DAYS.seconds && isSpreadsheetDay(cell)) {
    const local = Math.round((cell - SPREADSHEET_EPOCH) * DAYS.seconds);
    return { start: new Zone(zone ?? 'UTC').instantOf(local), zone: zone ?? null };
  }
  const start = (cell * scale.seconds) / scale.per;
  return epochUnit([start]) === 's' ? { start, zone: zone ?? 'UTC' } : null;
}

export const namesDate = ({ name, named }: TableColumn) =>
  named && /\b(date|datetime|day|datum|fecha)\b/.test(words(name));

/** Spreadsheets count days from 1900; the range is the years 1995 to 2050. */
export const isSpreadsheetDay = (value: number) => value > 34_700 && value < 54_800;

const mayBeSpreadsheetDays = (column: TableColumn, sample: number[]) =>
  column.named && sample.every(isSpreadsheetDay);

/** Long fractions that all come to whole seconds of a day are no accident; short ones, such as 0.25, are. */
function areWholeSecondsInDays(sample: number[]): boolean {
  const isWhole = (value: number) => Math.abs(value - Math.round(value)) < 1e-3;
  return (
    sample.every((days) => isWhole(days * DAYS.seconds)) &&
    sample.filter((days) => !isWhole(days * 1e4)).length >= 2
  );
}

/**
 * Rows typed I, P or B are frames, and frames come several times a second, not once in several seconds.
 * With no header and whole times, they are ns-3's trace, whose times are milliseconds however far apart.
 */
function isVideoInMilliseconds({ columns, rows }: Table, times: number[]): boolean {
  const typed = columns.some((_, i) => rows.length > 1 && rows.every((row) => /^(I|P|B|IDR)$/.test(row[i])));
  const step = (Math.max(...times) - Math.min(...times)) / (times.length - 1);
  return (
    typed &&
    ((step >= 4 && step <= 500) || (times.every(Number.isInteger) && !columns.some(({ named }) => named)))
  );
}
