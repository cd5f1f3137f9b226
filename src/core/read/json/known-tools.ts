/** What the JSON of particular tools means: k6, ffprobe, browsers' HAR files, LLM traces and pandas. */
import { FRAME_TIMES } from '../lines/ffprobe-text.ts';
import { roleOf } from '../column-names.ts';
import { epochUnit, present } from '../column-shapes.ts';
import { findNamed, withUnit } from '../known-columns.ts';
import type { ReadOptions } from '../reading.ts';
import type { RowFilter } from '../table.ts';
import type { JsonColumn, JsonLayout, ToolHints } from './layout.ts';
import { childAt, hasAll, type Outline } from './outline.ts';

export function k6Layout(root: Outline): JsonLayout | null {
  if (!hasAll(root, 'metric', 'data') || !/^(Metric|Point)$/.test(childAt(root, 'type')?.text ?? ''))
    return null;
  return {
    format: 'k6',
    label: 'k6 results (JSON)',
    strands: [{ path: null }],
    skip: { field: 'type', equals: 'Metric', noun: 'metric declaration' },
    describe(columns) {
      const index = findNamed(columns, ['metric']);
      const where = index === null ? undefined : { index, equals: 'http_reqs' };
      return { hints: { as: 'times', time: findNamed(columns, ['data.time']), value: null, where } };
    },
  };
}

const FRAME_KINDS = ['codec_type', 'media_type'];
const FRAME_FIELDS = [...FRAME_TIMES, ...FRAME_KINDS, 'pkt_size', 'stream_index', 'pict_type'];

export function ffprobeLayout(root: Outline): JsonLayout | null {
  const list = ['packets', 'frames', 'packets_and_frames'].find((name) =>
    FRAME_FIELDS.some((field) => childAt(root, name, 0, field)),
  );
  if (!list) return null;
  return {
    format: 'ffprobe',
    label: 'ffprobe output (JSON)',
    strands: [{ path: [list] }],
    ...(list === 'packets_and_frames' && { skip: { field: 'type', equals: 'frame', noun: 'decoded frame' } }),
    describe: describeFrames,
  };
}

function describeFrames(columns: JsonColumn[]): ToolHints {
  const where = firstVideoStream(columns);
  const isKept = (row: number) => !where || columns[where.index].texts[row] === where.equals;
  const filled = (index: number) =>
    columns[index].sample.filter((time, row) => isKept(row) && !Number.isNaN(time)).length;
  const clocks = FRAME_TIMES.map((name) => findNamed(columns, [name], 'number')).filter(
    (index) => index !== null,
  );
  for (const index of clocks) columns[index].timeUnit = 's';
  // Some containers give only some frames a presentation time.
  const time = clocks.toSorted((a, b) => filled(b) - filled(a)).at(0) ?? null;
  const fallback = time !== null && columns[time].name !== FRAME_TIMES[0];
  return {
    hints: { time, value: withUnit(columns, ['size', 'pkt_size'], 'bytes'), where },
    timeNote: fallback
      ? `Times were taken from "${columns[time].name}", because "pts_time" is missing or has gaps.`
      : undefined,
  };
}

function firstVideoStream(columns: JsonColumn[]): RowFilter | undefined {
  const kind = findNamed(columns, FRAME_KINDS);
  const index = findNamed(columns, ['stream_index']) ?? kind;
  if (index === null || new Set(columns[index].texts).size < 2) return undefined;
  const row = kind === null ? 0 : Math.max(0, columns[kind].texts.indexOf('video'));
  return { index, equals: columns[index].texts[row] };
}

const HAR_SIZES = ['response._transferSize', 'response.bodySize', 'response.content.size'];

export function harLayout(root: Outline): JsonLayout | null {
  if (!childAt(root, 'log', 'entries', 0, 'startedDateTime')) return null;
  return {
    format: 'json',
    label: 'HTTP archive (HAR)',
    strands: [{ path: ['log', 'entries'] }],
    describe(columns) {
      // A size that the browser does not know is written as -1.
      const sizes = HAR_SIZES.map((name) => withUnit(columns, [name], 'bytes'));
      const value =
        sizes.find((index) => index !== null && columns[index].sample.every((size) => size >= 0)) ?? null;
      return { hints: { as: 'times', time: findNamed(columns, ['startedDateTime']), value } };
    },
  };
}

/** For records of no known tool's own file: an LLM trace, or a pandas index of epoch times. */
export function describeRecords(columns: JsonColumn[], options: ReadOptions): ToolHints {
  const output = withUnit(columns, ['output_length'], 'tokens');
  const value = withUnit(columns, ['input_length'], 'tokens') ?? output;
  const time = findNamed(columns, ['timestamp']);
  if (value !== null && time !== null && columns[time].type !== 'text') {
    const hints = { as: 'times', time, value } as const;
    const column = columns[time];
    if (options.timeUnit || column.type === 'date' || epochUnit(present(column.sample))) return { hints };
    // Whole milliseconds may be saved with ".0". As seconds they would mean less than a request a minute.
    const times = present(column.sample);
    const sparse =
      times.every(Number.isInteger) && Math.max(...times) - Math.min(...times) > 60 * times.length;
    const inSeconds = !sparse && column.texts.some((text) => /\.\d|e-/i.test(text));
    column.timeUnit = inSeconds ? 's' : 'ms';
    const reading = inSeconds
      ? 'have a decimal point, so they were read as seconds, as GuideLLM and vLLM write them'
      : 'are whole numbers, so they were read as milliseconds, as Mooncake and AIPerf write them';
    return { hints, timeNote: `The first timestamps ${reading}. If that is wrong, choose the time unit.` };
  }
  const index = findNamed(columns, ['index'], 'number');
  const timed = columns.some((column) => column.type === 'date' || roleOf(column) === 'time');
  if (index === null || timed || !epochUnit(present(columns[index].sample))) return { hints: {} };
  return { hints: { time: index }, timeNote: 'Times were taken from the index.' };
}
