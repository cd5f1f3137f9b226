/** The format of every known tool whose text is recognised by its lines. */
import { firstBytes } from '../byte-source.ts';
import { SIGNATURE_BYTES } from '../limits.ts';
import type { ColumnRef, ReadOptions } from '../reading.ts';
import type { Format, Table, TableColumn } from '../table.ts';
import { textFormat } from '../text/text-format.ts';
import { applyTool } from '../tools/apply-tool.ts';
import { TOOLS } from '../tools/known-tools.ts';
import type { LineSignature } from '../tools/tool.ts';
import { firstLines, openLines, type LineParser } from './line-table.ts';

const NO_GROUPS = {};

function parserOf({ pattern, convert, parser, ignore }: LineSignature, options: ReadOptions): LineParser {
  const parse: LineParser =
    parser?.(options) ??
    ((line) => {
      const found = pattern?.exec(line);
      if (!found) return null;
      const groups = found.groups ?? NO_GROUPS;
      return convert ? convert(groups, found) : groups;
    });
  return (line) => {
    const fields = parse(line);
    return fields === null && (ignore?.test(line) || line.trim() === '') ? undefined : fields;
  };
}

function recognises(signature: LineSignature, lines: string[]): boolean {
  const { banner, pattern, header } = signature;
  if (header?.test(lines[0])) return false;
  const announced = banner !== undefined && lines.some((line) => banner.test(line));
  if (!announced && !pattern) return false;
  const parse = parserOf(signature, {});
  const outcomes = lines
    // A line of JSON may quote a log's line, and is not one.
    .map((line) => (/^\s*\{/.test(line) ? null : parse(line)))
    .filter((fields, i) => fields !== undefined && !lines[i].startsWith('#'));
  const records = outcomes.filter(Boolean).length;
  // A layout that the tool's parser makes nothing of is left to the rules for any table.
  if (announced) return records > 0 || outcomes.length === 0;
  return records > 0 && records >= outcomes.length / 2;
}

function toolOf(signature: Uint8Array) {
  const first = firstLines(signature);
  return TOOLS.find(({ lines }) => lines && recognises(lines, first));
}

/** Whether an option numbers a column that suits it only if the line is cut at its separators, as any table is. */
function countsFields({ columns }: Table, { time, value, where }: ReadOptions): boolean {
  const misses = (ref: ColumnRef | null | undefined, ...types: TableColumn['type'][]) => {
    const [, byName, number] = /^(column )?(\d+)$/.exec(String(ref)) ?? [];
    const column = columns.at(Number(number) - 1);
    return Boolean(number) && (Boolean(byName) || !column || !types.includes(column.type));
  };
  return (
    misses(time, 'number', 'date') ||
    misses(value, 'number') ||
    misses(where?.column, 'number', 'date', 'text')
  );
}

export const toolLinesFormat: Format = {
  recognise: (signature) => toolOf(signature) !== undefined,
  async open(input, options, openInner) {
    const tool = toolOf(await firstBytes(input.chunks(), SIGNATURE_BYTES));
    if (!tool?.lines) throw new Error('Only a file that was recognised is opened.');
    const { label, lines } = tool;
    const spec = { format: 'text', label, parser: () => parserOf(lines, options) };
    const table = await openLines(input, options, spec);
    if (!tool.format && countsFields(table, options)) return textFormat.open(input, options, openInner);
    return applyTool(table, tool, options);
  },
};
