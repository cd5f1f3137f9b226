/** Video frames, traces of large language models (LLMs), and tables saved by pandas. */
import { roleOf } from '../column-names.ts';
import { epochUnit, present } from '../column-shapes.ts';
import { FFPROBE_LINE, ffprobeParser } from '../lines/ffprobe-text.ts';
import type { ReadOptions } from '../reading.ts';
import type { Table, TableColumn } from '../table.ts';
import { columnNamed, findNumbers, textsIn } from './find-columns.ts';
import type { Filter, Tool, ToolReading } from './tool.ts';

/** The fields that may hold a frame's time in seconds, the best first. */
const FRAME_TIMES = ['pts_time', 'pkt_pts_time', 'best_effort_timestamp_time', 'dts_time', 'pkt_dts_time'];
const FRAME_KINDS = ['codec_type', 'media_type'];
const FRAME_SIZES = ['pkt_size', 'size'];

const FRAMES = {
  format: 'ffprobe',
  timeUnit: 's',
  value: FRAME_SIZES,
  units: [[FRAME_SIZES, 'bytes']],
  refine: chooseFrames,
} satisfies Partial<Tool>;

function firstVideoStream(columns: TableColumn[]): Filter | undefined {
  const kind = columnNamed(columns, FRAME_KINDS);
  const stream = columnNamed(columns, 'stream_index') ?? kind;
  if (!stream || new Set(stream.texts).size < 2) return undefined;
  return { column: stream.name, equals: stream.texts[Math.max(0, kind?.texts.indexOf('video') ?? 0)] };
}

/** Some containers give only some frames a presentation time, so the fullest clock is taken. */
function chooseFrames({ columns }: Table): ToolReading {
  const where = firstVideoStream(columns);
  const streams = where && columnNamed(columns, where.column)?.texts;
  const filled = ({ sample }: TableColumn) =>
    sample.filter((time, row) => streams?.[row] === where?.equals && !Number.isNaN(time)).length;
  const time = findNumbers(columns, FRAME_TIMES)
    .map((index) => columns[index])
    .sort((a, b) => filled(b) - filled(a))
    .map(({ name }) => name);
  const timeNote = `Times were taken from "${time[0]}", because "pts_time" is missing or has gaps.`;
  return { where, time, ...(time.length > 0 && time[0] !== FRAME_TIMES[0] && { timeNote }) };
}

const INPUT_TOKENS = ['ContextTokens', 'Request tokens', 'input_length'];
const OUTPUT_TOKENS = ['GeneratedTokens', 'Response tokens', 'output_length'];

const isJson = ({ format }: Table) => format.startsWith('json');

/** LLM traces in JSON count from 0, in seconds or in milliseconds according to the tool. */
function tokenClock(table: Table, options: ReadOptions): ToolReading {
  const column = columnNamed(table.columns, 'timestamp');
  if (!isJson(table) || options.timeUnit || column?.type !== 'number') return {};
  const times = present(column.sample);
  if (epochUnit(times)) return {};
  // Whole milliseconds may be saved with ".0". As seconds they would mean less than a request a minute.
  const sparse = times.every(Number.isInteger) && Math.max(...times) - Math.min(...times) > 60 * times.length;
  const inSeconds = !sparse && column.texts.some((text) => /\.\d|e-/i.test(text));
  const reading = inSeconds
    ? 'have a decimal point, so they were read as seconds, as GuideLLM and vLLM write them'
    : 'are whole numbers, so they were read as milliseconds, as Mooncake and AIPerf write them';
  return {
    timeUnit: inSeconds ? 's' : 'ms',
    timeNote: `The first timestamps ${reading}. If that is wrong, choose the time unit.`,
  };
}

export const RESEARCH_TOOLS: Tool[] = [
  { label: 'ffprobe output', lines: { banner: FFPROBE_LINE, parser: ffprobeParser }, ...FRAMES },
  {
    label: 'ffprobe output (JSON)',
    json: {
      paths: [['packets'], ['frames'], ['packets_and_frames']],
      fields: [[...FRAME_TIMES, ...FRAME_KINDS, 'pkt_size', 'stream_index', 'pict_type']],
      // Only the list of both has a type.
      skip: { field: 'type', equals: 'frame', noun: 'decoded frame' },
    },
    ...FRAMES,
  },
  {
    label: 'ffprobe output',
    format: 'ffprobe',
    // `-of csv` has no header: the first field names the section, and the rest are in ffprobe's own order.
    matches({ columns }) {
      const sections = textsIn(columns, columns[0].name).filter((text) => !text.startsWith('side_data'));
      return !columns[0].named && sections.length === 1 && ['frame', 'packet'].includes(sections[0]);
    },
    refine({ columns }) {
      const numbers = columns.filter(({ type }) => type === 'number');
      const whole = numbers.filter(({ sample }) => present(sample).every(Number.isInteger));
      for (const column of numbers) if (!whole.includes(column)) column.timeUnit = 's';
      return whole.length === 1
        ? { note: 'each row is a frame, with its size in bytes', units: [[whole[0].name, 'bytes']] }
        : { note: 'it does not name its columns, so check the choice of sizes, or let ffprobe write JSON' };
    },
  },
  {
    label: 'LLM request log',
    matches: (table) =>
      (columnNamed(table.columns, 'timestamp')?.type ?? 'text') !== 'text' &&
      findNumbers(table.columns, [...INPUT_TOKENS, ...(isJson(table) ? ['output_length'] : [])]).length > 0,
    // These are arrivals, even where the logger's clock puts them on a grid.
    note: 'each row is a request, sized by its tokens',
    as: 'times',
    noun: 'requests',
    time: 'timestamp',
    value: [...INPUT_TOKENS, 'output_length'],
    units: [[[...INPUT_TOKENS, ...OUTPUT_TOKENS], 'tokens']],
    refine: tokenClock,
  },
  {
    label: 'JSON with an index of times',
    matches(table) {
      const { columns } = table;
      const index = columnNamed(columns, 'index');
      const timed = columns.some((column) => column.type === 'date' || roleOf(column) === 'time');
      return isJson(table) && !timed && index?.type === 'number' && epochUnit(present(index.sample)) !== null;
    },
    time: 'index',
    timeNote: 'Times were taken from the index.',
  },
];
