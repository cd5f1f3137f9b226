/** What only the whole file can tell about its dates: the order of day and month, and whether a year is a leap year. */
import { parseMoment, provenOrder } from '../../base/dates.ts';
import { quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { DateOrder } from '../reading.ts';
import type { Row, ScanReport, Table } from '../table.ts';
import { DateReader, ORDER_NAMES, type DateRules } from '../text/date-reader.ts';
import { Parsed } from '../text/decimal.ts';

export async function surveyDates(
  table: Table,
  index: number,
  given: DateOrder | undefined,
): Promise<ScanReport & { dates?: DateRules }> {
  const { dates: sampled, dateOrder: known } = table.columns[index];
  if (!sampled) return { notes: [] };
  const dateOrder = known === null ? await findOrder(table, index) : known;
  const dates = { ...sampled, order: dateOrder ?? sampled.order };
  if (dates.first.hasDay && !dates.first.hasYear) {
    const reader = new DateReader(dates);
    const cell = new Parsed();
    await visitDays(table, index, (text) => reader.read(text, cell) === null && reader.sawLeapDay);
    dates.year = reader.firstYear;
  }
  if (dateOrder === undefined) return { dates, notes: [] };
  if (dateOrder === null)
    return { dates, notes: ['The order of day and month cannot be told, but either gives the same trace.'] };
  return { dates, dateOrder, notes: given ? [] : [`Dates were read with the ${ORDER_NAMES[dateOrder]}.`] };
}

/** Reads ahead until a date proves the order. Null where it makes no difference, as within a single day. */
async function findOrder(table: Table, index: number): Promise<DateOrder | null> {
  const seen: {
    order: DateOrder | null;
    first?: { text: string; position: number; shift: number };
    matters?: boolean;
  } = { order: null };
  await visitDays(table, index, (text, position) => {
    const moment = parseMoment(text);
    if (!moment) return false;
    const shift = moment.dmy - moment.mdy;
    seen.matters ||= seen.first !== undefined && shift !== seen.first.shift;
    if (!seen.first || (seen.first.shift === 0 && shift !== 0)) seen.first = { text, position, shift };
    seen.order = provenOrder(moment);
    return seen.order !== null;
  });
  const { order, first, matters } = seen;
  if (order || !first || !matters) return order;
  throw new InputError(
    `At ${table.positionName} ${first.position}, ${quote(first.text)} could have the day or the month first, and no other date ` +
      'settles it. Choose the date order with `dateOrder dmy` (day first) or `dateOrder mdy` (month first).',
  );
}

/** Ends a scan early. */
class Enough extends Error {}

/** Visits the cells of a column until `visit` returns true, but not those in the same hour as the one before. */
async function visitDays(table: Table, index: number, visit: (text: string, position: number) => boolean) {
  let hour: string | undefined;
  const add = ({ texts: [text], position }: Row) => {
    const [own] = text.split(':', 1);
    if (own !== hour && visit(text, position)) throw new Enough();
    hour = own;
  };
  try {
    await table.scan(
      { time: null, value: null, further: [], where: null, texts: [index] },
      { add, exclude() {} },
    );
  } catch (error) {
    if (!(error instanceof Enough)) throw error;
  }
}
