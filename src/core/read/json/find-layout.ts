/** Decides from a file's outline which tool wrote it and where its rows are. */
import { InputError } from '../../base/input-error.ts';
import type { ByteSource } from '../byte-source.ts';
import { choosePart } from '../parts.ts';
import type { ReadOptions } from '../reading.ts';
import { findTables, hasTime } from './find-tables.ts';
import { describeRecords, ffprobeLayout, harLayout, k6Layout } from './known-tools.ts';
import type { JsonLayout } from './layout.ts';
import { childAt, isContainer, outlineOf } from './outline.ts';
import { prometheusLayout } from './prometheus.ts';
import { KIND } from './token.ts';

export async function findLayout(input: ByteSource, options: ReadOptions): Promise<JsonLayout> {
  const { root, followed } = await outlineOf(input, (start) => ffprobeLayout(start) !== null);
  const known =
    k6Layout(root) ?? ffprobeLayout(root) ?? harLayout(root) ?? prometheusLayout(root, options.part);
  if (known) return known;

  const describe: JsonLayout['describe'] = (columns) => describeRecords(columns, options);
  const lines = { format: 'jsonl', label: 'JSON Lines', strands: [{ path: null }], describe };
  const json = { format: 'json', label: 'JSON', describe };
  if (followed) {
    const first = childAt(root, 0);
    const holdsRecords = first && isContainer(first) && [...root.children.values()].every(isContainer);
    return holdsRecords ? { ...json, strands: [{ path: [] }] } : lines;
  }

  const tables = findTables(root);
  if (tables.length === 0) {
    if (hasTime(root)) return lines;
    if (root.length === 0)
      throw new InputError(
        `The file holds only an empty JSON ${root.kind === KIND.array ? 'array' : 'object'}.`,
      );
    throw new InputError('The JSON holds no array of numbers or dates, nor of records that have some.');
  }
  const longest = tables.reduce((best, { rows }, i) => (rows > tables[best].rows ? i : best), 0);
  const names = tables.map(({ name }) => name);
  const { index, parts, notes } = choosePart({ option: 'part', noun: 'table', names }, options.part, longest);
  return {
    ...json,
    strands: tables[index].strands,
    parts,
    notes: [...notes, ...(tables[index].notes ?? [])],
  };
}
