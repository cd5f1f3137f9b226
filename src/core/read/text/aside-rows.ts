/** The rows that tools print among their data: rules, totals, footers, and headers said again. */
import { isDate } from '../../base/dates.ts';
import { sum } from '../../numeric/matrix.ts';
import { Parsed } from './decimal.ts';
import { isMissing, parseCell } from './numbers.ts';
import type { RowSplitter } from './row-splitter.ts';
import { isRule, isValue, type SampleRow } from './sample.ts';

export type AsideKind = 'rule' | 'header' | 'summary' | 'footer';

const TOTAL =
  '(?:(?:grand|sub|overall|daily|report)[ -]?)?(?:totals?|totale|totaal|totaux)|gesamt(?:summe)?|(?:zwischen)?summe';
const STATISTIC =
  'sums?|summary|averages?|avg|mean|median|min(?:imum)?|max(?:imum)?|overall|all [a-z]+|durchschnitt|moyenne';
/** "Total", "Total for Monday", "Sales total": enough to mark a row even where it has a time. */
export const NAMES_TOTAL = new RegExp(`^(?:(?:${TOTAL})(?: for .*| ?\\(.*\\))?|\\S+ (?:sub)?total):?$`, 'i');
const NAMES_STATISTIC = new RegExp(`^(?:${STATISTIC}):?$`, 'i');
/** Where a number or a date should stand, it is enough that the text starts or ends with such a word. */
export const MENTIONS_SUMMARY = new RegExp(`^(?:${TOTAL}|${STATISTIC}|all)\\b|\\b(?:sub)?totals?:?$`, 'i');
/** The first three letters of each of the words above. */
const LABEL_STARTS = 'tot gra sub ove dai rep ges zwi sum ave avg mea med min max dur moy all'.split(' ');

const ROW_COUNT = /^[([]?\d+ (rows?|records?|results?)\b[^,;\t]*$/i;
const CLOSING_WORDS =
  /^(©|((report )?(generated|exported|printed)|page \d+|copyright|end of (report|file))\b|(source|note|time):)/i;

/** A label on more of the rows than this is one of the table's series, such as the statistic "Average". */
const MOST_SUMMARY_SHARE = 0.25;
/** How many of the fields that a scan does not read are watched for a label. */
const MOST_WATCHED = 6;
const [ASTERISK, UPPER_A] = [42, 65];
const LETTER = 0b11111;

/** Three letters of either case as one number of 15 bits. Other bytes may give the same number, which costs only time. */
const threeLetters = (bytes: ArrayLike<number>, at: number) =>
  ((bytes[at] & LETTER) << 10) | ((bytes[at + 1] & LETTER) << 5) | (bytes[at + 2] & LETTER);
const startOf = (word: string) => threeLetters(new TextEncoder().encode(word), 0);
const END_OF_TOTAL = startOf('tal');

export type FieldKind = 'number' | 'date' | 'text';

/** What most of the full rows hold in each field. */
export function fieldKinds(rows: SampleRow[], width: number): FieldKind[] {
  const full = rows.filter(({ cells }) => cells.length === width).slice(0, 200);
  return Array.from({ length: width }, (_, field) => {
    const filled = full.map(({ cells }) => cells[field]).filter((cell) => !isMissing(cell));
    const values = filled.filter((cell) => isValue(cell));
    if (values.length <= filled.length / 2) return 'text';
    return values.slice(0, 3).every((cell) => /\d[^\d]+\d/.test(cell) && isDate(cell)) ? 'date' : 'number';
  });
}

/** Whether the first row has no label, and a figure that is the sum of all those under it. */
export function opensWithBareTotal([first, ...rest]: SampleRow[]): boolean {
  if (rest.length < 3 || first.cells[0] !== '' || rest.some(({ cells }) => cells[0] === '')) return false;
  const parsed = new Parsed();
  const figure = (cell = '') => (parseCell(cell, '.', parsed) ? parsed.value : 0);
  return first.cells.some(
    (cell, field) =>
      figure(cell) !== 0 && figure(cell) === sum(rest.map(({ cells }) => figure(cells[field]))),
  );
}

/** The cells less any date or time at their start, so that headers which carry their own time compare equal. */
function wording(cells: string[]): string {
  const start = cells.findIndex((cell) => !isDate(cell) && !/^[AP]M$/i.test(cell));
  return start < 0 ? '' : cells.slice(start).join(' ').trim();
}

export class AsideRows {
  private readonly kinds: FieldKind[];
  /** Labels that are data, because many rows have them or because the user asked for those rows. */
  private readonly seriesNames = new Set<string>();
  private readonly headings = new Set<string>();
  private readonly starts = new Uint8Array(1 << 15);
  private readonly headerStarts = new Uint8Array(1 << 15);
  /** Comparing these first spares most rows the search for dates in `wording`. */
  private readonly headingEnds = new Set<string | undefined>();

  constructor(rows: SampleRow[], kinds: FieldKind[], wanted?: string) {
    this.kinds = kinds;
    for (const start of LABEL_STARTS) this.starts[startOf(start)] = 1;
    const labelled = rows.map(({ cells }) =>
      cells.filter(
        (cell, field) => kinds[field] === 'text' && (NAMES_TOTAL.test(cell) || NAMES_STATISTIC.test(cell)),
      ),
    );
    const counts = new Map<string, number>();
    for (const label of labelled.flat()) counts.set(label, (counts.get(label) ?? 0) + 1);
    for (const [label, count] of counts) {
      if (count > Math.max(2, MOST_SUMMARY_SHARE * rows.length) || count === rows.length)
        this.seriesNames.add(label);
    }
    if (wanted !== undefined) this.seriesNames.add(wanted);
  }

  /** Takes note of the titles and headers, which a paged report prints again further down. */
  addHeadings(rows: SampleRow[]): void {
    for (const { cells } of rows) {
      this.headingEnds.add(cells.at(-1));
      if (/\p{L}/u.test(wording(cells)) && !this.isSummary(cells)) this.headings.add(wording(cells));
    }
    for (const cell of rows.at(-1)?.cells ?? []) this.headerStarts[startOf(cell)] = 1;
  }

  /** Null for a row of data, whole or damaged. */
  kindOf(cells: string[]): AsideKind | null {
    if (isRule(cells)) return 'rule';
    if (!cells.some((cell) => /\p{L}/u.test(cell))) return null;
    if (this.headingEnds.has(cells.at(-1)) && this.headings.has(wording(cells))) return 'header';
    if (this.isSummary(cells)) return 'summary';
    const filled = cells.filter((cell) => cell !== '');
    const text = filled.join(' ');
    const outOfPlace = filled.length < this.kinds.length;
    if (ROW_COUNT.test(text) && (outOfPlace || /^[([]|^\S+ \S+ (in set|selected|affected)/.test(text)))
      return 'footer';
    return CLOSING_WORDS.test(text) && (this.kinds[0] !== 'text' || (filled.length === 1 && outOfPlace))
      ? 'footer'
      : null;
  }

  isSummary(cells: string[]): boolean {
    const first = cells.findIndex((cell) => !isMissing(cell));
    return cells.some((written, field) => {
      if (!/[a-z]{3}/i.test(written) || this.seriesNames.has(written)) return false;
      // Markdown sets a total in bold.
      const cell = written.replace(/^\*\*(.*)\*\*$/, '$1');
      const kind = this.kinds.at(field) ?? 'text';
      const hasFigures = () =>
        cells.some((other, at) => (at > field || kind !== 'number') && isValue(other) && !isDate(other));
      if (kind !== 'text' && field === first)
        return MENTIONS_SUMMARY.test(cell) && (this.kinds.length > 1 || /\d/.test(cell));
      if (kind === 'date') return MENTIONS_SUMMARY.test(cell) && hasFigures();
      const lacksDate = () => !cells.some((other, at) => this.kinds[at] === 'date' && isDate(other));
      if (NAMES_TOTAL.test(cell)) return hasFigures() || (this.kinds.includes('date') && lacksDate());
      return NAMES_STATISTIC.test(cell) && field === first && hasFigures() && lacksDate();
    });
  }

  /**
   * A test on bytes that spares nearly all rows of data the work of `kindOf`. A label in a field that is read
   * needs no watching, because reading it fails.
   */
  watcher(readFields: number[]): (row: RowSplitter) => boolean {
    const { kinds, starts, headerStarts } = this;
    const watched = [...kinds.keys()]
      .filter((field) => !readFields.includes(field) && (field < 2 || kinds[field] !== 'number'))
      .slice(0, MOST_WATCHED);
    return (row) => {
      const { bytes } = row;
      // One cell that starts like a name is common: "Thread Group 1" under "threadName". In a header all do.
      let likeHeader: boolean | undefined;
      for (let i = 0; i < watched.length && watched[i] < row.count; i++) {
        const start = row.starts[watched[i]];
        const end = row.ends[watched[i]];
        if (end - start < 3) continue;
        const opening = bytes[start] >= UPPER_A ? threeLetters(bytes, start) : -1;
        if (opening >= 0 ? starts[opening] === 1 : bytes[start] === ASTERISK) return true;
        if (bytes[end - 1] >= UPPER_A && threeLetters(bytes, end - 3) === END_OF_TOTAL) return true;
        likeHeader = likeHeader !== false && opening >= 0 && headerStarts[opening] === 1;
      }
      return likeHeader === true;
    };
  }
}
