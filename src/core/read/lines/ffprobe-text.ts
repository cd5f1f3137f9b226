/** ffprobe's key=value output: the default [FRAME] sections, or one line a frame with `-of compact`. */
import { findNamed, withUnit } from '../known-columns.ts';
import type { Format, Hints, TableColumn } from '../table.ts';
import { firstLines, openLines, type Fields, type LineParser } from './line-table.ts';

const OPENS = /^\[(FRAME|PACKET)\]$/;
const ONE_LINE = /^(frame|packet)[|,]\w+=/;
const PAIR = /^([a-z_]\w*)=(.*)$/;

/** The fields that may hold a frame's time in seconds, the best first. */
export const FRAME_TIMES = [
  'pts_time',
  'pkt_pts_time',
  'best_effort_timestamp_time',
  'dts_time',
  'pkt_dts_time',
];

function parser(): LineParser {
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

function describe(columns: TableColumn[]): Hints {
  const time = findNamed(columns, FRAME_TIMES, 'number');
  if (time !== null) columns[time].timeUnit = 's';
  const kind = findNamed(columns, ['media_type', 'codec_type'], 'text');
  const mixed =
    kind !== null && columns[kind].distinct?.includes('video') && columns[kind].distinct.length > 1;
  return {
    time,
    value: withUnit(columns, ['pkt_size', 'size'], 'bytes'),
    ...(mixed && { where: { index: kind, equals: 'video' } }),
  };
}

export const ffprobeTextFormat: Format = {
  recognise: (signature) => firstLines(signature).some((line) => OPENS.test(line) || ONE_LINE.test(line)),
  open: (input, options) =>
    openLines(input, options, { format: 'ffprobe', label: 'ffprobe output', parser, describe }),
};
