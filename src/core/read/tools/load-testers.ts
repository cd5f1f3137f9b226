/** Load testers and benchmarks. */
import { present } from '../column-shapes.ts';
import { doubt } from '../doubts.ts';
import { medianStep } from '../grid.ts';
import { IPERF_CSV, IPERF_INTERVAL, iperfCsvParser, iperfParser } from '../lines/iperf-text.ts';
import { parseJmeterSample } from '../lines/jmeter-xml.ts';
import { textsIn } from './find-columns.ts';
import type { RowRule, Tool, ToolReading } from './tool.ts';

const REQUESTS = { as: 'times', noun: 'requests' } satisfies ToolReading;

/** The latest sample of a JMeter thread. It is overwritten in place, since nearly every row replaces one. */
class ParentSample {
  start = NaN;
  elapsed = NaN;
  label = '';
  message = '';
  isTransaction = false;

  become(start: number, elapsed: number, label: string, message: string): void {
    this.start = start;
    this.elapsed = elapsed;
    this.label = label;
    if (message !== this.message) this.isTransaction = message.startsWith('Number of samples in transaction');
    this.message = message;
  }
}

const isUrl = (label: string) => label[0] === 'h' && /^https?:/.test(label);

function isSubResult(parent: ParentSample, start: number, label: string, thread: string): boolean {
  const since = Math.round(1000 * (start - parent.start));
  if (!(since === 0 || (since > 0 && since < parent.elapsed))) return false;
  if (thread !== '' && (parent.isTransaction || (isUrl(label) && !isUrl(parent.label)))) return true;
  const { length } = parent.label;
  return label.length > length + 1 && label.startsWith(parent.label) && /^(-\d+)+$/.test(label.slice(length));
}

/**
 * JMeter's CSV lists the redirects and embedded resources of a sample after it, although the sample already holds
 * their bytes. Such a row starts while its thread's last sample lasts, and is labelled "parent-0" or with its URL;
 * the parts of a transaction may have any label.
 */
const SUB_RESULTS: RowRule = {
  because: 'of sub-results, whose parent samples include them',
  numbers: ['elapsed'],
  texts: ['label', 'threadName', 'responseMessage'],
  test() {
    const parents = new Map<string, ParentSample>();
    return (start, numbers, texts) => {
      const label = texts[0];
      const thread = texts[1];
      let parent = parents.get(thread);
      if (parent && isSubResult(parent, start, label, thread)) return true;
      if (!parent) parents.set(thread, (parent = new ParentSample()));
      parent.become(start, numbers[0], label, texts[2]);
      return false;
    };
  },
};

const K6 = {
  format: 'k6',
  ...REQUESTS,
  note: 'each row is one metric, and http_reqs marks a request',
  value: null,
} satisfies Partial<Tool>;
const K6_DURATION = { unit: 'ms', endsAtTime: true, twin: 'http_req_duration' } as const;

const FIO_DIRECTIONS = ['read', 'write', 'trim'];
/** In milliseconds. A fio log with rows closer than this has one for each operation. */
const SHORTEST_FIO_WINDOW = 100;

export const LOAD_TESTERS: Tool[] = [
  {
    label: 'JMeter results',
    format: 'jmeter',
    has: ['timeStamp', 'elapsed', ['label', 'responseCode', 'success']],
    lines: { banner: /^<testResults/, parser: () => parseJmeterSample },
    ...REQUESTS,
    note: 'each sample is an arrival at its time stamp',
    time: 'timeStamp',
    timeUnit: 'ms',
    value: 'bytes',
    skip: SUB_RESULTS,
    duration: { column: 'elapsed', unit: 'ms' },
    client: 'threadName',
    path: 'label',
  },
  {
    label: 'k6 results',
    has: ['metric_name', 'timestamp', 'metric_value'],
    ...K6,
    time: 'timestamp',
    where: { column: 'metric_name', equals: 'http_reqs' },
    duration: { column: 'metric_value', ...K6_DURATION },
    path: ['name', 'url'],
  },
  {
    label: 'k6 results (JSON)',
    json: {
      paths: [null],
      fields: ['metric', 'data', 'type'],
      firstText: ['type', /^(Metric|Point)$/],
      skip: { field: 'type', equals: 'Metric', noun: 'metric declaration' },
    },
    ...K6,
    time: 'data.time',
    where: { column: 'metric', equals: 'http_reqs' },
    duration: { column: 'data.value', ...K6_DURATION },
    path: ['data.tags.name', 'data.tags.url'],
  },
  {
    label: 'Gatling simulation log',
    // Versions differ in the fields before the name, and the oldest have four times.
    lines: {
      banner: /(^|\t)RUN\t.*\d{13}\t.*\t\d\.\d[\w.-]*$/,
      pattern:
        /(?:^|\t)REQUEST\t(?:[^\t]*\t){1,3}?(?<name>[^\t]*)\t(?<start>\d{13})\t(?:\d{13}\t\d{13}\t)?(?<end>\d{13})\t(?<status>OK|KO)/,
      ignore: /(^|\t)(RUN|USER|GROUP|ERROR|ASSERTION)\t/,
    },
    ...REQUESTS,
    note: 'each REQUEST line is an arrival at its start, and has no size',
    time: 'start',
    timeUnit: 'ms',
    value: null,
    duration: { end: 'end' },
    path: 'name',
  },
  {
    label: 'Locust history',
    has: ['Timestamp', 'User Count', 'Name', 'Requests/s'],
    note: 'Requests/s is averaged over about ten seconds, which hides shorter bursts; Total Request Count is not',
    as: 'series',
    time: 'Timestamp',
    timeUnit: 's',
    value: 'Requests/s',
    where: { column: 'Name', equals: 'Aggregated' },
  },
  {
    label: 'vegeta results',
    has: ['timestamp', 'latency', 'bytes_in', 'bytes_out', 'code'],
    shape: {
      timestamp: /^\d{19}$/,
      code: /^(0|[1-5]\d\d)$/,
      latency: /^\d+$/,
      bytes_out: /^\d+$/,
      bytes_in: /^\d+$/,
      error: /^(?![\d.]+$)/,
    },
    ...REQUESTS,
    note: 'each row is a request at its start, and its size the bytes of the response',
    time: 'timestamp',
    timeUnit: 'ns',
    value: 'bytes_in',
    minorRival: 'bytes_out',
    duration: { column: 'latency', unit: 'ns' },
    // The CSV has the URL in its eleventh column, in the versions that write it.
    refine: ({ columns }) => ({ path: columns.at(10)?.named === false ? columns[10].name : 'url' }),
  },
  {
    label: 'iperf output',
    lines: { banner: IPERF_INTERVAL, parser: iperfParser },
    note: 'each whole interval is a slot, without the summary and any omitted start; a KByte is 1024 bytes',
    as: 'series',
    time: 'start',
    timeUnit: 's',
    value: 'bytes',
    meaning: 'amount',
    refine({ columns }) {
      const streams = textsIn(columns, 'stream');
      // A sum stands for the parallel streams of its direction and test, which follow the first word.
      const isSummed = (stream: string) =>
        streams.includes(stream.replace(/^\d+/, 'SUM')) && /^\d/.test(stream);
      const [where, ...filters] = streams
        .filter((stream) => !isSummed(stream))
        .map((equals) => ({ column: 'stream', equals }));
      return {
        where,
        otherRows: { question: 'The file holds several streams. Which is the traffic?', filters },
      };
    },
  },
  {
    label: 'iperf3 output (JSON)',
    json: { paths: [['intervals']], fields: ['streams', 'sum'] },
    note: 'each interval is a slot, with the bytes of all its streams',
    as: 'series',
    time: 'sum.start',
    timeUnit: 's',
    value: 'sum.bytes',
    rivals: 'sum_bidir_reverse.bytes',
    meaning: 'amount',
    skip: {
      because: 'of an omitted start or a part of an interval',
      numbers: ['sum.seconds'],
      texts: ['sum.omitted'],
      test() {
        let usual = 0;
        return (_, [seconds], [omitted]) => omitted === 'true' || seconds < (usual ||= seconds) / 2;
      },
    },
  },
  {
    label: 'fio log',
    lines: {
      pattern: /^(?<time>\d+), (?<value>\d+), (?<direction>[012]), (?<block>\d+)(?:, (?:0x)?[\da-f]+){0,3}$/,
      convert: ({ time, value, direction, block }) =>
        Number(block) % 512 === 0
          ? { time, value, direction: FIO_DIRECTIONS[Number(direction)], block }
          : null,
    },
    time: 'time',
    timeUnit: 'ms',
    refine({ columns: [time, , , block] }) {
      const step = medianStep(Float64Array.from(present(time.sample)).sort()) ?? 0;
      if (block.sample.every((bytes) => bytes > 0) && step < SHORTEST_FIO_WINDOW) {
        const note = 'each row is one operation at its end, and its size the block';
        return { note, as: 'times', noun: 'operations', value: 'block', units: [['block', 'bytes']] };
      }
      return {
        note: 'each value is a rate per second, as it stands; a log of latencies looks the same, and is no traffic',
        as: 'series',
        value: 'value',
        units: [['value', { name: 'KiB', factor: 1, per: 1 }]],
        doubt: doubt(
          "Only the name of a fio log's file tells its kind. Which is this?",
          { label: 'bandwidth (_bw), in KiB/s', options: { unit: 'KiB' } },
          { label: 'operations a second (_iops)', options: { unit: 'operations' } },
        ),
      };
    },
  },
  {
    label: 'iperf 2 CSV',
    lines: { banner: IPERF_CSV, parser: iperfCsvParser },
    note: 'each interval is a slot, without the row for the whole run',
    as: 'series',
    time: 'start',
    timeUnit: 's',
    value: 'bytes',
    meaning: 'amount',
    refine: ({ columns }) => ({
      where: textsIn(columns, 'stream').includes('-1') ? { column: 'stream', equals: '-1' } : undefined,
    }),
  },
  {
    label: 'netperf interim results',
    lines: {
      pattern: /^Interim result: +(?<rate>[\d.]+) 10\^6bits\/s over [\d.]+ seconds ending at (?<time>[\d.]+)/,
    },
    note: 'each result is the rate in one slot',
    as: 'series',
    time: 'time',
    timeUnit: 's',
    value: 'rate',
    units: [['rate', { name: 'bits', factor: 1e6, per: 1 }]],
    meaning: 'rate',
  },
  {
    label: 'pgbench transaction log',
    lines: {
      pattern:
        /^(?<client>\d{1,4}) (?<number>\d+) (?<latency>\d+) (?<script>\d\d?) (?<seconds>[12]\d{9}) (?<micros>\d{1,6})$/,
      convert: ({ seconds = '', micros = '', ...fields }) => ({
        ...fields,
        time: `${seconds}.${micros.padStart(6, '0')}`,
      }),
    },
    note: 'each transaction is an arrival at its end',
    as: 'times',
    noun: 'transactions',
    time: 'time',
    timeUnit: 's',
    value: null,
    duration: { column: 'latency', unit: 'us' },
    client: 'client',
  },
];
