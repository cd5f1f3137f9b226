/** Logs of no known shape. */
import { expect, test } from 'vitest';
import { read } from '../../../../test/files.ts';

const SECONDS = ['01', '04', '05', '17', '42', '43'];
const log = (line, seconds = SECONDS) =>
  `${seconds.map((s, i) => line(s, 300 + 17 * ((i * i) % 7))).join('\n')}\n`;

test.each([
  ['syslog', (s, n) => `Mar  4 09:00:${s} host sshd[${n}]: Accepted key for ann port ${n + 7}`],
  ['syslog with a priority', (s, n) => `<34>1 2024-03-14T09:00:${s}.000Z host app ${n} - - job was accepted`],
  ['Python', (s, n) => `2024-03-14 09:00:${s},250 INFO worker ${n} done`],
  ['a level first', (s, n) => `WARN  [main] 2024-03-14 09:00:${s},250 Gossiper.java:${n} - slow`],
  ['brackets', (s, n) => `[Thu Mar 14 09:00:${s}.123456 2024] [core:error] [pid ${n}] refused`],
  ['nginx errors', (s, n) => `2024/03/14 09:00:${s} [error] ${n}#0: *${n} open() failed`],
  ['Redis', (s, n) => `${n}:M 14 Mar 2024 09:00:${s}.000 * Background saving started by pid ${n}`],
  ['glog', (s, n) => `I0314 09:00:${s}.000000    ${n} main.go:42] synced`],
  ['bars', (s, n) => `2024-03-14 09:00:${s}.000 | INFO     | app:run:${n} - served 200`],
  ['logfmt', (s, n) => `level=info ts=2024-03-14T09:00:${s}Z msg="job accepted" pid=${n}`],
  ['an epoch in brackets', (s, n) => `[17104068${s}] SERVICE ALERT: the disk is at ${n}`],
  ['an epoch after a key', (s, n) => `ts=17104068${s}000 port=${n}`],
  ['seconds since the start', (s, n) => `[   ${s}.250000] eth0: up at ${n}`],
  ['a time of day', (s, n) => `09:00:${s}.000 [pool-1] DEBUG Job - took ${n}`],
  ['plain sentences', (s, n) => `2024-03-14 09:00:${s} connection from the gateway on ${n}`],
])('%s: each line is an arrival with no size', async (_, line) => {
  const { trace, source } = await read(log(line));
  expect([...trace.times]).toEqual([0, 3, 4, 16, 41, 42]);
  expect([source.format, source.total]).toEqual(['log', null]);
  expect(source.doubts.filter(({ options }) => 'value' in options)).toEqual([]);
});

test('continuation lines are skipped and counted, even if they mention a time', async () => {
  const trace = '\njava.io.IOException: stale since 2024-03-01 00:00:00\n\tat app.Job.run(Job.java:12)';
  const { source } = await read(log((s) => `2024-03-14 09:00:${s} ERROR failed${s === '05' ? trace : ''}`));
  expect([source.records, source.duration]).toEqual([6, 42]);
  expect(source.notes.join()).toMatch(/Skipped 2 lines.*line 4/);
});

test('a damaged stamp is refused with its line', async () => {
  const file = log((s) => `2024-03-14 09:00:${s} INFO ok`, [...SECONDS, '75']);
  await expect(read(file)).rejects.toThrow(/line 7/);
});

test('pairs are columns, and one that is named as a size is the size', async () => {
  const file = log(
    (s) => `time="2024-03-14T09:00:${s}Z" path=${s < '10' ? '/a' : '/b'} took=12ms bytes=${Number(s)}kB`,
  );
  const { source } = await read(file);
  expect([source.total, source.doubts]).toEqual([112_000, []]);
  const chosen = await read(file, { where: { column: 'path', equals: '/a' } });
  expect([chosen.source.total, chosen.source.unit]).toEqual([10_000, 'bytes']);
});

test('a size that only some lines have is offered, and not taken', async () => {
  const file = log(
    (s) => `time="2024-03-14T09:00:${s}Z" path=/a ${s < '10' ? `bytes=${Number(s)}` : 'cached=yes'}`,
  );
  const { source } = await read(file);
  expect(source.total).toBeNull();
  expect(source.doubts).toMatchObject([{ others: [{ options: { value: 'bytes' } }] }]);
});

test('a number that is logged at a steady beat is offered as a series', async () => {
  const file = log((s) => `2024-03-14 09:00:${s} INFO requests served ${s}`, ['10', '20', '30', '40', '50']);
  const [{ others }] = (await read(file)).source.doubts;
  expect([...(await read(file, others[0].options)).trace.values]).toEqual([10, 20, 30, 40, 50]);
});

test('a word of the line can be chosen by its number', async () => {
  const file = log((s) => `2024-03-14 09:00:${s} INFO sent ${Number(s)} to peer`);
  expect((await read(file, { value: 4 })).source.total).toBe(112);
});

test.each([
  ['under a header', `time level bytes\n${log((s, n) => `2024-03-14T09:00:${s} INFO ${n}`)}`],
  ['with separators', log((s, n) => `2024-03-14 09:00:${s},INFO,sent to the peer,${n}`)],
  ['of a label and a number', log((s, n) => `2024-03-14 09:00:${s} connections: ${n}`)],
  ['under a logged banner', `2024-03-14 09:00:00 INFO capture started\n${log((s, n) => `${s} ${n}`)}`],
])('a table %s stays a table', async (_, file) => {
  expect((await read(file)).source.format).toBe('text');
});
