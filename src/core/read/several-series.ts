/** Tables with one row for each series, or for each stage of an event, at every time. */
import { countOf, formatNumber, quote } from '../base/format.ts';
import { mention } from './column-names.ts';
import { present } from './column-shapes.ts';
import { doubt, referenceTo } from './doubts.ts';
import { findSlot } from './grid.ts';
import type { Alternative, Doubt } from './reading.ts';
import type { RowFilter, TableColumn } from './table.ts';

interface Split {
  where: RowFilter | null;
  doubts: Doubt[];
}

/** A series that sums up the others. */
const OVERALL = /^(all|total|aggregated?|overall|sum)$/i;
/** Loopback carries no traffic of a link. */
const UNLIKELY = /^lo0?$/;
/** The words in which a log tells that something began, and that it ended. */
const BEGINS =
  /^(\+|(\w+[ _.-])?(start(ed)?|begin|open(ed)?|enter(queue)?|enqueued?|submit(ted)?|arriv(e|ed|al)|received|request|connect(ed)?))$/i;
const ENDS =
  /^(-|(\w+[ _.-])?(end(ed)?|stop(ped)?|finish(ed)?|closed?|exit|dequeued?|complete[a-z]*|done|depart(ure)?|response|disconnect(ed)?))$/i;

/** Whether most times stand in more than one row. */
const mostlyRepeat = (times: number[]) => new Set(times).size <= 0.75 * times.length;

function keep(columns: TableColumn[], index: number, equals: string): Alternative {
  return { label: quote(equals), options: { where: { column: referenceTo(columns, index), equals } } };
}

/** Whether the rows with each text in this column have times of their own, and those of the first are evenly spaced. */
function separatesSeries({ texts, distinct = [] }: TableColumn, times: number[]): boolean {
  if (
    distinct.length < 2 ||
    new Set(texts.map((text, row) => `${times[row]} ${text}`)).size < 0.98 * times.length
  )
    return false;
  return (
    findSlot(Float64Array.from(present(times.filter((_, row) => texts[row] === texts[0]))).sort()) !== null
  );
}

/** Where each time has a row for each host, queue or interface: takes one of them, and asks. */
export function splitSeries(columns: TableColumn[], time: number, value: number): Split | null {
  const times = columns[time].sample;
  if (!mostlyRepeat(present(times))) return null;
  const keys = columns.filter(
    (column, index) => index !== time && index !== value && separatesSeries(column, times),
  );
  const key = keys.find(({ type }) => type === 'text') ?? keys.at(0);
  if (!key) return null;
  const index = columns.indexOf(key);
  const names = [...new Set(key.texts)];
  const overall = names.find((name) => OVERALL.test(name));
  const equals = overall ?? names.find((name) => !UNLIKELY.test(name)) ?? names[0];
  if (overall) return { where: { index, equals }, doubts: [] };
  const question = `The file holds ${countOf(names.length, 'series', 'series')}, named in ${mention(key)}. Which is the traffic?`;
  const all: Alternative = { label: 'all of them, added up', options: { where: null } };
  const others = names.filter((name) => name !== equals).map((name) => keep(columns, index, name));
  return {
    where: { index, equals },
    doubts: [doubt(question, keep(columns, index, equals), all, ...others)],
  };
}

/** Where a log has a row when something begins and another when it ends: takes the beginnings, and asks. */
export function splitStages(columns: TableColumn[]): Split | null {
  const index = columns.findIndex(
    ({ type, distinct = [] }) =>
      type === 'text' &&
      distinct.some((text) => BEGINS.test(text)) &&
      distinct.some((text) => ENDS.test(text)),
  );
  const equals = columns[index]?.texts.find((text) => BEGINS.test(text));
  if (equals === undefined) return null;
  const question = `The rows are of several kinds, named in ${mention(columns[index])}. Which are the arrivals?`;
  const others = (columns[index].distinct ?? [])
    .filter((text) => text !== equals)
    .map((text) => keep(columns, index, text));
  const all: Alternative = { label: 'every row', options: { where: null } };
  return {
    where: { index, equals },
    doubts: [doubt(question, keep(columns, index, equals), all, ...others)],
  };
}

/** Fewer repeated times are readings that were written twice, and move no answer by more than this share. */
const LEAST_REPEATED_SHARE = 0.02;

/** For rows that turned out to share their slots, although no column of the first rows told them apart. */
export function repeatedTimeDoubts(columns: TableColumn[], repeated: number, rows: number): Doubt[] {
  if (repeated < Math.max(2, LEAST_REPEATED_SHARE * rows)) return [];
  const singles = columns.flatMap(({ type, texts }, index) =>
    type === 'text' ? [keep(columns, index, texts[0])] : [],
  );
  return [
    doubt(
      `${countOf(repeated, 'row')} of ${formatNumber(rows)} have the same time as another. What are they?`,
      { label: 'parts of one slot, to be taken together', options: { as: 'series' } },
      { label: 'single arrivals', options: { as: 'times' } },
      ...singles.map(({ label, options }) => ({
        label: `several series, of which ${label} is the traffic`,
        options,
      })),
    ),
  ];
}
