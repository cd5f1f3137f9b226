import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { workspace } from './built-cli.ts';
import { callsCsv } from './planning.ts';

const { burstlab, path, write } = workspace();
const AGENTS = [
  'plan',
  'calls.csv',
  '--service',
  '3min',
  '--wait',
  '20s',
  '--percentile',
  80,
  '--horizon',
  '1d',
];

beforeAll(() => void write('calls.csv', callsCsv(18)));

test('prints the answer, the schedule and the backtest', () => {
  const { status, stdout, stderr } = burstlab(
    ...AGENTS,
    '--every',
    '2h',
    '--target-load',
    '80%',
    '--start-up',
    '1h',
  );
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/over the next day, plan for \d+ agents/);
  expect(stdout).toMatch(/2024-01-19T06:00:00 +closed\n2024-01-19T08:00:00 +\d+ agents/);
  expect(stdout).toMatch(/Planned this way, \d+ of the last \d+ days would have held/);
  expect(stdout).toMatch(/Fixed capacity.*\nSchedule, every 2 h.*\nAutoscaler, 80% load, 1 h to start/);
});

test('writes the schedule that its JSON holds', () => {
  const { stdout } = burstlab(
    ...AGENTS,
    '--every',
    '30min',
    '--start',
    '08:00',
    '--json',
    '-o',
    'agents.csv',
  );
  const table = readFileSync(path('agents.csv'), 'utf8');
  const rows = table.trim().split('\n').slice(1);
  expect(rows).toHaveLength(16);
  expect(rows.map((row) => row.split(',').slice(0, 3))).toEqual(
    JSON.parse(stdout).schedule.map(({ time, start, capacity }) => [time, `${start}`, `${capacity}`]),
  );
  expect(burstlab(...AGENTS, '--every', '30min', '--start', '08:00', '-o', '-').stdout).toBe(table);
});

test('gives a capacity for each slot and for each second', () => {
  const { stdout } = burstlab('plan', 'calls.csv', '--horizon', '1d', '--buffer', 0, '--loss', 0, '--json');
  const { capacity, perSecond, schedule } = JSON.parse(stdout);
  expect([perSecond * 1800, schedule]).toEqual([expect.closeTo(capacity, 9), []]);
  // The busiest half-hour has 90 to 94 calls.
  expect(capacity).toBeGreaterThan(90);
  expect(capacity).toBeLessThan(110);
});

test.each([
  [['-o', 'out.csv'], 2, /--output is for a schedule, so give --every too/],
  [['--every', '1h', '-o', 'calls.csv'], 2, /would be overwritten/],
  [['--every', '1h', '-o', '-', '--json'], 2, /cannot both be printed/],
  [['--loss', '1%'], 2, /cannot go with --loss/],
  [['--every', '45min'], 1, /--every must be a whole number/],
])('%j is refused', (more, code, message) => {
  const { status, stderr } = burstlab(...AGENTS, ...more);
  expect([status, stderr]).toEqual([code, expect.stringMatching(message)]);
});
