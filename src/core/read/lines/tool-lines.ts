/** The format of every known tool whose text is recognised by its lines. */
import { firstBytes } from '../byte-source.ts';
import { SIGNATURE_BYTES } from '../limits.ts';
import type { ReadOptions } from '../reading.ts';
import type { Format } from '../table.ts';
import { applyTool } from '../tools/apply-tool.ts';
import { TOOLS } from '../tools/known-tools.ts';
import type { LineSignature } from '../tools/tool.ts';
import { firstLines, openLines, type LineParser } from './line-table.ts';

function parserOf({ pattern, convert, parser, ignore }: LineSignature, options: ReadOptions): LineParser {
  const parse: LineParser =
    parser?.(options) ??
    ((line) => {
      const groups = pattern?.exec(line)?.groups;
      return groups ? (convert ? convert(groups) : groups) : null;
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

export const toolLinesFormat: Format = {
  recognise: (signature) => toolOf(signature) !== undefined,
  async open(input, options) {
    const tool = toolOf(await firstBytes(input.chunks(), SIGNATURE_BYTES));
    if (!tool?.lines) throw new Error('Only a file that was recognised is opened.');
    const { label, lines } = tool;
    const spec = { format: 'text', label, parser: () => parserOf(lines, options) };
    return applyTool(await openLines(input, options, spec), tool, options);
  },
};
