import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../base/input-error.ts';
import { blobSource } from './byte-source.ts';
import { readTrace } from './read-trace.ts';

const read = (text, options, chunk) => readTrace(blobSource(new Blob([text]), 'file', chunk), options);

const LOG = [
  '192.0.2.1 - - [31/Jan/2024:23:59:58 +0100] "GET /a?x=1 HTTP/1.1" 200 512 "-" "agent [v1] \\"q\\" 404 9"',
  '2001:db8::1 - some user [31/Jan/2024:23:00:01 +0000] "POST /b HTTP/2.0" 304 -',
  'a line from something else',
  '192.0.2.1 - - [01/Feb/2024:00:00:00 +0100] "\\x16\\x03" 400 150 "-" "-" rt=0.002',
].join('\r\n');

const FRAMES = [
  [0, 900],
  [0.04, 30],
  [0.08, 70],
  [0.12, 20],
];

const FILES = {
  'an access log': [LOG, { format: 'access-log', records: 3, duration: 3, total: 662, unit: 'bytes' }],
  'a log with its site first': [
    'example.com:443 192.0.2.1 - - [01/Feb/2024:00:00:00 +0000] "GET / HTTP/1.1" 200 7',
    { format: 'access-log', records: 1, total: 7 },
  ],
  'JMeter CSV, evenly paced': [
    [
      'timeStamp,elapsed,label,responseCode,bytes',
      ...[0, 1, 2, 3].map((i) => `${1700000000000 + 500 * i},9,a,200,10`),
    ].join('\n'),
    { format: 'jmeter', kind: 'arrivals', duration: 1.5, total: 40, unit: 'bytes' },
  ],
  'JMeter XML': [
    '<?xml version="1.0"?>\n<testResults version="1.2">\n<httpSample t="5" ts="1700000000250" lb="a" by="7">\n' +
      '  <httpSample t="1" ts="1700000000251" lb="a-0" by="3"/>\n</httpSample>\n' +
      '<sample t="5" ts="1700000000000" lb="b" by="4"/>\n</testResults>',
    { format: 'jmeter', records: 2, duration: 0.25, total: 11 },
  ],
  'k6 CSV': [
    'metric_name,timestamp,metric_value,check\n' +
      [0, 0, 3]
        .map((s) => `http_reqs,${1700000000 + s},1.000000,\nvus,${1700000009 + s},5.000000,`)
        .join('\n'),
    { format: 'k6', kind: 'arrivals', records: 3, duration: 3, total: null },
  ],
  "Wireshark's list, with dates": [
    '"No.","Time","Source","Length","Info"\n"1","2024-01-31 10:00:00.000001","a","60","x, y"\n"2","2024-01-31 10:00:00.500001","b","40","z"',
    { format: 'wireshark', kind: 'arrivals', duration: 0.5, total: 100, unit: 'bytes' },
  ],
  'ffprobe sections': [
    FRAMES.map(
      ([time, size]) =>
        `[FRAME]\nmedia_type=video\npts_time=${time}\npkt_size=${size}\n[SIDE_DATA]\nsize=5\n[/SIDE_DATA]\n[/FRAME]\n` +
        `[FRAME]\nmedia_type=audio\npts_time=${time + 0.01}\npkt_size=1\n[/FRAME]\n`,
    ).join(''),
    { format: 'ffprobe', kind: 'series', records: 4, duration: 0.12, total: 1020, unit: 'bytes' },
  ],
  'ffprobe compact': [
    FRAMES.map(([time, size]) => `packet|pts_time=${time}|size=${size}|flags=K_`).join('\n'),
    { format: 'ffprobe', records: 4, total: 1020, unit: 'bytes' },
  ],
  'ffprobe CSV': [
    FRAMES.map(([time, size]) => `frame,${time.toFixed(6)},${size},P`).join('\n'),
    { format: 'ffprobe', records: 4, duration: 0.12, total: 1020, unit: 'bytes' },
  ],
  "ns-3's sparse trace": ['1 P 0 500\n2 P 1 300\n3 P 3 100\n4 P 9 200', { duration: 0.009, total: 1100 }],
};

describe("other tools' text", () => {
  test.each(Object.entries(FILES))('%s', async (_, [text, expected]) => {
    const { source } = await read(text);
    const duration = 'duration' in expected && { duration: expect.closeTo(expected.duration, 12) };
    expect(source).toMatchObject({ ...expected, ...duration });
    expect((await read(text, {}, 7)).source).toEqual(source);
  });

  test('a log counts its stray lines, and filters by any field', async () => {
    const { source, trace } = await read(LOG);
    expect([...trace.times]).toEqual([0, 2, 3]);
    expect(source.notes.join(' ')).toMatch(/Skipped 1 line in another form, first at line 3/);
    const kept = await read(LOG, { where: { column: 'path', equals: '/a' } });
    expect(kept.source).toMatchObject({ records: 1, total: 512 });
    expect(kept.source.notes.join(' ')).toMatch(/left out 2 others/);
    await expect(read(LOG, { where: { column: 'status', equals: '500' } })).rejects.toThrow(
      /No row has "500".*"200"/,
    );
  });

  test('cut or corrupted, each gives a trace or an InputError', async () => {
    const texts = Object.values(FILES).map(([text]) => text);
    let traces = 0;
    const damage = fc.asyncProperty(
      fc.constantFrom(...texts),
      fc.nat(),
      fc.nat(40),
      fc.string(),
      async (text, at, cut, junk) => {
        const place = at % text.length;
        const outcome = await read(text.slice(0, place) + junk + text.slice(place + cut)).catch(
          (error) => error,
        );
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
        else {
          expect(outcome.source.records).toBeGreaterThan(0);
          traces++;
        }
      },
    );
    await fc.assert(damage, { seed: 3, numRuns: 400 });
    // Refusing every file would satisfy the property too.
    expect(traces).toBeGreaterThan(200);
  });
});

describe('counters', () => {
  const text = 'time,value\n0,100\n10,130\n20,135\n30,150\n60,180\n70,4\n80,10\n90,11';

  test('increases are shared over missing slots, and a fall is a reset', async () => {
    const { trace, source } = await read(text, { counter: true });
    expect([trace.slot, ...trace.values]).toEqual([10, 30, 5, 15, 10, 10, 10, 4, 6, 1]);
    expect(source.notes.join(' ')).toMatch(/fell 1 time.*2 missing slots/);
  });

  test('work without times too', async () => {
    expect([...(await read('5\n7\n12\n3', { as: 'series', counter: true })).trace.values]).toEqual([2, 5, 3]);
    await expect(read('5', { counter: true })).rejects.toThrow(/two readings/);
  });
});

test('columns named like sizes are kept, and a hole in one drops no row', async () => {
  const { trace } = await read(
    'time,input tokens,output tokens,latency\n0,5,7,1\n0.7,6,,1\n3,7,9,1\n3.1,8,x,1',
  );
  expect(trace.columns).toEqual([
    { name: 'output tokens', unit: 'tokens', values: Float64Array.of(7, NaN, 9, NaN) },
  ]);
});

test('an LLM trace keeps its milliseconds when whole numbers are saved with ".0"', async () => {
  const rows = [0, 3000, 9000].map(
    (ms) => `{"timestamp": ${ms}.0, "input_length": 5.0, "output_length": 2.0}`,
  );
  expect((await read(rows.join('\n'))).source.duration).toBe(9);
  await expect(read(['# saved', ...rows].join('\n'))).rejects.toThrow(/JSON starts at line 2/);
});
