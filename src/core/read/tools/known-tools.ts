/** The table of known tools, and how a file is matched against it. The first tool that matches reads it. */
import type { ReadOptions } from '../reading.ts';
import type { Table, TableColumn } from '../table.ts';
import { applyTool } from './apply-tool.ts';
import { findNamed } from './find-columns.ts';
import { LOAD_TESTERS } from './load-testers.ts';
import { MONITORS } from './monitors.ts';
import { NETWORK_TOOLS } from './network.ts';
import { RESEARCH_TOOLS } from './research.ts';
import type { Tool } from './tool.ts';
import { WEB_TOOLS } from './web.ts';

export const TOOLS: readonly Tool[] = [
  ...WEB_TOOLS,
  ...LOAD_TESTERS,
  ...NETWORK_TOOLS,
  ...MONITORS,
  ...RESEARCH_TOOLS,
];

/** A few blank or damaged cells do not hide the tool. */
const LEAST_IN_SHAPE = 0.9;

function hasShape(columns: TableColumn[], { shape }: Tool): boolean {
  if (!shape || columns.some(({ named }) => named)) return false;
  const fits = (cell: RegExp, texts: string[]) =>
    texts.filter((text) => cell.test(text)).length >= LEAST_IN_SHAPE * texts.length;
  return Object.values(shape).every((cell, i) => i < columns.length && fits(cell, columns[i].texts));
}

/** Reads a table of any format as the tool that wrote it meant it, unless its format already knows what it holds. */
export function withKnownTool(table: Table, options: ReadOptions): Table {
  if (table.tool !== undefined || table.hints.as) return table;
  const { columns } = table;
  for (const tool of TOOLS) {
    const shaped = hasShape(columns, tool);
    if (shaped)
      Object.keys(tool.shape ?? {}).forEach((name, i) => Object.assign(columns[i], { name, named: true }));
    if (
      shaped ||
      tool.has?.every((names) => findNamed(columns, names) !== undefined) ||
      tool.matches?.(table)
    )
      return applyTool(table, tool, options);
  }
  return table;
}
