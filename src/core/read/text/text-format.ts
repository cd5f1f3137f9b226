/** Delimited and space-aligned text. */
import { InputError } from '../../base/input-error.ts';
import { firstBytes, type ByteSource } from '../byte-source.ts';
import { PREVIEW_ROWS, SAMPLE_BYTES, SAMPLE_ROWS, SIGNATURE_BYTES } from '../limits.ts';
import type { ReadOptions } from '../reading.ts';
import type { Format, Table } from '../table.ts';
import { hasBoxDrawing, plainBoxes } from './box-drawing.ts';
import { joinCells } from './date-columns.ts';
import { detectDialect, SEPARATORS } from './dialect.ts';
import { decodeText, detectEncoding, isLegacy, isText, textChunks } from './encoding.ts';
import { findLayout } from './layout.ts';
import { sampleRows } from './sample.ts';
import { describeColumns } from './text-columns.ts';
import { scanText, type TextFile } from './text-scan.ts';

export const textFormat: Format = { recognise: isText, open: openText };

/** Text that is no table, though cutting it at commas or spaces would find some numbers. */
const STRUCTURED: [string, RegExp][] = [
  ['JSON', /^\s*(\{\s*"|\[\s*([[{"]|-?[\d.]+\s*,))/],
  ['HTML or XML', /^\s*<(\?xml|!doctype|html)/i],
];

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
  const layout = findLayout(sampleRows(head, dialect, SAMPLE_ROWS), dialect, options.where?.equals);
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
