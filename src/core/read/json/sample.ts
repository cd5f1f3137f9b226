/** The first records of a table, flattened into columns of text. */
import { countOf } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { ByteSource } from '../byte-source.ts';
import { MOST_COLUMNS, SAMPLE_ROWS } from '../limits.ts';
import { feed } from './feed.ts';
import type { JsonLayout } from './layout.ts';
import { MOST_KEPT_TEXT, MOST_SAMPLE_CELLS } from './limits.ts';
import type { PathStep } from './outline.ts';
import { KIND, type Token } from './token.ts';
import { Records, Walker } from './walker.ts';

export interface SampledField {
  strand: number;
  path: PathStep[] | null;
  /** Empty where a record lacks the field. */
  texts: string[];
  /** Those that were written as strings, in which a comma may be a decimal mark. */
  quoted: string[];
}

interface JsonSample {
  fields: SampledField[];
  /** The dotted names of the arrays inside records. */
  arrays: string[];
}

export async function sampleTable(input: ByteSource, { strands, skip }: JsonLayout): Promise<JsonSample> {
  const all = strands.map((strand) => new Records(strand));
  const walker = new Walker(all);
  const fields = new Map<Token, SampledField>();
  const arrays = new Set<string>();
  const mostRows = Math.min(SAMPLE_ROWS, Math.ceil(MOST_SAMPLE_CELLS / strands.length));
  let [sampled, longest] = [0, 0];

  all.forEach((records, strand) => {
    const marker = skip && records.cellAt([skip.field]);
    let rows = 0;
    const keep = (path: PathStep[] | null, cell: Token) => {
      if (cell.kind === KIND.array && path?.length && arrays.size < MOST_COLUMNS) arrays.add(path.join('.'));
      if (cell.kind >= KIND.array) return;
      const field = fields.get(cell) ?? { strand, path, texts: [], quoted: [] };
      if (fields.set(cell, field).size > MOST_COLUMNS) {
        throw new InputError(
          `By line ${records.line}, the records have more than ${countOf(MOST_COLUMNS, 'different field')}, the limit.`,
        );
      }
      const text = cell.text().slice(0, MOST_KEPT_TEXT).trim();
      field.texts[rows] = text;
      if (cell.kind === KIND.plain || cell.kind === KIND.coded) field.quoted.push(text);
    };
    records.discovers = true;
    records.onRecord = () => {
      if (!records.discovers || (skip && marker?.text() === skip.equals)) return;
      if (strand === 0 && records.strand.keyed) keep(null, records.key);
      keep([], records.root.cell);
      for (const { path, cell } of records.fields.slice(0, records.found)) keep(path, cell);
      longest = Math.max(longest, ++rows);
      if (rows < mostRows && (all.length > 1 || rows * fields.size < MOST_SAMPLE_CELLS)) return;
      records.discovers = false;
      walker.stopped = ++sampled === all.length;
    };
  });
  await feed(input, walker);

  const filled = [...fields.values()]
    .sort((a, b) => a.strand - b.strand)
    .map((field) => ({
      ...field,
      texts: Array.from({ length: longest }, (_, row) => field.texts[row] ?? ''),
    }));
  // A null in place of a record, or of an object in one, is no column of its own.
  const parents = new Set(
    filled.flatMap(({ strand, path }) =>
      (path ?? []).map((_, i) => JSON.stringify([strand, path?.slice(0, i)])),
    ),
  );
  const isPlaceholder = ({ strand, path, texts }: SampledField) =>
    parents.has(JSON.stringify([strand, path])) && texts.every((text) => text === '' || text === 'null');
  return { fields: filled.filter((field) => !isPlaceholder(field)), arrays: [...arrays] };
}
