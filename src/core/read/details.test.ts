import { expect, test } from 'vitest';
import { read as readPublic } from '../../api/read.ts';
import { takeSample } from '../trace/sample.ts';
import { blobSource } from './byte-source.ts';
import { MOST_NAMES } from './limits.ts';
import { readTrace } from './read-trace.ts';

const fileOf = (text) => blobSource(new Blob([text]), 'file');
const read = (text) => readTrace(fileOf(text), { as: 'times' });
const decoded = ({ values, names }) => [...values].map((code) => names[code] ?? null);

const LOG =
  'time,client_ip,url,latency_ms,bytes\n7.5,b,/y?q=1,30,3\n0,a,/x,10,1\n2,-,"/é,""z""",,2\n9,a,/x,40,4';

test('details follow their arrivals through sorting and a window', async () => {
  const { trace } = await read(LOG);
  expect(trace.columns).toEqual([]);
  expect(decoded(trace.details.clients)).toEqual(['a', null, 'b', 'a']);
  const { details, times, columns } = takeSample(trace, { from: 1, to: 8 });
  expect([...times]).toEqual([1, 6.5]);
  expect(details.durations).toEqual({
    name: 'latency_ms',
    values: Float64Array.of(NaN, 0.03),
    perSecond: 1000,
  });
  expect(decoded(details.paths)).toEqual(['/é,"z"', '/y']);
  expect(columns.map(({ name }) => name)).toEqual(['bytes']);
});

test('the public trace has durations only when asked, and never clients or paths', async () => {
  expect(await readPublic(fileOf(LOG), { as: 'times' })).not.toHaveProperty('details');
  const { details } = await readPublic(fileOf(LOG), { as: 'times', keep: [] });
  expect(Object.keys(details)).toEqual(['durations']);
});

test('other numbers are kept by name, follow a window, and are listed where they are not', async () => {
  const log = 'time,bytes,cpu_ms,rows\n7.5,3,30,5\n0,1,10,9\n2,2,,4\n9,4,40,1';
  const { details } = await readPublic(fileOf(log), { as: 'times', from: 1, keep: ['CPU_ms'] });
  expect(details).toEqual({
    numbers: [{ name: 'cpu_ms', unit: '', values: Float64Array.of(NaN, 30, 40) }],
    unread: ['rows'],
  });
  expect((await read(log)).trace.details.numbers.map(({ name }) => name)).toEqual(['cpu_ms', 'rows']);
});

test('a duration takes its unit from its cells, and says when it has none', async () => {
  const durations = async (header, ...cells) =>
    (await read([`time,${header}`, ...cells.map((cell, i) => `${i},${cell}`)].join('\n'))).trace.details
      ?.durations;
  expect((await durations('Talk time', '00:03:12', '01:00:00')).values).toEqual(Float64Array.of(192, 3600));
  expect((await durations('duration', '15ms', '2s')).values).toEqual(Float64Array.of(0.015, 2));
  expect(await durations('duration', 15, 2)).toMatchObject({ unitAssumed: true });
  expect(await durations('latency p99', 15, 2)).toBeUndefined();
});

test('the dictionary is bounded, and says when it is full', async () => {
  const rows = Array.from({ length: MOST_NAMES + 1 }, (_, i) => `${i},u${i}`);
  const { trace, source } = await read(['time,user', ...rows, `${MOST_NAMES + 1},u5`].join('\n'));
  expect(trace.details.clients.names).toHaveLength(MOST_NAMES);
  expect([...trace.details.clients.values.slice(-2)]).toEqual([NaN, 5]);
  expect(source.notes.join(' ')).toMatch(/Only the first 100,000 names in column "user"/);
});

test('joined files share their codes, and one may lack the column', async () => {
  const files = ['time,user\n0,a\n1,b', 'time,user\n2.5,b\n3,c', 'time\n7\n9'].map(fileOf);
  const { trace } = await readTrace(files, { as: 'times' });
  expect(decoded(trace.details.clients)).toEqual(['a', 'b', 'b', 'c', null, null]);
});
