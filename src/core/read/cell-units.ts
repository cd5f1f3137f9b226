/** Cells that carry their own unit, as dashboards and tools print them: "1.2K req/s", "15 MB/s", "250 ms", "45%". */
import { roleOfName, words } from './column-names.ts';
import type { DecimalMark, TimeUnit } from './reading.ts';
import type { TableColumn } from './table.ts';
import { Parsed } from './text/decimal.ts';
import { isInfinite, isNumber, parseCell } from './text/numbers.ts';
import { plainUnit, unitIn, type ValueUnit } from './value-units.ts';

const byName = (rows: [number, string][]) =>
  new Map(rows.flatMap(([value, names]) => names.split(' ').map((name) => [name, value] as const)));

const MULTIPLIERS = byName([
  [1e3, 'k K thousand'],
  [1e6, 'M Mil mil Mio Mn million'],
  [1e9, 'G Bil bil Bn bn billion'],
  [1e12, 'T Tri'],
  [1e15, 'Quadr'],
  [2 ** 10, 'Ki'],
  [2 ** 20, 'Mi'],
  [2 ** 30, 'Gi'],
  [2 ** 40, 'Ti'],
]);

const SECONDS = byName([
  [1e-9, 'ns nsec nanoseconds'],
  [1e-6, 'us µs μs usec microseconds'],
  [1e-3, 'ms msec millis milliseconds'],
  [1, 's sec secs second seconds'],
  [60, 'm min mins minute minutes'],
  [3600, 'h hr hrs hour hours'],
  [86_400, 'd day days'],
  [604_800, 'week weeks'],
]);

const TIME_UNIT_OF = new Map<number, TimeUnit>([
  [1e-9, 'ns'],
  [1e-6, 'us'],
  [1e-3, 'ms'],
  [1, 's'],
]);

/** Things that are counted, with Grafana's abbreviations. */
const COUNTED = /^(req|request|call|packet|pkt|op|query|queries|msg|message|token|event|row|frame)s?$/;
const RATE_WORD = /^([rqtpecm]ps|iops|reqps|[rqt]pm|cph)$/i;
const DATA = /^(?:([kmgtp])(i)?)?(b|bytes?|bits?|octets?)(ps)?$/i;
/** In characters. A longer cell is spared the patterns. */
const LONGEST_CELL = 48;

/** "kB", "MiB", "Mbps", "MBytes". A small b is bits, except in an amount that is small throughout, as "12kb" is. */
function dataUnit(word: string, per: number | undefined): ValueUnit | null {
  const found = DATA.exec(word);
  if (!found) return null;
  const [, prefix = '', binary, thing, perSecond] = found;
  const rate = perSecond ? 1 : per;
  const smallB = thing === 'b' && (rate !== undefined || word !== word.toLowerCase() || prefix === '');
  const power = prefix ? 'kmgtp'.indexOf(prefix.toLowerCase()) + 1 : 0;
  return {
    name: smallB || /^bit/i.test(thing) || perSecond === 'PS' ? 'bits' : 'bytes',
    factor: (binary ? 1024 : 1000) ** power,
    per: rate,
  };
}

/** A unit with no multiplier before it. Any word will do before "/s". */
function simpleUnit(word: string, per: number | undefined): ValueUnit | null {
  const data = dataUnit(word, per);
  if (data) return data;
  if (per === undefined && RATE_WORD.test(word))
    return { factor: 1, per: unitIn(word).per ?? 1, ...thingIn(word) };
  const known = word === '' || COUNTED.test(word) || (per !== undefined && /^\p{L}+$/u.test(word));
  return known ? { factor: 1, per, ...thingIn(word) } : null;
}

function thingIn(word: string): { name: string } {
  return { name: word === 'p' ? 'packets' : unitIn(word).name || unitIn(`${word}s`).name };
}

/** What follows a number, or null if it is no unit. A multiplier alone, such as "K", has no name. */
export function suffixUnit(suffix: string): ValueUnit | null {
  if (suffix === '%') return plainUnit('percent');
  const seconds = SECONDS.get(suffix);
  if (seconds) return { name: 'seconds', factor: seconds };
  const [amount, period, ...more] = suffix.split(/\s*\/\s*|\s*\bper\s+/);
  const per = period === undefined ? undefined : SECONDS.get(period.toLowerCase());
  if (suffix === '' || more.length > 0 || (period !== undefined && per === undefined)) return null;

  // Grafana writes "1.2K req/s" and "1.2B req/s" (billions), but "1.2 kp/s".
  const [, first = '', rest = ''] =
    /^([kMG])(p|pps|rps|ops)$/.exec(amount) ?? /^(\S*)\s*(.*)$/s.exec(amount) ?? [];
  const multiplier = first === 'B' && rest !== '' ? 1e9 : MULTIPLIERS.get(first);
  const unit = simpleUnit(multiplier ? rest : amount, per);
  return unit && { ...unit, factor: unit.factor * (multiplier ?? 1) };
}

/** A cell cut into its number, as text, and its unit. */
interface Measure {
  number: string;
  unit: ValueUnit;
}

/** "1m30s", "1h 5min" or "2 days 3 hours", in seconds. */
function compoundSeconds(text: string): number {
  if (!/^(\d+(\.\d+)? ?\p{L}+,? ?){2,4}$/u.test(text)) return NaN;
  const parts = [...text.matchAll(/([\d.]+) ?(\p{L}+)/gu)];
  return parts.reduce((total, [, count, unit]) => total + Number(count) * (SECONDS.get(unit) ?? NaN), 0);
}

function splitMeasure(cell: string): Measure | null {
  if (cell.length > LONGEST_CELL || /\d$/.test(cell)) return null;
  const [, number, suffix] = /^(.*?\d)\s*([\p{L}%/][\p{L}\s/]*)$/u.exec(cell.trim()) ?? [];
  if (suffix === undefined) return null;
  const unit = isNumber(number) ? suffixUnit(suffix) : null;
  if (unit) return { number, unit };
  const seconds = compoundSeconds(cell.trim());
  return Number.isNaN(seconds) ? null : { number: '1', unit: { name: 'seconds', factor: seconds } };
}

/** An "m" alone may be minutes, millions or thousandths. Only a column of durations settles it. */
const hasLoneM = (cell: string) => /^[\d.,]+\s*m$/.test(cell.trim());

export const isMeasure = (cell: string) => splitMeasure(cell) !== null && !hasLoneM(cell);

/** The cell less its unit, which is what tells the decimal mark. */
export const numberPart = (cell: string) => splitMeasure(cell)?.number ?? cell;

/** Whether "00:03:12" under this name is a length of time. "Elapsed" is left out, as it often is a file's clock. */
export function namesDuration(name: string): boolean {
  return roleOfName(name) === 'span' && !/\b(elapsed|start(ed)?|end(ed)?|begin|date|at)\b/.test(words(name));
}

/** "26:03:12", "3:12" (minutes and seconds), ":45" or "1 day, 2:03:04.5", in seconds; NaN for other text. */
function stopwatchSeconds(cell: string): number {
  const found = /^(?:(\d+)(?: days?,? |d ?|[.:-])(?=\d+:\d\d:))?(?:(\d+):)?(\d*):([0-5]\d(?:[.,]\d+)?)$/.exec(
    cell.trim(),
  );
  if (!found) return NaN;
  const [, days = 0, hours = 0, minutes, seconds] = found;
  return (
    86_400 * Number(days) + 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds.replace(',', '.'))
  );
}

/** Whether a cell under this name is a number, with or without a unit. */
export function isAmount(cell: string, name: string): boolean {
  if (isNumber(cell) || isInfinite(cell) || isMeasure(cell)) return true;
  return (hasLoneM(cell) || !Number.isNaN(stopwatchSeconds(cell))) && namesDuration(name);
}

/** The unit of a column's bare numbers, where its other cells are of the kind `name`: the header's, else the base unit. */
function bareUnit(header: string, { name, per }: ValueUnit): ValueUnit {
  if (name === 'seconds') return { name, factor: SECONDS.get(words(header).split(' ').at(-1) ?? '') ?? 1 };
  const stated = unitIn(header);
  return { name, factor: stated.name === name ? stated.factor : 1, per };
}

type AmountColumn = Pick<TableColumn, 'name' | 'unit' | 'timeUnit'> & { mark?: DecimalMark };

/** Reads a cell into `out`, in its column's unit. Returns what is wrong with the text, or null. */
export type AmountParser = (text: string, out: Parsed) => string | null;

/** Reads the cells of one column, with or without units. Make one for each pass, since it remembers their kind. */
export function amountParser({ name, unit, mark = '.' }: AmountColumn): AmountParser {
  const header = unitIn(name);
  const isDuration = unit ? unit.name === 'seconds' : namesDuration(name);
  let target = unit ?? (isDuration ? bareUnit(name, plainUnit('seconds')) : header);
  const otherMark = `is not a number with a decimal ${mark === '.' ? 'point' : 'comma'}, as the column's are. Choose the mark with \`decimalMark\``;

  return (text, out) => {
    if (isInfinite(text)) return 'is not a finite number';
    if (parseCell(text, mark, out)) return Number.isFinite(out.value) ? null : 'is too large a number';
    const stopwatch = isDuration ? stopwatchSeconds(text) : NaN;
    const measure = Number.isNaN(stopwatch)
      ? splitMeasure(text)
      : { number: '1', unit: { name: 'seconds', factor: stopwatch } };
    if (!measure || (hasLoneM(text) && !isDuration)) return isNumber(text) ? otherMark : 'is not a number';
    if (!parseCell(measure.number, mark, out)) return otherMark;

    const own = measure.unit;
    let { factor } = own;
    if (own.name !== '' || own.per !== undefined) {
      // Bare numbers beside "1.2 kB" are bytes, but those beside "1.2 s" could be in any unit of time.
      if (target.name === '' && own.name !== 'seconds') target = { ...target, name: own.name };
      const sameThing = own.name === target.name || (own.name === '' && target.name !== 'seconds');
      if (!sameThing || (own.per === undefined) !== (target.per === undefined)) {
        return `is in ${describeUnit(own)}, but the cells above are ${target.name || target.per ? `in ${describeUnit(target)}` : 'bare numbers'}. Keep one kind of row with \`where\`, or choose another column with \`value\``;
      }
      factor *= (target.per ?? 1) / (own.per ?? 1) / target.factor;
    }
    // Rounding takes away the error of the product: 1.1 × 1000 is 1100, not 1100.0000000000002.
    out.value = Number((out.value * factor).toPrecision(15));
    out.rest = 0;
    return Number.isFinite(out.value) ? null : 'is too large a number';
  };
}

function describeUnit({ name, per }: ValueUnit): string {
  return `${name || 'units'}${per === undefined ? '' : ' per unit of time'}`;
}

/**
 * What a column of numbers takes from its first cells: their values, and the unit of the first that names one.
 * `chosen` are the cells of the rows that will be read, where the column holds several series.
 */
export function sampleAmounts(
  cells: string[],
  name: string,
  mark: DecimalMark = '.',
  chosen = cells,
): Pick<TableColumn, 'sample' | 'unit' | 'timeUnit'> {
  const isDuration = namesDuration(name);
  let stated: ValueUnit | undefined;
  for (const cell of chosen) {
    const unit =
      isDuration && !Number.isNaN(stopwatchSeconds(cell)) ? plainUnit('seconds') : splitMeasure(cell)?.unit;
    if (!unit || (unit.name === '' && unit.per === undefined) || (hasLoneM(cell) && !isDuration)) continue;
    stated = bareUnit(name, unit);
    break;
  }
  const parse = amountParser({ name, unit: stated, mark });
  const parsed = new Parsed();
  const sample = cells.map((cell) => (parse(cell, parsed) === null ? parsed.value : NaN));
  if (!stated) return { sample };
  return {
    sample,
    unit: stated,
    timeUnit: stated.name === 'seconds' ? TIME_UNIT_OF.get(stated.factor) : undefined,
  };
}
