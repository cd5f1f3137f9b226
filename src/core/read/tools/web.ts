/** Web servers, proxies, tracers and browsers: a row for each request. */
import { EVERY_ITEM } from '../json/outline.ts';
import { findNumbers, textsIn } from './find-columns.ts';
import type { Tool, ToolReading } from './tool.ts';

const pattern = (...parts: RegExp[]) => new RegExp(parts.map(({ source }) => source).join(''));

/** The same with its groups unnamed, which spares an object for each line of what are often the largest logs. */
const numbered = (...parts: RegExp[]) => new RegExp(pattern(...parts).source.replace(/\(\?<\w+>/g, '('));

/** As in "GET /a?b=1 HTTP/1.1", with its quotes. The path leaves out the query. */
const REQUEST = /"(?=(?<method>[^ "]*)(?: (?<path>[^ ?"]*))?)[^"\\]*(?:\\.[^"\\]*){0,65536}"/;

const REQUESTS = {
  as: 'times',
  noun: 'requests',
  time: 'time',
  client: 'client',
  path: 'path',
} satisfies ToolReading;

const HAR_SIZES = ['response._transferSize', 'response.bodySize', 'response.content.size'];

/** OpenTelemetry's kind of span for a request that a service received, as a number and by name. */
const SERVER_KINDS = ['2', 'SPAN_KIND_SERVER'];

export const WEB_TOOLS: Tool[] = [
  {
    label: 'AWS load balancer access log',
    // A Classic Load Balancer writes no type, and its one time is the request's start.
    lines: {
      pattern: pattern(
        /^(?:(?<type>[a-z]\w{1,5}) )?(?<time>\d{4}-\S+Z) (?<elb>\S+) (?<client>\S+):\d+ (?<target>\S+) /,
        /(?<request_processing_time>[-\d.]+) (?<target_processing_time>[-\d.]+) /,
        /(?<response_processing_time>[-\d.]+) (?<status>\d+|-) (?<target_status>\d+|-) /,
        /(?<received_bytes>\d+|-) (?<sent_bytes>\d+|-) /,
        REQUEST,
        /(?:.*?" (?:-?\d+|-) (?<request_creation_time>\d{4}-\S+Z)(?!\S))?/,
      ),
    },
    ...REQUESTS,
    note: 'each request is an arrival when it was received, and its size the bytes sent',
    time: ['request_creation_time', 'time'],
    value: 'sent_bytes',
    minorRival: 'received_bytes',
    duration: { column: 'target_processing_time', unit: 's' },
  },
  {
    label: 'Envoy access log',
    // Istio adds up to four fields of detail after the response flags.
    lines: {
      pattern: pattern(
        /\[(?<time>\d{4}-\d\d-\d\dT[^\]]{8,30})\] /,
        REQUEST,
        / (?<status>\d+|-) (?<flags>[A-Za-z,_-]+) (?:(?:"[^"]*"|[^\s"\d]\S*) ){0,4}/,
        /(?<bytes_received>\d+) (?<bytes_sent>\d+) (?<duration>\d+|-) /,
        /(?<upstream_time>\d+|-) "(?<client>[^",]*)/,
      ),
      // With the path last, the numbers have the places that they have on the line.
      convert: ({ path = '', ...fields }) => ({ ...fields, path }),
      ignore: /^\[[\d :.-]+\]\[\d+\]\[|^\S+Z\t(info|warn|error|debug)/,
    },
    ...REQUESTS,
    note: 'each request is an arrival at its start, and its size the bytes sent',
    value: 'bytes_sent',
    minorRival: 'bytes_received',
    duration: { column: 'duration', unit: 'ms' },
  },
  {
    label: 'Squid access log',
    lines: {
      pattern: pattern(
        /^(?<time>\d{10}\.\d{3}) +(?<duration>-?\d+) (?<client>\S+) (?<result>[A-Z_]+\/\d{3}) /,
        /(?<bytes>\d+) (?<method>\S+) (?<path>\S+)/,
      ),
    },
    ...REQUESTS,
    note: 'each request is an arrival when it was logged, which is its end, and its size the bytes sent',
    timeUnit: 's',
    value: 'bytes',
    duration: { column: 'duration', unit: 'ms' },
  },
  {
    label: 'Amazon S3 access log',
    lines: {
      pattern: pattern(
        /^[\da-f]{64} \S+ \[(?<time>[^\]]+)\] (?<client>\S+) \S+ \S+ (?<operation>[A-Z\d]+\.\S+) (?<path>\S+) /,
        /(?:"[^"]*"|-) (?<status>\d+|-) \S+ (?<bytes_sent>\d+|-) (?<object_size>\d+|-) (?<total_time>\d+|-) /,
      ),
    },
    ...REQUESTS,
    note: 'each request is an arrival, and its size the bytes sent',
    value: 'bytes_sent',
    duration: { column: 'total_time', unit: 'ms' },
  },
  {
    label: 'W3C extended log',
    has: ['cs-method', 'sc-bytes'],
    note: 'each request is an arrival, and its size the bytes sent',
    as: 'times',
    noun: 'requests',
    value: 'sc-bytes',
    minorRival: 'cs-bytes',
    client: 'c-ip',
    path: 'cs-uri-stem',
  },
  {
    label: 'HAProxy log',
    // An HTTP log has five timers and a status, and a TCP log three timers. The last timer is the whole.
    lines: {
      pattern: pattern(
        /(?:^| )(?<client>[^ ]+):\d+ \[(?<time>\d\d\/\w{3}\/\d{4}:[\d:.]+)\] (?<frontend>\S+) (?<server>\S+) /,
        /(?:-?\d+\/){2}(?:-?\d+\/-?\d+\/)?\+?(?<duration>-?\d+) (?:(?<status>-?\d+) )?\+?(?<bytes>\d+) /,
        /(?:[^"]*"(?<method>[^ "]*)(?: (?<path>[^ ?"]*))?)?/,
      ),
      ignore: /(Proxy|Server|backend) \S+ (started|stopped|is UP|is DOWN|has no server)/,
    },
    ...REQUESTS,
    note: 'each request or connection is an arrival at the time in brackets, and its size the bytes sent',
    value: 'bytes',
    duration: { column: 'duration', unit: 'ms' },
  },
  {
    label: 'Web server access log',
    format: 'access-log',
    // Apache's and nginx's common format, with any fields before or after it.
    lines: {
      pattern: numbered(
        // Apache's vhost_combined puts the site and its port before the client.
        /^"?(?:(?<site>[^ :]+:\d+) (?=[^ ]+ [^ ]+ [^ ]+ \[\d))?(?<client>[^ ]*)(?= )/,
        /.*? \[(?<time>\d[^\]]{14,40})\] +/,
        REQUEST,
        / +(?<status>\d{3}|-) +(?<bytes>\d+|-)(?=$|[ "])/,
      ),
      convert: (_, { 1: site, 2: client, 3: time, 4: method, 5: path = '', 6: status, 7: bytes }) => ({
        time,
        client,
        method,
        path,
        status,
        bytes: bytes === '-' ? '0' : bytes,
        site,
      }),
    },
    ...REQUESTS,
    note: 'each request is an arrival, and its size the bytes sent ("-" is 0)',
    value: 'bytes',
  },
  {
    label: 'Caddy access log',
    has: ['request.uri', 'duration', 'size', 'status', ['ts', 'timestamp']],
    ...REQUESTS,
    note: 'each request is an arrival at the time it was logged, which is its end, and its size the bytes sent',
    time: ['ts', 'timestamp'],
    value: 'size',
    minorRival: 'bytes_read',
    units: [['size', 'bytes']],
    skip: {
      because: 'that are messages of the server, not requests',
      numbers: ['size'],
      test: () => (_, numbers) => Number.isNaN(numbers[0]),
    },
    duration: { column: 'duration', unit: 's' },
    client: ['request.client_ip', 'request.remote_ip', 'request.remote_addr'],
    path: 'request.uri',
  },
  {
    label: 'OpenTelemetry spans',
    has: ['startTimeUnixNano', 'endTimeUnixNano'],
    json: {
      paths: ['resourceSpans', 'batches'].flatMap((resources) =>
        ['scopeSpans', 'instrumentationLibrarySpans'].map((scopes) => [
          resources,
          EVERY_ITEM,
          scopes,
          EVERY_ITEM,
          'spans',
        ]),
      ),
      fields: ['startTimeUnixNano'],
    },
    note: 'each span is an arrival at its start',
    as: 'times',
    noun: 'spans',
    time: 'startTimeUnixNano',
    timeUnit: 'ns',
    value: null,
    duration: { end: 'endTimeUnixNano' },
    path: 'name',
    refine({ columns }) {
      const kinds = textsIn(columns, 'kind');
      const equals = kinds.find((kind) => SERVER_KINDS.includes(kind));
      if (equals === undefined) return {};
      const question = 'The spans are of several kinds. Which are the arrivals?';
      return {
        noun: 'requests',
        where: { column: 'kind', equals, label: 'server spans, one for each request received' },
        otherRows: { question, filters: kinds.length > 1 ? [null] : [] },
      };
    },
  },
  {
    label: 'HTTP archive (HAR)',
    json: { paths: [['log', 'entries']], fields: ['startedDateTime'] },
    ...REQUESTS,
    time: 'startedDateTime',
    units: [[HAR_SIZES, 'bytes']],
    negativeIsMissing: true,
    duration: { column: 'time', unit: 'ms' },
    path: 'request.url',
    refine({ columns }) {
      const known = findNumbers(columns, HAR_SIZES)
        .map((index) => columns[index])
        .find(({ sample }) => sample.filter((size) => size >= 0).length >= sample.length / 2);
      return { value: known?.name ?? null };
    },
  },
];
