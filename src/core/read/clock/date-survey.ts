/** What only the whole file can tell about its dates: the order of day and month, and whether a year is a leap year. */
import { DAY_SECONDS } from '../../base/calendar.ts';
import { parseMoment, provenOrder, type Moment } from '../../base/dates.ts';
import { quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { doubt } from '../doubts.ts';
import { DATE_ORDERS, type DateOrder, type Doubt } from '../reading.ts';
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
  const { dateOrder, doubts } =
    known === null ? await findOrder(table, index) : { dateOrder: known, doubts: [] };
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
  return {
    dates,
    dateOrder,
    doubts,
    notes: given ? [] : [`Dates were read with the ${ORDER_NAMES[dateOrder]}.`],
  };
}

const SHORTEST_MONTH = 27 * DAY_SECONDS;
/** Times in fewer different hours than this cannot be said to run on. */
const FEWEST_HOURS = 4;

/**
 * Reads ahead until a date proves the order. Null where it makes no difference, as within a single day. If no date
 * proves it, an order whose times run on is likelier than one whose times jump by months.
 */
async function findOrder(
  table: Table,
  index: number,
): Promise<{ dateOrder: DateOrder | null; doubts: Doubt[] }> {
  const seen: {
    order: DateOrder | null;
    first?: { text: string; position: number; shift: number };
    matters?: boolean;
    last?: Moment;
  } = { order: null };
  let hours = 0;
  const jumps = { dmy: false, mdy: false };
  const monthly = { dmy: true, mdy: true };
  await visitDays(table, index, (text, position) => {
    const moment = parseMoment(text);
    if (!moment) return false;
    seen.order = provenOrder(moment);
    if (seen.order) return true;
    const shift = moment.dmy - moment.mdy;
    seen.matters ||= seen.first !== undefined && shift !== seen.first.shift;
    if (!seen.first || (seen.first.shift === 0 && shift !== 0)) seen.first = { text, position, shift };
    for (const order of DATE_ORDERS) {
      jumps[order] ||= Math.abs(moment[order] - (seen.last ?? moment)[order]) > SHORTEST_MONTH;
      monthly[order] &&= new Date(1000 * moment[order]).toISOString().endsWith('-01T00:00:00.000Z');
    }
    hours++;
    seen.last = moment;
    return false;
  });
  const { order, first, matters } = seen;
  if (order || !first || !matters) return { dateOrder: order, doubts: [] };
  const [likely, other]: DateOrder[] = jumps.dmy ? ['mdy', 'dmy'] : ['dmy', 'mdy'];
  // The first days of successive months run on just as well as successive days.
  if (hours >= FEWEST_HOURS && !jumps[likely] && jumps[other] && !monthly[other]) {
    const question = `Does ${quote(first.text)} have the day or the month first? With the ${ORDER_NAMES[other]}, the times would jump by months.`;
    const readings = [likely, other].map((dateOrder) => ({
      label: `the ${ORDER_NAMES[dateOrder]}`,
      options: { dateOrder },
    }));
    return { dateOrder: likely, doubts: [doubt(question, ...readings)] };
  }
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
