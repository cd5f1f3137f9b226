/** ffprobe's key=value output: the default [FRAME] sections, or one line a frame with `-of compact`. */
import type { Fields, LineParser } from './line-table.ts';

const OPENS = /^\[(FRAME|PACKET)\]$/;
const ONE_LINE = /^(frame|packet)[|,]\w+=/;
const PAIR = /^([a-z_]\w*)=(.*)$/;

export const FFPROBE_LINE = new RegExp(`${OPENS.source}|${ONE_LINE.source}`);

export function ffprobeParser(): LineParser {
  let open: Fields | null = null;
  let depth = 0;
  const take = (fields: Fields, text: string) => {
    const [, key, value] = PAIR.exec(text) ?? [];
    if (key && !(key in fields)) fields[key] = value;
  };
  return (line) => {
    if (ONE_LINE.test(line)) {
      const fields: Fields = {};
      for (const pair of line.split(/[|,]/)) take(fields, pair);
      return fields;
    }
    if (OPENS.test(line)) [open, depth] = [{}, 0];
    if (line.startsWith('[')) depth += line.startsWith('[/') ? -1 : 1;
    else if (open && depth === 1) take(open, line);
    if (!open || depth > 0) return undefined;
    const fields = open;
    open = null;
    return fields;
  };
}
