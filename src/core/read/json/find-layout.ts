/** Decides from a file's outline which tool wrote it and where its rows are. */
import { InputError } from '../../base/input-error.ts';
import type { ByteSource } from '../byte-source.ts';
import { choosePart } from '../parts.ts';
import type { ReadOptions } from '../reading.ts';
import { TOOLS } from '../tools/known-tools.ts';
import { findTables, hasTime } from './find-tables.ts';
import type { JsonLayout } from './layout.ts';
import { childAt, hasAll, isContainer, outlineOf, type Outline, type PathStep } from './outline.ts';
import { prometheusLayout } from './prometheus.ts';
import { KIND } from './token.ts';

/** The layout of the first known tool whose records are in the file. */
function toolLayout(root: Outline): JsonLayout | null {
  for (const tool of TOOLS) {
    if (!tool.json) continue;
    const { paths, fields, firstText, skip } = tool.json;
    const path = paths.find((steps) => {
      const record = steps ? childAt(root, ...steps, 0) : root;
      if (firstText && !firstText[1].test(childAt(record, firstText[0])?.text ?? '')) return false;
      return fields.every((names) => [names].flat().some((name) => hasAll(record, name)));
    });
    if (path !== undefined)
      return { format: 'json', label: tool.label, strands: [{ path }], skip, tool: () => tool };
  }
  return null;
}

const TITLE_KEY = /^(target|metric|name|label|alias|title|units?)$/i;

/** What the members beside an array call the series in it. */
function titleOf(root: Outline, path: PathStep[]): string {
  const siblings = path.length === 0 ? [] : [...(childAt(root, ...path.slice(0, -1))?.children ?? [])];
  return siblings
    .filter(([key]) => TITLE_KEY.test(String(key)) && key !== path.at(-1))
    .map(([, child]) => (childAt(child, 'type') ?? childAt(child, 'name') ?? child).text)
    .filter((text) => text !== '' && text !== 'null')
    .join(' ');
}

/** One record, perhaps beside nulls, is no trace. */
function hasSeveralRecords(list: Outline | undefined): boolean {
  if (!list) return false;
  const nulls = [...list.children.values()].filter(({ text }) => text === 'null');
  return list.length - nulls.length > 1;
}

export async function findLayout(input: ByteSource, options: ReadOptions): Promise<JsonLayout> {
  const { root, followed } = await outlineOf(input, (start) => Boolean(toolLayout(start)?.strands[0].path));
  const known = toolLayout(root) ?? prometheusLayout(root, options.part);
  if (known) return known;

  const lines = { format: 'jsonl', label: 'JSON Lines', strands: [{ path: null }] };
  const json = { format: 'json', label: 'JSON' };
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
  const unlikely = tables.flatMap(({ strands }, i) =>
    hasSeveralRecords(childAt(root, ...(strands[0].path ?? []))) ? [] : [i + 1],
  );
  return {
    ...json,
    strands: tables[index].strands,
    title: titleOf(root, tables[index].strands[0].path ?? []),
    parts: parts.map((part) => ({ ...part, ...(unlikely.length > 0 && { unlikely }) })),
    notes: [...notes, ...(tables[index].notes ?? [])],
  };
}
