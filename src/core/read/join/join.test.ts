import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { range, total } from '../../../../test/statistics.ts';
import { blobSource } from '../byte-source.ts';
import { readTrace } from '../read-trace.ts';

const join = (files, options) =>
  readTrace(
    Object.entries(files).map(([name, content]) => blobSource(new Blob([content]), name)),
    options,
  );

const START = 1_700_000_000;
const csv = (rows, header = 'time,bytes') => [header, ...rows].join('\n');
/** Requests at uneven whole seconds, some of which tie. */
const LOG = range(600).map((i) => [START + Math.floor(i + 3 * Math.sin(i) ** 2), 100 + ((i * i) % 97)]);
LOG.sort(([a], [b]) => a - b);
const bytesOf = (rows) => total(rows.map(([, size]) => size));
const minutes = (from, to, value, offset = 0) =>
  range(to - from).map((i) => [START + 60 * (from + i) + offset, value(from + i)]);
const calls = (i) => 20 + ((i * i) % 13);

test('rotated logs read as the whole log does, in any order, dialect and packing', async () => {
  const cut = LOG.findIndex(([time], i) => i > 200 && time === LOG[i - 1][0]);
  const whole = await join({ whole: csv(LOG) });
  const { trace, source } = await join({
    log: '',
    'log.1': csv(
      LOG.slice(400).map(([time, size]) => `${size};${time}`),
      'Bytes;Time',
    ),
    'log.3.gz': gzipSync(csv(LOG.slice(0, cut))),
    'log.2': csv(LOG.slice(cut, 400)),
  });
  expect([trace.times, trace.sizes, source.doubts]).toEqual([whole.trace.times, whole.trace.sizes, []]);
  expect(source.notes.join(' ')).toMatch(/from "log.3.gz" to "log.1".*"log" is empty/);
});

test('a counter runs on across files, and a slot at the boundary counts once', async () => {
  const counter = (from, to) =>
    csv(
      minutes(from, to, (i) => 5000 + i * i),
      'time,requests_total',
    );
  const { source } = await join({ b: counter(30, 60), a: counter(0, 31) }, { meaning: 'counter' });
  expect([source.total, source.doubts]).toEqual([59 ** 2, []]);
});

test('two exports count their shared stretch once, unless they are to be added', async () => {
  const files = { late: csv(LOG.slice(250).reverse()), early: csv(LOG.slice(0, 400)) };
  const { source } = await join(files);
  expect(source).toMatchObject({
    records: 600,
    total: bytesOf(LOG),
    doubts: [{ options: { overlap: 'once' } }],
  });
  expect((await join(files, { overlap: 'add' })).source).toMatchObject({ records: 750, doubts: [] });
});

test("two servers' logs are added up", async () => {
  const [a, b] = [0, 1].map((server) => csv(LOG.filter((_, i) => (i % 3 === 0) === (server === 0))));
  const { source } = await join({ a, b });
  expect(source).toMatchObject({
    records: 600,
    total: bytesOf(LOG),
    doubts: [{ options: { overlap: 'add' } }],
  });
});

test("two servers' series are added slot by slot, though polled at different moments", async () => {
  const [a, b] = [minutes(0, 40, calls), minutes(0, 40, (i) => 2 * calls(i), 17)];
  const { trace, source } = await join({ a: csv(a, 'time,calls'), b: csv(b, 'time,calls') });
  expect([trace.slot, ...trace.values]).toEqual([60, ...range(40).map((i) => 3 * calls(i))]);
  expect(source.doubts).toMatchObject([{ options: { overlap: 'add' } }]);
});

test('runs that each count from zero follow one another', async () => {
  const run = (first) =>
    csv(
      range(20).map((i) => [i * 10, calls(first + i)]),
      'time (s),calls',
    );
  const { trace, source } = await join({ a: run(0), b: run(20) });
  expect([trace.slot, ...trace.values]).toEqual([10, ...range(40).map(calls)]);
  expect(source.doubts).toMatchObject([{ options: { overlap: 'append' } }]);
});

test('a missing file is asked about, and its time can be left out', async () => {
  const files = { a: csv(LOG.slice(0, 200)), c: csv(LOG.slice(400)) };
  const { source } = await join(files);
  expect(source.doubts).toMatchObject([{ question: expect.stringMatching(/no rows.*"a" and "c"/) }]);
  expect(source.meanRate).toBeCloseTo(2 / 3, 1);
  expect((await join(files, source.doubts[0].others[0].options)).source.meanRate).toBeCloseTo(1, 1);
});

test('a file a day settles the order of day and month among the files', async () => {
  const day = (date) =>
    csv(
      range(24).map((hour) => `${date} ${hour}:00,${calls(hour)}`),
      'time,calls',
    );
  const open = await join({ a: day('03/04/2024'), b: day('03/05/2024') });
  expect(open.source).toMatchObject({ duration: 47 * 3600, doubts: [{ options: { dateOrder: 'mdy' } }] });
  const proven = await join({ a: day('03/12/2024'), b: day('03/13/2024') });
  expect(proven.source).toMatchObject({ duration: 47 * 3600, doubts: [] });
});

test('files with no times keep the order given', async () => {
  const { trace, source } = await join({ b: '7\n2\n9\n', a: '4\n8\n1\n' });
  expect([...trace.values]).toEqual([7, 2, 9, 4, 8, 1]);
  expect(source.notes[0]).toMatch(/order given: "b", "a"/);
});

test.each([
  [csv(LOG.slice(300), 'time,tokens'), /"a" and "b" do not go together: only "a" has a column "bytes"/],
  [csv(LOG.slice(300).map(([time, size]) => [1000 * time, size])), /"time" holds s in one, and ms/],
  ['10.0.0.1 - - [14/Nov/2023:22:13:20 +0000] "GET / HTTP/1.1" 200 5\n', /"a" and "b".*different kinds/],
  [gzipSync(csv(LOG.slice(300))).subarray(0, -9), /^b: The gzip file is cut short/],
  [csv([...LOG.slice(300), [START + 700, -4]]), /^b: At line 302, the size -4/],
])('refuses files that cannot be joined, by name (%#)', (b, message) =>
  expect(join({ a: csv(LOG.slice(0, 300)), b })).rejects.toThrow(message),
);
