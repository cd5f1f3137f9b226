import { expect, test } from 'vitest';
import { burstyCounts, lines, workspace } from './built-cli.ts';

const { burstlab, write } = workspace();

function calc(line) {
  const { status, stdout, stderr } = burstlab('calc', ...line.split(' '), '--json');
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test('the two calls of the contract', () => {
  expect(calc('erlang-b --servers 144 --load 143').blocking).toBeCloseTo(0.0596225332, 9);
  expect(calc('erlang-c --servers 144 --load 143')).toMatchObject({
    waitProbability: expect.closeTo(0.9012833014, 9),
    meanWait: null,
  });
});

test('the input that is left out is found, from amounts with units', () => {
  const staffed = calc('erlang-c --rate 100/30min --holding 3min --within 20s --service-level 85%');
  expect(staffed).toMatchObject({ servers: 14, load: 10, serviceLevel: expect.closeTo(0.88835, 6) });
  expect(Math.ceil(staffed.fractional)).toBe(14);
  expect(calc('erlang-b --servers 10 --blocking 0.01838457033665').load).toBeCloseTo(5, 9);
});

test.each([
  ['erlang-c --servers 14.01 --load 15.91', 1, 'unstable'],
  ['erlang-b --servers -1 --load 2', 2, 'from 0 to 100,000,000'],
  ['erlang-b --servers 3 --rate 200', 2, 'such as 200/h'],
  ['erlang-b --load 2', 2, '--servers is missing'],
  ['erlang-b --load 2 --rate 1/s --servers 3', 2, 'either --load or --rate'],
  ['erlang-b --load 2 --servers 3 --simulate', 2, 'needs --trace'],
  ['erlang-d', 2, 'Choose from erlang-b'],
])('calc %s is refused', (line, status, words) => {
  expect(burstlab('calc', ...line.split(' '))).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(words),
  });
});

test('a matched IPP is a model file that gives back its overflow', () => {
  const { overflowLoad, overflowPeakedness } = calc(
    'overflow --load 12 --holding 3min --servers 10 -o ipp.json',
  );
  const taken = calc('hayward --trace ipp.json --holding 3min --servers 8 --simulate');
  expect(taken).toMatchObject({
    load: expect.closeTo(overflowLoad, 4),
    peakedness: expect.closeTo(overflowPeakedness, 3),
  });
  expect(taken.simulated.blocking.value).toBeGreaterThan(
    calc(`erlang-b --servers 8 --load ${overflowLoad}`).blocking,
  );
});

test('a staffing table has a row for each slot', () => {
  write('calls.txt', lines(burstyCounts(200)));
  const line = 'calc staffing --trace calls.txt --slot 300 --holding 3min --service-level 80% --within 20s';
  const [header, ...rows] = burstlab(...line.split(' '))
    .stdout.trim()
    .split('\n');
  expect(header).toBe('start,calls,load,servers,scheduled,serviceLevel,meanWait,occupancy');
  expect(rows).toHaveLength(200);
  expect(Math.min(...rows.map((row) => Number(row.split(',')[5])))).toBeGreaterThanOrEqual(0.8);
});

test('a size or a rate with no unit is in Mbit, and says so', () => {
  const ask = (buffer) =>
    burstlab(
      ...`calc admission --sources 20 --peak 8Mbit/s --on 1 --off 3 --capacity 100Mbit/s --json --buffer ${buffer}`.split(
        ' ',
      ),
    );
  const [bare, named] = ['64000', '64Gbit'].map((buffer) => JSON.parse(ask(buffer).stdout));
  expect(bare.warnings).toEqual([expect.stringContaining('was read as 64,000 Mbit')]);
  expect(named).toEqual({ ...bare, warnings: [] });
  expect(burstlab('calc', 'admission', '--help').stdout).toMatch(/--buffer SIZE.*A bare number is in Mbit/);
});

test('Erlang B names an approximation that it leaves out', () => {
  const { stdout } = burstlab(...'calc erlang-b --servers 30 --load 5'.split(' '));
  expect(stdout).toContain('"Formula for a heavy load" is left out');
  expect(burstlab(...'calc erlang-b --servers 30 --load 40'.split(' ')).stdout).not.toContain(
    '"Formula for a heavy load"',
  );
});
