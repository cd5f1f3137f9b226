import { describe, expect, test } from 'vitest';
import { read } from '../../../test/files.ts';
import { parseMoment } from '../base/dates.ts';

const measured = ({ values }) => [...values].filter((value) => !Number.isNaN(value));

describe('a table of days against times of day', () => {
  const ACROSS =
    'Calls,Sat,Sun,Mon,Total\n09:00,1,4,7,12\n10:00,2,5,8,15\n11:00,3,6,9,18\nTotal,6,15,24,45\n';
  const DOWN = 'Day,9 AM,10 AM,11 AM\n2024-03-14,1,2,3\n2024-03-15,4,5,6\n2024-03-16,7,8,9\n';

  test.each([ACROSS, DOWN])('is one series, day after day', async (file) => {
    const { trace, source, preview } = await read(file);
    expect(measured(trace)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect([trace.slot, source.duration]).toEqual([3600, 50 * 3600]);
    const { as, time, value } = preview.plan;
    expect((await read(file, { as, time, value })).trace).toEqual(trace);
  });

  test('names a column that it leaves out', async () => {
    const { trace, source } = await read(
      DOWN.replace('11 AM', '11 AM,Remarks').replace('1,2,3', '1,2,3,rain'),
    );
    expect(measured(trace)).toHaveLength(9);
    expect(source.notes.join(' ')).toContain('without "Remarks"');
  });

  test('gives one column to someone who chooses it', async () => {
    expect(measured((await read(ACROSS, { value: 'Sun' })).trace)).toEqual([4, 5, 6]);
    expect(measured((await read(ACROSS, { value: 2 })).trace)).toEqual([1, 2, 3]);
  });

  test('is refused at the line of a cell that is no number', async () => {
    await expect(read(DOWN.replace(',5,', ',five,'))).rejects.toThrow('At line 3, "five" under "10 AM"');
  });
});

test.each([
  'May 20, 2025 @ 13:00:00.000',
  'May 20, 2025 at 1:00 PM',
  '13:00:00 2025-05-20',
  '1:00 pm, 20 May 2025',
  '06:00:00 PDT 2025-05-20',
])('%s is a date and a time', (text) => {
  expect(parseMoment(text)?.dmy).toBe(Date.UTC(2025, 4, 20, 13) / 1000);
});

describe('with no clock', () => {
  const table = (label) =>
    `what,count\n${[5, 3, 8, 4].map((count, i) => `${label(i + 1)},${count}`).join('\n')}`;

  test.each([(i) => `${i} juillet 2024`, (i) => `2024年3月${i}日`, (i) => `vers 1${i}h30`])(
    'text that looks like times is a doubt',
    async (label) => {
      expect((await read(table(label))).source.doubts).toMatchObject([{ options: { time: null } }]);
    },
  );

  test.each([(i) => `192.0.2.${i}:443`, (i) => `v1.2.${i}`, (i) => `00:1${i}:22:33:44:55`])(
    'addresses and versions are none',
    async (label) => {
      expect((await read(table(label))).source.doubts).toEqual([]);
    },
  );
});

describe('an order of day and month that no date proves', () => {
  const table = (dates) => `date,count\n${dates.map((date) => `${date},5`).join('\n')}`;

  test('is the one that runs on, with a doubt', async () => {
    const { source } = await read(table(['05/03/2024', '06/03/2024', '07/03/2024', '08/03/2024']));
    expect(source.duration).toBe(3 * 86_400);
    expect(source.doubts).toMatchObject([{ options: { dateOrder: 'dmy' } }]);
  });

  test('is refused for what may be the first days of months', async () => {
    await expect(read(table(['01/03/2024', '01/04/2024', '01/05/2024', '01/06/2024']))).rejects.toThrow(
      '`dateOrder dmy`',
    );
  });
});

test('a repeated hour is read in the zone that repeats it, with that one doubt', async () => {
  const times = ['01:00', '01:30', '02:00', '02:30', '02:00', '02:30', '03:00', '03:30'];
  const { trace, source } = await read(
    `time,calls\n${times.map((time) => `2024-10-27 ${time},5`).join('\n')}`,
  );
  expect([...trace.values]).toEqual(times.map(() => 5));
  expect(source.doubts).toMatchObject([{ options: { zone: 'Europe/Berlin' } }]);
  expect(source.doubts[0].others.at(-1).options).toEqual({ zone: 'UTC' });
});

test('a progress report names its numbers by the words before them too', async () => {
  const lines = [60, 75, 66].map((rate, i) => `[ ${10 * (i + 1)}s ] thds: 8 tps: ${rate} lat (ms,95%): 12.3`);
  const { trace } = await read(['Threads started!', ...lines, 'total time: 30.01s'].join('\n'));
  expect([...trace.values]).toEqual([600, 750, 660]);
});
