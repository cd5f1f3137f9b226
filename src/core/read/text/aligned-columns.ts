/** Space-aligned text, where the position of a word tells which column it belongs to. */
import { isMeasure, suffixUnit } from '../cell-units.ts';
import type { FieldSpan } from './date-columns.ts';
import type { TextLayout } from './layout.ts';
import type { Dialect } from './row-splitter.ts';
import type { SampleRow } from './sample.ts';

/** From a first character up to, but not including, `end`. */
interface Extent {
  start: number;
  end: number;
}

const ROWS_MEASURED = 200;

const extentOf = ({ cells, starts }: SampleRow, { field, fields }: FieldSpan): Extent => ({
  start: starts[field],
  end: starts[field + fields - 1] + cells[field + fields - 1].length,
});

/** What each column covers in the rows of this width. Null unless they line up, each clear of the next. */
export function columnExtents(rows: SampleRow[], width: number, spans: FieldSpan[]): Extent[] | null {
  const full = rows.filter(({ cells }) => cells.length === width).slice(0, ROWS_MEASURED);
  if (full.length === 0 || spans.some(({ field, fields }) => field + fields > width)) return null;
  const extents = spans.map((span) => {
    const each = full.map((row) => extentOf(row, span));
    return {
      start: Math.min(...each.map(({ start }) => start)),
      end: Math.max(...each.map(({ end }) => end)),
    };
  });
  return extents.every(({ start }, i) => i === 0 || start >= extents[i - 1].end) ? extents : null;
}

const wordsOf = (row: SampleRow) =>
  row.cells.map((text, field) => ({ text, ...extentOf(row, { field, fields: 1 }) }));

/** The runs of words that single spaces join. */
export function phrasesOf(row: SampleRow): string[] {
  const phrases: string[][] = [];
  for (const [i, { text, start }] of wordsOf(row).entries()) {
    if (i === 0 || start > row.starts[i - 1] + row.cells[i - 1].length + 1) phrases.push([]);
    phrases[phrases.length - 1].push(text);
  }
  return phrases.map((phrase) => phrase.join(' '));
}

/** Gives each word to the column under it. A word over none goes with its neighbour in a phrase, or to the nearest. */
export function namesByPosition(header: SampleRow, extents: Extent[]): string[] {
  const words = wordsOf(header).map((word) => {
    // A negative overlap is the distance between the two.
    const overlaps = extents.map(({ start, end }) => Math.min(end, word.end) - Math.max(start, word.start));
    const most = Math.max(...overlaps);
    return { ...word, column: overlaps.indexOf(most), placed: most > 0 };
  });
  const follow = (word: (typeof words)[number], neighbour: typeof word) => {
    const adjacent = word.start === neighbour.end + 1 || neighbour.start === word.end + 1;
    if (!word.placed && neighbour.placed && adjacent) [word.column, word.placed] = [neighbour.column, true];
  };
  for (let i = 1; i < words.length; i++) follow(words[i], words[i - 1]);
  for (let i = words.length - 2; i >= 0; i--) follow(words[i], words[i + 1]);
  return extents.map((_, i) =>
    words
      .filter(({ column }) => column === i)
      .map(({ text }) => text)
      .join(' '),
  );
}

/** Joins a column of numbers to the units that follow it in every row, as in "13.4 MBytes", or under the name "unit". */
export function withUnitFields(
  spans: FieldSpan[],
  { data, width, header }: TextLayout,
  { separator }: Dialect,
): FieldSpan[] {
  const full = data.filter(({ cells }) => cells.length === width).slice(0, ROWS_MEASURED);
  const namesEveryField = header?.length === width;
  if (separator !== ' ' && !namesEveryField) return spans;
  const joined = spans.map((span) => {
    const { field, fields } = span;
    if (fields > 1 || field + 1 >= width || full.length === 0) return span;
    if (namesEveryField && !/^units?$/i.test(header[field + 1])) return span;
    // A table of several metrics has a unit for each, and they cannot be brought to one.
    const kinds = () =>
      new Set(
        full.map(({ cells }) => suffixUnit(cells[field + 1])).map((unit) => `${unit?.name} ${unit?.per}`),
      );
    if (namesEveryField && kinds().size > 1) return span;
    // After a leading time, "bytes" or "requests" names a series.
    if (field === 0 && width > 2 && suffixUnit(full[0].cells[1])?.name !== 'seconds') return span;
    return full.every(({ cells }) => isMeasure(`${cells[field]} ${cells[field + 1]}`))
      ? { field, fields: 2 }
      : span;
  });
  // The units stay a column, so that the others keep their numbers, unless the header has no name for them.
  if (!header || namesEveryField) return joined;
  return joined.filter((_, i) => i === 0 || joined[i - 1] === spans[i - 1]);
}
