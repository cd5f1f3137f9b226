/** Packets and flows, as network tools print them. */
import { isRising } from '../column-shapes.ts';
import { secondsIn } from '../details.ts';
import { doubt } from '../doubts.ts';
import {
  NFDUMP_HEADER,
  nfdumpParser,
  TSHARK_HEADER,
  tsharkParser,
  zeekParser,
} from '../lines/network-text.ts';
import { columnNamed, textsIn } from './find-columns.ts';
import type { Tool, ToolReading } from './tool.ts';

const PACKETS = { as: 'times', noun: 'packets', timeUnit: 's' } satisfies ToolReading;
const FLOWS = {
  as: 'times',
  noun: 'flows',
  note: 'each flow is an arrival at its start, and brings all its bytes then',
} satisfies ToolReading;

const TSHARK_TIMES = ['frame.time_epoch', 'frame.time_relative', 'frame.time_utc', 'frame.time'];
const FRAME_SIZES = ['frame.len', 'Length', 'ip.len'];

/** `tcpdump -i any` lists a packet that is forwarded once on its way in, and again on its way out. */
const IN_OR_OUT = doubt(
  'The packets go in and out. Which are the traffic?',
  { label: 'all of them', options: { where: null } },
  { label: 'those that come in', options: { where: { column: 'direction', equals: 'In' } } },
  { label: 'those that go out', options: { where: { column: 'direction', equals: 'Out' } } },
);

export const NETWORK_TOOLS: Tool[] = [
  {
    label: 'Wireshark or tshark CSV',
    format: 'wireshark',
    matches({ columns }) {
      const listed =
        columnNamed(columns, 'No.') && columnNamed(columns, 'Length') && columnNamed(columns, 'Time');
      return ((columnNamed(columns, TSHARK_TIMES) ?? listed)?.type ?? 'text') !== 'text';
    },
    ...PACKETS,
    note: 'each row is a packet',
    time: [...TSHARK_TIMES, 'Time'],
    value: FRAME_SIZES,
    units: [[FRAME_SIZES, 'bytes']],
    client: ['ip.src', 'Source'],
  },
  {
    label: 'tshark I/O statistics',
    lines: { banner: TSHARK_HEADER, parser: tsharkParser },
    note: 'each interval is a slot, but for a last one that the end of the capture cuts short',
    as: 'series',
    time: 'start',
    timeUnit: 's',
    value: ['Bytes', 'Frames'],
    rivals: /^Bytes \d+$/,
    units: [[/^Frames/i, 'packets']],
    meaning: 'amount',
  },
  {
    label: 'tcpdump output',
    lines: {
      pattern:
        /^(?<time> ?(?:\d{4}-\d\d-\d\d )?\d\d:\d\d:\d\d\.\d+|\d{9,10}\.\d+) (?:(?:(?<interface>\S+) +)?(?<direction>In|Out|[BMP]) +)?(?<rest>(?:IP6?|ARP|STP|LLDP|ifindex|(?:[\da-f]{2}:){5}[\da-f]{2})[ ,].*)/,
      convert({ time = '', rest = '', ...link }) {
        // The first length on a line is the outermost. DNS gives its own in brackets, and -q as "tcp 86".
        const length = /\blength:? (\d+)/.exec(rest) ?? /(?:: tcp |\()(\d+)\)?$/.exec(rest);
        const source = /(?:^IP6?|:) (\S+?)(?:\.\w+)? > /.exec(
          rest.replace(/ (\d+(?:\.\d+){3}) > /, ' $1.0 > '),
        );
        const destination = / > (\d+(?:\.\d+){3}|\S+?)(?:\.\w+)?: /.exec(rest);
        // -ttt and -ttttt indent a time that is counted from another packet's.
        const relative = time.startsWith(' ');
        return {
          time: relative ? String(secondsIn(time)) : time,
          length: length?.[1] ?? '',
          source: source?.[1],
          ...link,
          destination: destination?.[1],
        };
      },
      ignore: /^\s|^tcpdump: |^listening on |^reading from file |^(\^C)?\d+ packets? /,
    },
    ...PACKETS,
    note: 'each line is a packet, sized by the first length on it, which leaves out the headers unless tcpdump ran with -e or -v',
    time: 'time',
    value: 'length',
    units: [['length', 'bytes']],
    client: 'source',
    refine({ columns }) {
      const [{ type, sample }] = columns;
      const holdsGaps = type === 'number' && sample[0] === 0 && sample.length > 1 && !isRising(sample);
      const directions = textsIn(columns, 'direction');
      const bothWays = directions.includes('In') && directions.includes('Out');
      return { ...(holdsGaps && { as: 'gaps' }), ...(bothWays && { doubt: IN_OR_OUT }) };
    },
  },
  {
    label: 'AWS VPC flow log',
    has: ['start', 'end', 'bytes', /^(srcaddr|interface[-_]id|log[-_]status)$/],
    // CloudWatch Logs gives the default fields with no header, and its export puts a time before them.
    lines: {
      pattern:
        /^(?:\S+Z )?(?<version>2) (?<account>\w+) (?<interface>eni-\w+) (?<srcaddr>\S+) (?<dstaddr>\S+) (?<srcport>\S+) (?<dstport>\S+) (?<protocol>\S+) (?<packets>\S+) (?<bytes>\S+) (?<start>\d+) (?<end>\d+) (?<action>\S+) (?<log_status>[A-Z]+)$/,
      header: /\b(srcaddr|interface-id)\b/,
    },
    ...FLOWS,
    time: 'start',
    timeUnit: 's',
    value: 'bytes',
    skip: {
      because: 'marked NODATA or SKIPDATA, which are no flows',
      numbers: ['bytes'],
      test: () => (_, numbers) => Number.isNaN(numbers[0]),
    },
    duration: { end: 'end' },
    client: 'srcaddr',
  },
  {
    label: 'nfdump output',
    lines: {
      banner: NFDUMP_HEADER,
      parser: nfdumpParser,
      ignore: /^(Summary|Time window|Total|Sys|Aggregated|Top)\b/,
    },
    ...FLOWS,
    time: /^Date (first seen|flow start)$/,
    value: ['Bytes', 'In Byte'],
    rivals: 'Out Byte',
    duration: { column: 'Duration', unit: 's' },
    client: /^Src IP Addr/,
  },
  {
    label: 'Zeek log',
    has: ['ts', 'uid', 'id.orig_h'],
    lines: { banner: /^#separator \\x09/, parser: zeekParser },
    note: 'each row is an arrival at its start, whether or not its size is known',
    as: 'times',
    time: 'ts',
    value: ['orig_bytes', 'response_body_len'],
    rivals: 'resp_bytes',
    minorRival: 'request_body_len',
    units: [[/_body_len$/, 'bytes']],
    duration: { column: 'duration', unit: 's' },
    client: 'id.orig_h',
    path: 'uri',
    refine: ({ columns }) => ({ noun: columnNamed(columns, 'conn_state') && 'connections' }),
  },
  {
    label: 'ns-2 trace',
    lines: {
      pattern:
        /^(?<event>[-+rdhe]) (?<time>[\d.e-]+) (?<from>\d+) (?<to>\d+) (?<type>\S+) (?<size>\d+) [-A-Z]{6,7} (?<flow>-?\d+) (?<source>[-\d.]+) (?<destination>[-\d.]+) -?\d+ \d+/,
      convert(groups) {
        const { event, from = '', to = '', source = '' } = groups;
        const queued = event === '+';
        const stage = queued && source.startsWith(`${from}.`) ? 'sent' : '';
        return { ...groups, queue: queued ? `${from} to ${to}` : '', stage };
      },
    },
    ...PACKETS,
    note: 'a packet is listed at every step of every hop, and arrives when it joins a queue (+)',
    time: 'time',
    value: 'size',
    units: [['size', 'bytes']],
    where: [
      { column: 'stage', equals: 'sent', label: 'each packet once, as its source sends it' },
      { column: 'event', equals: '+', label: 'each packet at every queue that it joins' },
    ],
    client: 'source',
    refine({ columns }) {
      const queues = textsIn(columns, 'queue');
      const filters = queues.map((equals) => ({
        column: 'queue',
        equals,
        label: `those on the link from ${equals}`,
      }));
      const question = 'The trace covers several links. Which packets are the traffic?';
      return queues.length > 1 ? { otherRows: { question, filters } } : {};
    },
  },
];
