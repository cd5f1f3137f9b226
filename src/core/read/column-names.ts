/** What a column's header says about it. */
import { quote } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { ColumnRef } from './reading.ts';
import type { RowFilter, Table, TableColumn } from './table.ts';

/** A name as lower-case words: "frame.timeRelative_ms" becomes "frame time relative ms". */
export function words(name: string): string {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replaceAll('/', ' per ')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

type Role = 'gap' | 'span' | 'time' | 'size' | 'amount' | 'label';

/** The first match decides: "time delta" is a gap, and "response time" a span rather than an instant. */
const ROLES: [Role, RegExp][] = [
  ['gap', /\b(gaps?|inter ?arrivals?|inter (packet|event|request)|iats?|time delta|delta t(ime)?)\b/],
  ['span', /\b(latency|duration|delay|rtt|ttl|elapsed|time taken|took|aht|asa|acw|wait)\b/],
  [
    'span',
    /\b(response|service|idle|wait(ing)?|processing|exec(ution)?|hold(ing)?|handl(e|ing)|talk|wrap( up)?|ring|run|cpu|connect) time/,
  ],
  ['time', /^(?!.*\bper\b).*\b(times?|timestamps?|datetime|date|epoch|ts|pts|dts|zeit|temps|tiempo)\b/],
  ['time', /^(t|arrival|arrived at|created at)( \S?s| seconds)?$|^(s|secs?|seconds|ms|millis(econds)?)$/],
  ['size', /\b(sizes?|bytes?|bits|octets|len|length|tokens)\b/],
  ['label', /\b(id|no|nr|index|idx|seq|row|port|pid|status|code|unnamed)\b|^(frame|packet)( number)?$/],
  ['label', /\b(identifier|ani|dnis|cause)\b|\b(party|phone|calling|called|account|serial) num(ber)?\b/],
  ['amount', /\b(values?|counts?|requests|packets|calls|arrivals|events|work|load|volume|rate|offered)\b/],
  [
    'amount',
    /\b(hits|contacts|queries|messages|orders|transactions|jobs|visits|invocations|sessions|(page)?views|clicks|tickets|chats|logins|traffic|throughput)\b/,
  ],
];

export function roleOfName(name: string): Role | null {
  const text = words(name);
  return ROLES.find(([, pattern]) => pattern.test(text))?.[0] ?? null;
}

/** What was asked for, which is the traffic to plan for. */
const DEMAND = /\b(offer(ed)?|incoming|inbound|received|queued|presented|entered)\b/;
/** What became of the traffic, or a statistic about it. */
const SIDE_FIGURE =
  /\b(answer(ed)?|handled|abandon\w*|missed|errors?|fail\w*|drop\w*|retr\w*|[45]xx|aht|asa|level|agents|users|percent\w*|pct|util\w*|occupancy|min(imum)?|max(imum)?|median|std\w*|p\d\d+)\b/;
/** Names that promise a number of things in a slot. "Value" and "load" could as well be a rate. */
const COUNTED =
  /\b(counts?|cnt|num(ber)?|sum|total|requests|packets|calls|arrivals|events|volume|offer(ed)?|hits|contacts|queries|messages|orders|transactions|jobs|visits|invocations|sessions|(page)?views|clicks|tickets|chats|logins)\b|^n$/;

const nameMatches = (pattern: RegExp) => (column: TableColumn) =>
  column.named && pattern.test(words(column.name));

export const namesDemand = nameMatches(DEMAND);
/** All the calls that came, of which a report's other counts are parts. */
export const namesOffered = nameMatches(/\b(offer(ed)?|presented)\b/);
export const namesCount = nameMatches(COUNTED);
export const namesRate = nameMatches(/\b(i?rate|throughput|bandwidth|speed)\b/);
export const namesAverage = nameMatches(/\b(avg|average|mean)\b/);
export const namesRunningTotal = nameMatches(/\b(total|cumulative|cum|counter|octets|running)\b/);
/** Columns that only a log of single events has. */
export const namesEventDetail = nameMatches(
  /\b(status|method|path|url|uri|client|user agent|ip|addr|request id|trace id)\b/,
);

export function namesSideFigure(column: TableColumn): boolean {
  // In "calls per min" the minute is no minimum.
  return (
    column.named &&
    (column.name.includes('%') || SIDE_FIGURE.test(words(column.name).replace(/\bper .*/, '')))
  );
}

/** A header that says nothing, and the columns in which such a table names what it measures. */
const isGeneric = (column: TableColumn) =>
  !column.named || /^(metric )?(values?|val|y|data)( \w+ ?value)?$/.test(words(column.name));
const namesMetric = nameMatches(/^(field|metric( name)?|name|target|series|item|key|counter|units?)$/);
/** With no header, a dotted name such as "web.requests" shows by itself what it is. */
const holdsMetricName = ({ named, texts: [text = ''] }: TableColumn) =>
  !named && /^[a-z]\w*(\.[\w-]+)+$/i.test(text) && COUNTED.test(words(text));

/**
 * A column called "value", under the name that the rest of the table gives it: its title, or a text such as
 * "requests/s" that all of its rows have in a column called "metric" or "unit".
 */
export function describedColumn(
  { columns, hints }: Table,
  index: number,
  where: RowFilter | null,
): TableColumn {
  const column = columns[index];
  if (!isGeneric(column)) return column;
  const kept = (_: string, row: number) => !where || columns[where.index].texts[row] === where.equals;
  const names = columns
    .filter((other) => other.type === 'text' && (namesMetric(other) || holdsMetricName(other)))
    .map((other) => [...new Set(other.texts.filter(kept))])
    .flatMap((texts) => (texts.length === 1 ? texts : []));
  const name = [hints.title, ...names].join(' ').trim();
  return name ? { ...column, name, named: true } : column;
}

export function roleOf(column: TableColumn): Role | null {
  return column.named ? roleOfName(column.name) : null;
}

/** `column "bytes"` or `column 2`, for use inside a sentence. */
export function mention(column: Pick<TableColumn, 'name' | 'named'>): string {
  return column.named ? `column ${quote(column.name)}` : column.name;
}

/** Names in an error message, which must stay readable. */
const MOST_LISTED = 30;

/** The index from 0 of the column that the user means. A name comes before a number that it looks like. */
export function findColumn(columns: TableColumn[], ref: ColumnRef): number {
  const text = String(ref).trim();
  const tests: ((column: TableColumn, index: number) => boolean)[] = [
    ({ name }) => name === ref,
    (_, index) => text === String(index + 1),
    ({ name }) => typeof ref === 'string' && name.toLowerCase() === text.toLowerCase(),
    ({ name }) => typeof ref === 'string' && words(text) !== '' && words(name) === words(text),
  ];
  const found = tests.map((test) => columns.findIndex(test)).find((index) => index >= 0);
  if (found !== undefined) return found;

  const listed = columns
    .slice(0, MOST_LISTED)
    .map(({ name, named }, index) => (named ? `${index + 1} ${quote(name)}` : `${index + 1}`));
  if (columns.length > MOST_LISTED) listed.push(`and ${columns.length - MOST_LISTED} more`);
  const wanted = typeof ref === 'number' ? ref : quote(ref);
  throw new InputError(`The file has no column ${wanted}. Its columns are: ${listed.join(', ')}.`);
}
