/** Delimited and space-aligned text. */
import { countOf } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { blobSource, firstBytes, type ByteSource } from '../byte-source.ts';
import { PREVIEW_ROWS, SAMPLE_BYTES, SAMPLE_ROWS, SIGNATURE_BYTES } from '../limits.ts';
import type { ReadOptions } from '../reading.ts';
import type { Format, Table } from '../table.ts';
import { hasBoxDrawing, plainBoxes } from './box-drawing.ts';
import { choosesOneColumn, findCrossTable, unfold } from './cross-table.ts';
import { joinCells } from './date-columns.ts';
import { detectDialect, SEPARATORS } from './dialect.ts';
import { decodeText, detectEncoding, isLegacy, isText, textChunks } from './encoding.ts';
import { findLayout } from './layout.ts';
import type { Dialect } from './row-splitter.ts';
import { sampleRows } from './sample.ts';
import { describeColumns } from './text-columns.ts';
import { scanText, type TextFile } from './text-scan.ts';

export const textFormat: Format = { recognise: isText, open: openText };

/** Text that is no table, though cutting it at commas or spaces would find some numbers. */
const STRUCTURED: [string, RegExp][] = [
  ['JSON', /^\s*(\{\s*"|\[\s*([[{"]|-?[\d.]+\s*,))/],
  ['HTML or XML', /^\s*<(\?xml|!doctype|html)/i],
];

/** A table of days against times of day is held whole. This is 30 years of 5-minute slots. */
const MOST_CROSS_TABLE_BYTES = 16_000_000;

async function openCrossTable(bytes: Uint8Array, dialect: Dialect, options: ReadOptions): Promise<Table> {
  if (bytes.length >= MOST_CROSS_TABLE_BYTES) {
    throw new InputError(
      `A table of days against times of day may have ${countOf(MOST_CROSS_TABLE_BYTES, 'byte')}. Save it with a row for each slot, or choose one column with \`value\`.`,
    );
  }
  const { rows, failure } = sampleRows({ bytes, whole: true }, dialect, Infinity, Infinity);
  if (failure) throw failure;
  // The separator is a clue to the decimal mark, so it is kept.
  const { text, hints, note } = unfold(rows, dialect.separator === ' ' ? '\t' : dialect.separator);
  const table = await openText(blobSource(new Blob([text]), ''), options);
  return {
    ...table,
    label: 'Table of days against times of day',
    positionName: 'cell',
    hints,
    async scan(selection, sink, progress) {
      // The notes of the unfolded text would speak of lines that the file does not have.
      return { ...(await table.scan(selection, sink, progress)), notes: [note] };
    },
  };
}

async function openText(input: ByteSource, options: ReadOptions): Promise<Table> {
  const encoding = detectEncoding(await firstBytes(input.chunks(), SIGNATURE_BYTES));
  const start = decodeText(
    await firstBytes(textChunks(input, encoding), SIGNATURE_BYTES),
    0,
    SIGNATURE_BYTES,
  );
  const boxed = hasBoxDrawing(start);
  const chunks: TextFile['chunks'] = (progress) => {
    const text = textChunks(input, encoding, progress);
    return boxed ? plainBoxes(text) : text;
  };
  const bytes = await firstBytes(chunks(), SAMPLE_BYTES);
  const structured = STRUCTURED.find(([, pattern]) => pattern.test(start));
  if (structured) {
    throw new InputError(`The file is ${structured[0]}, not a table of numbers. Save it as text or CSV.`);
  }

  const head = { bytes, whole: bytes.length < SAMPLE_BYTES };
  const { dialect, notes } = detectDialect(head, options);
  const sample = sampleRows(head, dialect, SAMPLE_ROWS);
  if (!choosesOneColumn(options) && findCrossTable(sample.rows))
    return openCrossTable(await firstBytes(chunks(), MOST_CROSS_TABLE_BYTES), dialect, options);
  const layout = findLayout(sample, dialect, options.where?.equals);
  const columns = describeColumns(layout, dialect, options);
  if (columns.some(({ name }) => /\P{ASCII}/u.test(name)) && isLegacy(bytes)) {
    notes.push('The text is not UTF-8, so the names of its columns were read as Windows-1252.');
  }
  const file: TextFile = { chunks, dialect, layout, columns };
  return {
    format: 'text',
    label: dialect.oneLine ? 'Text, one line of values' : (SEPARATORS.get(dialect.separator) ?? 'Text'),
    positionName: 'line',
    columns,
    rows: layout.data
      .slice(0, PREVIEW_ROWS)
      .map(({ cells }) => columns.map((span) => joinCells(cells, span))),
    hints: dialect.oneLine ? { as: 'series' } : {},
    async scan(selection, sink, progress) {
      const report = await scanText(file, selection, sink, progress);
      const oneLine = dialect.oneLine
        ? ['The file is one line of numbers, which were read as one column.']
        : [];
      return { ...report, notes: [...oneLine, ...notes, ...layout.notes, ...report.notes] };
    },
  };
}
