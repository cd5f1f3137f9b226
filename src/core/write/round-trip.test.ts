import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { read } from '../../../test/files.ts';
import { runK6 } from '../../../test/k6-stand-in.ts';
import { expectMean, expectWithin, range, total } from '../../../test/statistics.ts';
import { shellWord } from '../base/format.ts';
import { fitColumns } from '../models/columns.ts';
import { simulate } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { binArrivals } from '../trace/binning.ts';
import { arrivalsOf } from './arrivals.ts';
import { optionalSize } from './sizes.ts';
import { WRITERS } from './writers.ts';

const NAME = '=x*/\n"; throw 1 //\u2028%{ \'';
const columns = (...described) =>
  fitColumns(
    described.map(([name, unit, least]) => ({
      name,
      unit,
      values: Float64Array.from(range(500), (i) => least + ((i * i) % 1400)),
    })),
  );
const BYTES = columns(['length', 'bytes', 64]);
const TOKENS = columns(['ContextTokens', 'tokens', 1], ['GeneratedTokens', 'tokens', 2000]);

function model(family, of, slot, more = {}) {
  const quantity = { of, unit: of === 'gaps' ? 's' : '', slot };
  return { name: NAME, family, quantity, params: familyOf(family).starter(quantity, null), ...more };
}

function write(format, from, options) {
  const notes = [];
  const pieces = [
    ...WRITERS.find(({ id }) => id === format).write(from, {
      seed: 3,
      note: (note) => notes.push(note),
      ...options,
    }),
  ];
  return { pieces, notes: notes.join(' '), text: typeof pieces[0] === 'string' ? pieces.join('') : '' };
}

const SOURCES = {
  'MMPP counts': ['mmpp', 'count', 1],
  'TES counts': ['tes', 'count', 0.5],
  'TES gaps': ['tes', 'gaps', null],
};

describe.each(Object.entries(SOURCES))('%s', (_, source) => {
  test.each([
    ['csv', 1e-9, 'size'],
    ['pcap', 1e-9, 'size'],
    ['ns3', 1e-3, 'size'],
    ['aiperf', 1e-3, 'inputTokens'],
    ['vllm', 1e-6, 'inputTokens'],
    ['guidellm', 1e-6, 'inputTokens'],
  ])('%s comes back with the same times and sizes', async (format, resolution, constant) => {
    const from = model(...source, { columns: constant === 'size' ? BYTES : TOKENS });
    const options = { count: 900, seed: 3 };
    const sent = Array.from(
      arrivalsOf(from, { unit: null, size: optionalSize(from, constant, options) }, options),
      (arrival) => ({ ...arrival }),
    );
    const { trace } = await read(write(format, from, options).pieces);
    expectWithin(
      trace.times,
      sent.map(({ time }) => time - sent[0].time),
      1.001 * resolution,
    );
    expect([...trace.sizes]).toEqual(sent.map(({ size }) => size));
    if (constant !== 'size') expect(Math.min(...trace.columns[0].values)).toBeGreaterThanOrEqual(2000);
  });

  test('scaling reaches the asked rate', () => {
    const counts = range(32).map(
      (seed) => write('csv', model(...source), { seed, duration: 200, rate: 7 }).text.split('\n').length - 2,
    );
    expectMean(counts, 1400, 'arrivals');
  });

  test('the k6 script starts every arrival at its own time', () => {
    const options = { count: 700, seed: 3 };
    const times = Array.from(
      arrivalsOf(model(...source), { unit: null, size: null }, options),
      ({ time }) => time,
    );
    const { sent, failed } = runK6(write('k6', model(...source), options).text, {
      URL: 'http://target.invalid/a',
    });
    expect([failed, ...new Set(sent.map(({ method, url }) => [method, url].join(' ')))]).toEqual([
      [],
      'GET http://target.invalid/a',
    ]);
    // A second's lead, and times in tenths of a millisecond.
    expectWithin(
      sent.map(({ ms }) => ms),
      times.map((time) => 1000 + 1000 * time),
      0.051,
    );
  });
});

test("counts stay in their slots, and work keeps each slot's total", async () => {
  const counts = model('tes', 'count', 0.5);
  const times = Float64Array.from(
    Array.from(arrivalsOf(counts, { unit: null, draw: null }, { duration: 50, seed: 3 }), ({ time }) => time),
  );
  expect(binArrivals(times, null, 0.5, 50)).toEqual(simulate(counts, 100, 3));

  const marginal = BYTES[0].marginal;
  const video = model('tes', 'values', 0.04);
  video.params = { ...video.params, marginal };
  for (const format of ['csv', 'ns3']) {
    const { trace } = await read(write(format, video, { count: 200 }).pieces);
    expect([trace.slot, trace.values]).toEqual([0.04, simulate(video, 200, 3)]);
  }
  const cut = Array.from(
    arrivalsOf(video, { unit: 'bytes', draw: null, piece: 300 }, { duration: 8, seed: 3 }),
    (arrival) => ({ ...arrival }),
  );
  expect(
    binArrivals(
      Float64Array.from(cut, ({ time }) => time),
      Float64Array.from(cut, ({ size }) => size),
      0.04,
      8,
    ),
  ).toEqual(simulate(video, 200, 3));
});

test('vLLM gets a hash id for every 16 input tokens, and none twice', () => {
  const rows = write('vllm', model('mmpp', 'count', 1), { count: 3, inputTokens: 33, outputTokens: 5 })
    .text.trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(rows.map((row) => row.hash_ids)).toEqual([
    [0, 1, 2],
    [3, 4, 5],
    [6, 7, 8],
  ]);
});

test.each([
  ['aiperf', model('tes', 'count', 1), /input tokens.*constant/],
  ['pcap', model('tes', 'count', 1), /size in bytes.*constant/],
  ['k6', model('tes', 'count', null), /Give a slot/],
  ['k6', model('tes', 'work', 1), /needs arrivals/],
  ['python', model('tes', 'count', 1), /not Markovian/],
])('%s says what it lacks', (format, from, message) =>
  expect(() => write(format, from, { count: 5 })).toThrow(message),
);

test('pcap says what it had to change', async () => {
  expect(write('pcap', model('mmpp', 'count', 1), { count: 3, size: 1518 }).notes).toMatch(
    /Kept 3 frames longer.*at least 1504/,
  );
  expect(write('pcap', model('mmpp', 'count', 1), { count: 3, size: 1514 }).notes).not.toMatch(/longer/);
  expect(write('pcap', model('mmpp', 'count', 1), { count: 4, size: 10 }).notes).toMatch(/Padded 4 packets/);
  const { pieces, notes } = write('pcap', model('mmpp', 'count', 1), { count: 2, size: 100_001 });
  expect([(await read(pieces)).source.total, notes]).toEqual([
    200_002,
    expect.stringMatching(/Split 2 arrivals/),
  ]);
});

const run = (program, args, input) => spawnSync(program, args, { input, encoding: 'utf8' });

test('tshark reads the pcap, with good checksums', ({ skip }) => {
  skip(run('tshark', ['--version']).status !== 0, 'skipped: tshark is not installed');
  const { pieces } = write('pcap', model('mmpp', 'count', 1), { count: 50, size: 300 });
  const fields = ['frame.len', 'ip.checksum.status', 'udp.length'].flatMap((field) => ['-e', field]);
  // Node gives a child a socket for its input, which tshark will not read; `cat` makes it a pipe.
  const { stdout } = run(
    'sh',
    ['-c', 'cat | tshark "$@"', 'sh', '-r', '-', '-o', 'ip.check_checksum:TRUE', '-T', 'fields', ...fields],
    Buffer.concat(pieces),
  );
  expect(stdout).toBe('300\t1\t266\n'.repeat(50));
});

const FAST = model('mmpp', 'count', 1);
FAST.params = {
  ...FAST.params,
  rates: [123456.789, 0.1, 7e6 / 3],
  switching: [
    [0, 0.3, 1 / 3],
    [0.7, 0, 0.01],
    [900.1, 0.2, 0],
  ],
};

test.each(['python', 'matlab', 'r'])(
  '%s has rows that sum to exactly zero, and the name on one comment line',
  (format) => {
    const [title, , ...code] = write(format, FAST, {}).text.split('\n');
    expect(title).toMatch(/^[#%] The Burstlab model "[ -~]*" as a Markovian arrival process\.$/);
    const rows = code
      .filter((line) => line.startsWith(' '))
      .map((line) => line.match(/-?\d[\d.e-]*/g).map(Number));
    expect(range(3).map((i) => total(rows[i].map((entry, j) => entry + rows[i + 3][j])))).toEqual([0, 0, 0]);
    expectWithin(
      range(3).map((i) => rows[i + 3][i] / FAST.params.rates[i]),
      [1, 1, 1],
      1e-14,
    );
  },
);

test('the Python export runs', ({ skip }) => {
  const python = ['python3', '/usr/bin/python3'].find(
    (each) => run(each, ['-c', 'import numpy']).status === 0,
  );
  skip(!python, 'skipped: no Python with numpy is installed');
  expect(
    run(python, ['-'], `${write('python', FAST, {}).text}print(abs((D0 + D1).sum(1)).max())`).stdout,
  ).toBe('0.0\n');
});

test("a user's text stays text in a spreadsheet and in a shell", () => {
  expect(
    write('csv', model('mmpp', 'count', 1, { columns: columns(['=1+1', '', 1]) }), { count: 1 }).text,
  ).toMatch(/^time \(s\),'=1\+1\n/);
  expect(run('sh', ['-c', `printf %s ${shellWord("a'b $(echo no) `c`")}`]).stdout).toBe("a'b $(echo no) `c`");
});
