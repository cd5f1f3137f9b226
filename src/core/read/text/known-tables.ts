/** Tables whose header or shape gives away the tool that wrote them, which settles what would be a guess. */
import { present } from '../column-shapes.ts';
import { findNamed, withUnit } from '../known-columns.ts';
import type { Hints, TableColumn } from '../table.ts';
import { plainUnit } from '../value-units.ts';

interface RecognisedTable {
  format: string;
  label: string;
  hints: Hints;
  note: string;
}

/** May fix units on the columns when it recognises them. */
type Recogniser = (columns: TableColumn[]) => RecognisedTable | null;

const has = (columns: TableColumn[], ...names: string[]) =>
  names.every((name) => findNamed(columns, [name]) !== null);

function inUnit(
  columns: TableColumn[],
  index: number | null,
  timeUnit: TableColumn['timeUnit'],
): number | null {
  if (index !== null) columns[index].timeUnit = timeUnit;
  return index;
}

const jmeter: Recogniser = (columns) => {
  if (
    !has(columns, 'timeStamp', 'elapsed') ||
    findNamed(columns, ['label', 'responseCode', 'success']) === null
  )
    return null;
  const time = inUnit(columns, findNamed(columns, ['timeStamp']), 'ms');
  const hints: Hints = { as: 'times', time, value: withUnit(columns, ['bytes'], 'bytes') };
  return {
    format: 'jmeter',
    label: 'JMeter results',
    hints,
    note: 'each sample is an arrival at its time stamp',
  };
};

const k6: Recogniser = (columns) => {
  const metric = findNamed(columns, ['metric_name']);
  if (metric === null || !has(columns, 'timestamp', 'metric_value')) return null;
  const hints: Hints = {
    as: 'times',
    time: findNamed(columns, ['timestamp']),
    value: null,
    where: { index: metric, equals: 'http_reqs' },
  };
  return {
    format: 'k6',
    label: 'k6 results',
    hints,
    note: 'each row is one metric, and http_reqs marks a request',
  };
};

const wireshark: Recogniser = (columns) => {
  const fields = findNamed(columns, [
    'frame.time_epoch',
    'frame.time_relative',
    'frame.time_utc',
    'frame.time',
  ]);
  const listed = has(columns, 'No.', 'Time', 'Length') ? findNamed(columns, ['Time']) : null;
  const time = inUnit(columns, fields ?? listed, 's');
  if (time === null || columns[time].type === 'text') return null;
  const hints: Hints = {
    as: 'times',
    time,
    value: withUnit(columns, ['frame.len', 'Length', 'ip.len'], 'bytes'),
  };
  return { format: 'wireshark', label: 'Wireshark or tshark CSV', hints, note: 'each row is a packet' };
};

/** `-of csv` has no header: the first field names the section, and the rest are in ffprobe's own order. */
const ffprobe: Recogniser = (columns) => {
  const sections = columns[0].distinct?.filter((text) => text !== '' && !text.startsWith('side_data'));
  if (columns[0].named || sections?.length !== 1 || !['frame', 'packet'].includes(sections[0])) return null;
  const numbers = columns.filter(({ type }) => type === 'number');
  const whole = numbers.filter(({ sample }) => present(sample).every(Number.isInteger));
  for (const column of numbers) if (!whole.includes(column)) column.timeUnit = 's';
  if (whole.length === 1) whole[0].unit = plainUnit('bytes');
  const note =
    whole.length === 1
      ? 'each row is a frame, with its size in bytes'
      : 'it does not name its columns, so check the choice of sizes, or let ffprobe write JSON';
  return { format: 'ffprobe', label: 'ffprobe output', hints: {}, note };
};

/** A request log with token counts is arrivals, even where the logger's clock puts them on a grid. */
const tokenLog: Recogniser = (columns) => {
  const value = withUnit(columns, ['ContextTokens', 'Request tokens', 'input_length'], 'tokens');
  if (value === null || !has(columns, 'timestamp')) return null;
  withUnit(columns, ['GeneratedTokens', 'Response tokens', 'output_length'], 'tokens');
  const hints: Hints = { as: 'times', time: findNamed(columns, ['timestamp']), value };
  return {
    format: 'text',
    label: 'LLM request log',
    hints,
    note: 'each row is a request, sized by its input tokens',
  };
};

export function recogniseTable(columns: TableColumn[]): RecognisedTable | null {
  for (const recognise of [jmeter, k6, wireshark, ffprobe, tokenLog]) {
    const known = recognise(columns);
    if (known) return known;
  }
  return null;
}
