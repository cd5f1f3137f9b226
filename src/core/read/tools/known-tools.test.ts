import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { blobSource } from '../byte-source.ts';
import { readTrace } from '../read-trace.ts';

const textOf = (lines) =>
  lines.map((line) => (typeof line === 'string' ? line : JSON.stringify(line))).join('\n');
const read = (lines, options, chunk) =>
  readTrace(blobSource(new Blob([textOf(lines)]), 'file', chunk), options);
const near = (...values) => values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 6)));
const listed = (values) => values && [...values];
const decoded = (column) => column && [...column.values].map((code) => column.names[code] ?? null);

const T = 1700000000;
const iso = (seconds) => new Date(1000 * (T + seconds)).toISOString();

const k6Row = (metric, ms, value) => `${metric},${1000 * T + ms},${value},http://example.com/a?x=${ms}`;
const k6Point = (metric, seconds, value) => ({ metric, type: 'Point', data: { time: iso(seconds), value } });
const span = (kind, start, end) => ({
  name: 'GET /',
  kind,
  startTimeUnixNano: `${T + start}000000000`,
  endTimeUnixNano: `${T + end}000000000`,
});
const cloudWatch = (Unit, statistics) => [
  { Label: 'M', Datapoints: [2, 0, 1].map((i) => ({ Timestamp: iso(60 * i), ...statistics(i + 1), Unit })) },
];
const prometheus = (metric, values) => [
  {
    status: 'success',
    data: {
      resultType: 'matrix',
      result: [{ metric, values: values.map((value, i) => [T + 10 * i, `${value}`]) }],
    },
  },
];
const iperfLine = (id, from, to, transfer, end = '') =>
  `[${id}]   ${from.toFixed(2)}-${to.toFixed(2)}   sec  ${transfer}  1.00 Mbits/sec  ${end}`;

/** Each file's lines, and what they come to. `asks` lists the options that its doubts are about. */
const FILES = {
  'an Application Load Balancer, with IPv6 and a target that never answered': [
    [
      `h2 ${iso(5)} app/a/1 2001:db8::1:443 10.0.0.1:80 0.000 4.000 0.000 200 200 10 700 "GET https://example.com:443/a?b HTTP/2.0" "x \\"y\\"" - - arn "Root=1" "-" "-" 0 ${iso(1)} "forward" "-" "-"`,
      `http ${iso(6)} app/a/1 192.0.2.1:5 - -1 -1 -1 503 - 10 300 "GET http://example.com:80/ HTTP/1.1" "-" - - - "-" "-" "-" - ${iso(4)} "-" "-" "-"`,
    ],
    {
      times: [0, 3],
      sizes: [700, 300],
      durations: [4, NaN],
      clients: ['2001:db8::1', '192.0.2.1'],
      paths: ['/a', '/'],
    },
  ],
  'a Classic Load Balancer that mostly takes uploads': [
    [0, 2].map((s) => `${iso(s)} lb 192.0.2.1:5 10.0.0.1:80 0.001 0.5 0.001 - - 900 20 "- - - " "-" - -`),
    { times: [0, 2], sizes: [20, 20], asks: ['value'] },
  ],
  "Envoy, in Istio's format": [
    [
      `[${iso(0)}] "GET /a HTTP/1.1" 200 - via_upstream - "-" 3 31 608 607 "192.0.2.1,10.0.0.1" "curl" "id" "h" "u" outbound|80||h`,
      `[${iso(2)}] "- - -" 0 UF,URX - - "TLS error: 1 2" 0 9 5 - "-" "-" "-" "-" "u" -`,
    ],
    { times: [0, 2], sizes: [31, 9], durations: [0.608, 0.005], clients: ['192.0.2.1', null] },
  ],
  'HAProxy, for HTTP and TCP': [
    [
      'Feb  6 12:14:10 lb haproxy[1]: Proxy web started.',
      '::1:33317 [06/Feb/2009:12:14:14.655] web~ app/s1 10/0/30/69/+109 200 +2750 - - ---- 1/1/1/1/0 0/0 {h} {} "GET /i?x HTTP/1.1"',
      'haproxy[1]: 10.0.1.2:33313 [06/Feb/2009:12:14:15.155] db db/s1 0/0/5007 212 -- 0/0/0/0/3 0/0',
    ],
    {
      times: [0, 0.5],
      sizes: [2750, 212],
      durations: [0.109, 5.007],
      clients: ['::1', '10.0.1.2'],
      paths: ['/i', null],
    },
  ],
  "Caddy, among the server's own messages": [
    [
      { ts: T, msg: 'serving' },
      ...[1, 4].map((s) => ({
        ts: T + s,
        request: { remote_addr: '[::1]:9', uri: '/a?b' },
        duration: 0.5,
        size: s,
        status: 200,
      })),
    ],
    { times: [0, 3], sizes: [1, 4], durations: [0.5, 0.5], clients: ['::1', '::1'], paths: ['/a', '/a'] },
  ],
  'OpenTelemetry, with several resources and kinds': [
    [0, 10].map((s) => ({
      resourceSpans: [
        { scopeSpans: [{ spans: [span(3, s, s + 1)] }, { spans: [span(2, s, s + 2)] }] },
        { scopeSpans: [{ spans: [span(2, s + 3, s + 4)] }] },
      ],
    })),
    { times: [0, 3, 10, 13], durations: [2, 1, 2, 1], asks: ['where'] },
  ],
  'a HAR file with one unknown size': [
    [
      {
        log: {
          entries: [7, -1, 9].map((bodySize, s) => ({
            startedDateTime: iso(s),
            time: 20,
            response: { bodySize, content: { size: 500 } },
          })),
        },
      },
    ],
    { sizes: [7, NaN, 9], durations: [0.02, 0.02, 0.02] },
  ],
  'k6 CSV, which stamps the end': [
    [
      'metric_name,timestamp,metric_value,name',
      ...[
        [1000, 100],
        [1500, 1400],
      ].flatMap(([end, ms]) => [
        k6Row('http_reqs', end, 1),
        k6Row('http_req_duration', end, ms),
        k6Row('vus', end, 5),
      ]),
    ],
    { times: [0, 0.8], durations: [1.4, 0.1], paths: ['/a', '/a'] },
  ],
  'k6 JSON, which stamps the end': [
    [
      [1, 100],
      [1.5, 1400],
    ].flatMap(([end, ms]) => [k6Point('http_reqs', end, 1), k6Point('http_req_duration', end, ms)]),
    { times: [0, 0.8], durations: [1.4, 0.1] },
  ],
  'JMeter CSV with sub-results, and a sampler that is only named like one': [
    [
      'timeStamp,elapsed,label,threadName,bytes',
      ...[
        [0, 50, 'home', 'A', 30],
        [0, 20, 'home-0', 'A', 10],
        [10, 5, 'home-1', 'B', 4],
        [20, 30, 'home-1', 'A', 20],
        [25, 5, 'home-1-0', 'A', 20],
        [50, 9, 'home-2', 'A', 7],
      ].map(([ms, ...rest]) => [1000 * T + ms, ...rest].join()),
    ],
    { times: [0, 0.01, 0.05], sizes: [30, 4, 7] },
  ],
  'Gatling 3.0, with a user number': [
    [
      `RUN\tS\ts\t${T}000\t \t3.0.3`,
      `REQUEST\t1\t\thome\t${T}100\t${T}350\tOK\t `,
      `GROUP\t1\tg\t${T}100\t${T}900\t250\tOK`,
      `REQUEST\t2\tg\tpay\t${T}600\t${T}700\tKO\tfailed`,
    ],
    { times: [0, 0.5], durations: [0.25, 0.1], paths: ['home', 'pay'] },
  ],
  'vegeta CSV': [
    [0, 1, 2].map((s) => `${T + s}000000000,200,5000000,0,${10 + s},,,,${s},GET,http://example.com/a,`),
    { times: [0, 1, 2], sizes: [10, 11, 12], durations: [0.005, 0.005, 0.005], paths: ['/a', '/a', '/a'] },
  ],
  'vegeta JSON': [
    [0, 1].map((seq) => ({
      seq,
      code: 200,
      timestamp: iso(seq),
      latency: 2e6,
      bytes_out: 0,
      bytes_in: 8,
      url: 'http://example.com/b',
    })),
    { times: [0, 1], sizes: [8, 8], durations: [0.002, 0.002], paths: ['/b', '/b'] },
  ],
  'Locust with its full history': [
    [
      'Timestamp,User Count,Type,Name,Requests/s,Total Request Count',
      ...[0, 2, 4].flatMap((s) => [`${T + s},5,GET,/a,1,${s}`, `${T + s},5,,Aggregated,${3 + s},${s}`]),
    ],
    { values: [6, 10, 14] },
  ],
  'iperf3 with parallel streams, an omitted start and a last sliver': [
    [
      iperfLine('SUM', 0, 1, '9.00 MBytes', '(omitted)'),
      ...[0, 1, 2].flatMap((s) => [
        iperfLine('  5', s, s + 1, '512 KBytes'),
        iperfLine('  7', s, s + 1, '512 KBytes'),
        iperfLine('SUM', s, s + 1, `${s + 1}.00 MBytes`),
      ]),
      iperfLine('SUM', 3, 3.04, '1.00 KBytes'),
      iperfLine('SUM', 0, 3.04, '6.00 MBytes'),
    ],
    { values: [2 ** 20, 2 ** 21, 3 * 2 ** 20] },
  ],
  'iperf3 in both directions': [
    [0, 1].flatMap((s) => [
      iperfLine('  5][TX-C', s, s + 1, '2 KBytes'),
      iperfLine('  7][RX-C', s, s + 1, '0.00 Bytes'),
    ]),
    { values: [2048, 2048], asks: ['where'] },
  ],
  'iperf3 JSON': [
    [
      {
        start: {},
        intervals: [
          [0, 1, 9, true],
          [0, 1, 5, false],
          [1.0001, 1, 6, false],
          [2.0002, 1, 7, false],
          [3, 0.04, 1, false],
        ].map(([start, seconds, bytes, omitted]) => ({
          streams: [{ bytes }],
          sum: { start, seconds, bytes, omitted },
        })),
      },
    ],
    { values: [5, 6, 7] },
  ],
  'a fio log of reads and writes': [
    [500, 1000, 1500].flatMap((ms) => [`${ms}, ${ms / 5}, 0, 0, 0`, `${ms}, 8, 1, 0, 0`]),
    { values: [50, 100, 150], asks: ['unit', 'where'] },
  ],
  'a fio log of single operations': [
    ['0, 81000, 0, 4096, 0', '1, 79000, 0, 8192, 0', '5, 90000, 1, 512, 0'],
    { times: [0, 0.001, 0.005], sizes: [4096, 8192, 512] },
  ],
  'VPC flows with no header': [
    [
      `2 123456789012 eni-1 2001:db8::1 2001:db8::2 1 443 6 2 90 ${T} ${T + 30} ACCEPT OK`,
      `2 123456789012 eni-1 - - - - - - - ${T + 1} ${T + 60} - NODATA`,
      `2 123456789012 eni-1 192.0.2.1 192.0.2.2 1 443 6 2 40 ${T + 7} ${T + 8} REJECT OK`,
    ],
    { times: [0, 7], sizes: [90, 40], durations: [30, 1], clients: ['2001:db8::1', '192.0.2.1'] },
  ],
  'nfdump 1.7, extended': [
    [
      'Date first seen             Duration     Proto      Src IP Addr:Port          Dst IP Addr:Port     Flags Tos  Packets    Bytes      pps      bps    Bpp Flows',
      '2024-11-10 14:27:08.500     00:01:00.049 ICMP     192.0.2.1:0     ->       10.255.0.1:8.0   ........   0       37    27676      755    4.5 M    748     1',
      '2024-11-10 14:27:09.000  1d 00:00:01.000 TCP     2001:db8::1.443   ->    2001:db8::2.5000   ...AP...   0    1.2 M    1.3 G      755    4.5 M    748     1',
      'Summary: total flows: 2',
    ],
    {
      times: [0, 0.5],
      sizes: [27676, 1.3e9],
      durations: [60.049, 86401],
      clients: ['192.0.2.1', '2001:db8::1'],
    },
  ],
  'Zeek as JSON': [
    [
      { ts: T, uid: 'a', 'id.orig_h': '::1', duration: 2, orig_bytes: 5, resp_bytes: 9 },
      { ts: T + 1, uid: 'b', 'id.orig_h': '::2' },
    ],
    { times: [0, 1], sizes: [5, NaN], durations: [2, NaN], asks: ['value'] },
  ],
  'tcpdump on any interface, with epoch times': [
    [
      'listening on any, link-type LINUX_SLL2',
      `${T}.000001 eth0  In  IP 192.0.2.1.5000 > 192.0.2.2.80: Flags [P.], seq 1:78, length 77: HTTP: GET / HTTP/1.1`,
      `${T}.250001 eth0  Out IP6 2001:db8::1.53 > 2001:db8::2.5000: 7 1/0/0 A 192.0.2.3 (44)`,
      `${T}.500001 lo    In  IP 192.0.2.9 > 192.0.2.2: ICMP echo request, id 1, seq 1, length 64`,
      '3 packets captured',
    ],
    {
      times: [0, 0.25, 0.5],
      sizes: [77, 44, 64],
      clients: ['192.0.2.1', '2001:db8::1', '192.0.2.9'],
      asks: ['where'],
    },
  ],
  'tcpdump -v -ttt, whose times are gaps': [
    ['000000', '500000', '250000'].flatMap((micros) => [
      ` 00:00:00.${micros} IP (tos 0x0, ttl 64, proto UDP (17), length 60)`,
      '    192.0.2.1.1 > 192.0.2.2.2: UDP, length 32',
    ]),
    { times: [0, 0.5, 0.75], sizes: [60, 60, 60] },
  ],
  'tshark with two filters': [
    [
      '| IO Statistics |',
      '| Interval: 2 secs |',
      '| Interval | Frames | Bytes | Frames | Bytes |',
      '|  0 <> 2 | 1 | 10 | 1 | 5 |',
      '|  2 <> 4 | 2 | 20 | 0 | 0 |',
      '|  4 <> Dur| 1 | 1 | 0 | 0 |',
    ],
    { values: [10, 20], asks: ['value'] },
  ],
  'ns-2 over two hops': [
    ['+ 1 0 1', '- 1 0 1', 'r 1.1 0 1', '+ 1.1 1 2', '+ 1.5 0 1', 'd 1.5 0 1'].map(
      (start) => `${start} cbr 210 ------- 0 0.0 2.0 0 0`,
    ),
    { times: [0, 0.5], sizes: [210, 210], asks: ['where'] },
  ],
  'sar over midnight, with decimal commas and another report between': [
    [
      'Linux 6.1.0 (host) \t14.03.2024 \t_x86_64_\t(2 CPU)',
      ...[
        ['23:59:40', '23:59:50'],
        ['23:59:50', '00:00:00'],
        ['00:00:00', '00:00:10'],
      ].flatMap(([from, to]) => [
        `${from}  IFACE  rxpck/s  txpck/s  rxkB/s`,
        `${to}  eth0  1,50  0,00  2,00`,
        `${from}  IFACE  rxerr/s  txerr/s  coll/s`,
        `${to}  eth0  9,00  9,00  9,00`,
      ]),
      'Average:  eth0  1,50  0,00  2,00',
    ],
    {
      options: { value: 'rxkB/s' },
      values: [20480, 20480, 20480],
      start: Date.UTC(2024, 2, 14, 23, 59, 50) / 1000,
    },
  ],
  'rrdtool with one source and an unknown step': [
    [
      '          in',
      '',
      ...['1.0000000000e+00', '-nan', '2,5000000000e+00', '1.0000000000e+01', '1.0000000000e+00'].map(
        (rate, i) => `${T + 300 * i}: ${rate}`,
      ),
    ],
    { values: [300, NaN, 750, 3000, 300] },
  ],
  "CloudWatch's Average and SampleCount": [
    cloudWatch('Kilobytes', (i) => ({ Average: i, SampleCount: 5 })),
    { values: [5000, 10000, 15000] },
  ],
  "CloudWatch's rate": [
    cloudWatch('Bytes/Second', (i) => ({ Average: i, Sum: 7 * i })),
    { values: [60, 120, 180] },
  ],
  "CloudWatch's Maximum alone": [
    cloudWatch('Bytes', (i) => ({ Maximum: i })),
    { values: [1, 2, 3], asks: ['meaning'] },
  ],
  'CloudWatch metric data, newest first': [
    [
      {
        MetricDataResults: [
          { Id: 'm', Timestamps: [120, 60, 0].map(iso), Values: [3, 2, 1], StatusCode: 'Complete' },
        ],
        Messages: [],
      },
    ],
    { values: [1, 2, 3], asks: ['meaning'] },
  ],
  'a Prometheus result with no name': [
    prometheus({}, [1.5, 0.5, 2]),
    { values: [15, 5, 20], asks: ['meaning'] },
  ],
  'a Prometheus recording rule': [
    prometheus({ __name__: 'job:http_requests:rate5m' }, [1.5, 0.5, 2]),
    { values: [15, 5, 20] },
  ],
};

describe('known tools', () => {
  test.each(Object.entries(FILES))('%s', async (_, [lines, { options, asks = [], ...expected }]) => {
    const { trace, source } = await read(lines, options);
    for (const key of ['times', 'sizes', 'values', 'durations']) expected[key] &&= near(...expected[key]);
    expect({
      times: listed(trace.times),
      sizes: listed(trace.sizes),
      values: listed(trace.values),
      start: trace.clock?.start,
      durations: listed(trace.details?.durations?.values),
      clients: decoded(trace.details?.clients),
      paths: decoded(trace.details?.paths),
    }).toMatchObject(expected);
    expect(source.doubts.flatMap((each) => Object.keys(each.options)).sort()).toEqual(asks);
    expect((await read(lines, options, 7)).source).toEqual(source);
    for (const other of source.doubts.flatMap(({ others }) => others)) {
      const answered = await read(lines, { ...options, ...other.options });
      expect(answered.source.doubts).toHaveLength(asks.length - 1);
    }
  });

  test('columns can still be chosen by their place on the line', async () => {
    const lines = (start) => Object.entries(FILES).find(([name]) => name.startsWith(start))[1][0];
    expect((await read(lines('an Application'), { time: 2, value: 11 })).source.total).toBe(20);
    const envoy = [0, 2, 3].map((s) => `[${iso(s)}] "GET / HTTP/1.1" 200 - 1 40 5 4 "-" "-" "-" "h" "u"`);
    expect((await read(envoy, { value: 6 })).source.total).toBe(120);
    const gatling = [100, 300, 800].map((ms) => `REQUEST\t\thome\t${T}${ms}\t${T}900\tOK\t `);
    expect((await read(gatling, { time: 4, value: null })).source.duration).toBeCloseTo(0.7, 9);
  });

  test('a tool is known in Parquet too, which keeps its name as the format', async () => {
    const table = {
      srcaddr: ['a', 'b', 'a'],
      packets: [1, 2, 3],
      bytes: [40, 50, 60],
      start: [T, T + 60, T + 120],
      end: [T + 5, T + 61, T + 122],
    };
    const file = parquetWriteBuffer({
      columnData: Object.entries(table).map(([name, data]) => ({ name, data })),
    });
    const { trace, source } = await readTrace(blobSource(new Blob([file]), 'file'));
    expect(source).toMatchObject({ format: 'parquet', kind: 'arrivals', total: 150, doubts: [] });
    expect(listed(trace.details.durations.values)).toEqual([5, 1, 2]);
    expect(decoded(trace.details.clients)).toEqual(table.srcaddr);
  });

  test('starts that come from whole seconds keep that resolution', async () => {
    const rows = [0, 1, 3].flatMap((s) => [`http_reqs,${T + s},1`, `http_req_duration,${T + s},${17.3 * s}`]);
    expect((await read(['metric_name,timestamp,metric_value', ...rows])).trace.clock.resolution).toBe(1);
  });
});
