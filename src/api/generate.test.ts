import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { UNIT_SIZES } from '../core/models/engines/mmpp/sizes.ts';
import { exponential, randomStream } from '../core/numeric/random.ts';
import { blobSource } from '../core/read/byte-source.ts';
import { exportStart } from './export-preview.ts';
import { generate } from './generate.ts';
import { likeness } from './likeness.ts';
import { read, sampleIn } from './read.ts';

const textOf = (source, options) => [...generate(source, options).pieces].join('');
const valuesOf = (source, options) => textOf(source, options).trimEnd().split('\n').map(Number);
const rowsOf = (source, options) =>
  textOf(source, { format: 'csv', ...options })
    .trimEnd()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
const timesOf = (source, options) => rowsOf(source, options).map(([time]) => Number(time));
const open = async (text, options = {}) =>
  sampleIn(await read(blobSource(new Blob([text]), 'trace'), { mixes: true, ...options }));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const dispersion = (values) => mean(values.map((value) => value ** 2)) / mean(values) - mean(values);
const between = (times, from, to) => times.filter((time) => time >= from && time < to).length;

function notesOf(source, options) {
  const notes = [];
  textOf(source, { ...options, onNote: (note) => notes.push(note) });
  return notes.join(' ');
}

function countsOf(times, seconds) {
  const counts = Array.from({ length: seconds }, () => 0);
  for (const time of times) counts[Math.floor(time)]++;
  return counts;
}

/** Within four standard errors of the mean of independent estimates. */
function expectNear(estimates, expected) {
  const variance = mean(estimates.map((each) => (each - mean(estimates)) ** 2));
  expect(Math.abs(mean(estimates) - expected)).toBeLessThan(4 * Math.sqrt(variance / (estimates.length - 1)));
}

const SEEDS = Array.from({ length: 12 }, (_, i) => i + 1);
const GAPS = { of: 'gaps', unit: 's', slot: null };
const COUNTS = { of: 'count', unit: '', slot: 1 };
const WORK = { of: 'work', unit: 'bytes', slot: 1 };
/** 2 or 18 arrivals a second, each for 1 s on average. */
const params = {
  rates: [2, 18],
  switching: [
    [0, 1],
    [1, 0],
  ],
  sizes: UNIT_SIZES,
};
const bursty = (quantity) => ({ family: 'mmpp', quantity, params });
const RATE = 10;
/** For counts in t = 1 s, 1 + 2 v / (m r) · (1 - (1 - exp(-r t)) / (r t)), with the rate's variance v = 64 and r = 2. */
const DISPERSION = 1 + ((2 * 64) / (RATE * 2)) * (1 - (1 - Math.exp(-2)) / 2);

/** 5 requests a second for 10 min, but 20 a second from 200 s to 230 s. One lacks its output tokens. */
const LOG = (() => {
  const random = randomStream(1, 'log');
  const lines = ['time (s),input tokens,output tokens'];
  for (let time = 0; time < 600; time += exponential(random) / (time >= 200 && time < 230 ? 20 : 5))
    lines.push(
      [time.toFixed(6), Math.ceil(900 * random()), lines.length === 7 ? '' : Math.ceil(90 * random())].join(),
    );
  return lines.join('\n');
})();
const log = await open(LOG);
const series = { values: Float64Array.of(1, 0, 4, 9, 8, 2), quantity: { ...COUNTS, slot: 10 }, notes: [] };

describe('a trace itself', () => {
  it('is read back from its export with the same times and columns', async () => {
    const back = await open(textOf(log, { format: 'csv' }));
    expect(back.columns).toEqual(log.columns);
    expect(back.columns[1].values[6]).toBeNaN();
    expect(back.times).toEqual(log.times);
    expect(valuesOf(log, {})).toEqual([...log.values]);
  });

  it("keeps each request's tokens in a format for language models", () => {
    const requests = textOf(log, { format: 'guidellm' })
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(requests.map((each) => each.timestamp)).toEqual([...log.times]);
    expect(requests.map((each) => each.input_length)).toEqual([...log.columns[0].values]);
  });

  it("keeps an access log's paths and methods, as text", async () => {
    const line = (second, request) =>
      `192.0.2.1 - - [01/Jul/2024:00:00:0${second} +0000] "${request} HTTP/1.1" 200 5${second}`;
    const access = await open([line(0, 'GET /a,b'), line(1, 'POST /cart'), line(5, 'GET =1+1')].join('\n'));
    const lines = textOf(access, { format: 'csv' }).trimEnd().split('\n').slice(1);
    expect(lines.map((each) => each.replace(/^[^,]*,/, ''))).toEqual([
      '50,"/a,b",GET',
      '51,/cart,POST',
      "55,'=1+1,GET",
    ]);
    expect(exportStart(access, access).format).toBe('k6');
  });

  it('takes a window, and a speed that divides its times', async () => {
    const inside = [...log.times].filter((time) => time >= 100 && time < 160);
    const times = timesOf(await open(LOG, { from: 100, to: 160 }), { speed: 4 });
    expect(times).toEqual(inside.map((time) => expect.closeTo((time - 100) / 4, 8)));
  });

  it('finds the stretch with the most arrivals, and says how', () => {
    const all = [...log.times];
    const counts = all.map((from) => between(all, from, from + 30));
    const first = counts.indexOf(Math.max(...counts));
    const rows = rowsOf(log, { worst: 30 });
    expect(rows.map(([, input]) => Number(input))).toEqual([
      ...log.columns[0].values.subarray(first, first + counts[first]),
    ]);
    expect(notesOf(log, { worst: 30 })).toMatch(
      /the 30 s with the most arrivals\. It starts (199|20\d)\.\d+ s into/,
    );
    expect(notesOf(log, { worst: 3600 })).toContain('all of it is its worst stretch');
  });

  it('grows by copies of its own requests', () => {
    const rows = rowsOf(log, { growth: 3 });
    const own = new Set(rowsOf(log, {}).map((row) => row.slice(1).join()));
    // No more than the error of as many Poisson arrivals in the two copies.
    expect(Math.abs(rows.length - 3 * log.times.length)).toBeLessThan(4 * Math.sqrt(2 * log.times.length));
    expect(rows.filter((row) => !own.has(row.slice(1).join()))).toEqual([]);
  });

  it("gives a copy's prompts blocks of their own", () => {
    const rows = log.times.length;
    const numbers = (length) => new Float64Array(length).map((_, i) => i);
    const blocks = { name: 'hash_ids', values: numbers(rows), ids: numbers(rows), starts: numbers(rows + 1) };
    const ids = rowsOf({ ...log, details: { blocks } }, { growth: 2 }).map((row) => row.at(-1));
    expect(ids.filter((id) => !/^\[\d+\]$/.test(id))).toEqual([]);
    expect(new Set(ids).size).toBe(ids.length);
  });

  it('spreads a series of counts inside its slots, and repeats its doubts', () => {
    const inSlots = (options, slot) =>
      countsOf(
        timesOf(series, options).map((time) => time / slot),
        options.worst ? 2 : 6,
      );
    expect(inSlots({}, 10)).toEqual([...series.values]);
    expect(inSlots({ worst: 20, speed: 5 }, 2)).toEqual([9, 8]);
    expect(notesOf({ ...series, assumed: ['Assumed: a count.'] }, { format: 'csv' })).toMatch(
      /spread at random.*Assumed: a count/,
    );
  });

  it('leaves unknown slots on its clock', () => {
    const holed = { ...series, quantity: WORK, omitted: [{ before: 2, slots: 1, kind: 'unknown' }] };
    expect(rowsOf(holed, {}).map(([, value]) => value)).toEqual(['1', '0', '', '4', '9', '8', '2']);
  });
});

describe('more users of a model', () => {
  const ways = [
    ['counts', (options) => valuesOf(bursty(COUNTS), options)],
    ['arrivals of counts', (options) => countsOf(timesOf(bursty(COUNTS), options), options.duration)],
    ['arrivals of gaps', (options) => countsOf(timesOf(bursty(GAPS), options), options.duration)],
  ];

  it.each(ways.flatMap((way) => [0.5, 2.5].map((growth) => [growth, ...way])))(
    '%s times as many keep the dispersion of %s',
    (growth, _, countsFor) => {
      const paths = SEEDS.map((seed) => countsFor({ duration: 500, growth, seed }));
      expectNear(paths.map(mean), growth * RATE);
      expectNear(paths.map(dispersion), DISPERSION);
    },
  );

  it('is unlike a scale, which raises the dispersion and says so', () => {
    const paths = SEEDS.map((seed) => valuesOf(bursty(COUNTS), { duration: 500, scale: 2, seed }));
    expectNear(paths.map(dispersion), 2 * DISPERSION);
    expect(notesOf(bursty(COUNTS), { count: 1, scale: 2 })).toContain(
      '2 times the rate, and 4 times the variance',
    );
  });

  it.each([...ways, ['work', (options) => valuesOf(bursty(WORK), options)]])(
    'follow a ramp and a spike in %s',
    (_, countsFor) => {
      const paths = SEEDS.map((seed) =>
        countsFor({ duration: 200, ramp: '1:3', spike: '5x@1min+20s', seed }),
      );
      const rates = (from, to) => paths.map((counts) => mean(counts.slice(from, to)));
      // The ramp is at 1 + t / 100.
      expectNear(rates(0, 60), 1.3 * RATE);
      expectNear(rates(60, 80), 5 * 1.7 * RATE);
      expectNear(rates(80, 100), 1.9 * RATE);
      expectNear(rates(150, 200), 2.75 * RATE);
    },
  );

  it('come in the order of time, as gaps too, and not at all in a spike of 0', () => {
    const options = { duration: 60, growth: 7.5, spike: '0x@20s+10s' };
    const times = timesOf(bursty(GAPS), options);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    expect(between(times, 20, 30)).toBe(0);
    expect(valuesOf(bursty(GAPS), options)).toEqual(
      times.map((time, i) => expect.closeTo(time - (times[i - 1] ?? 0), 8)),
    );
  });

  it('are made as they are read', () => {
    const { pieces } = generate(bursty(GAPS), { format: 'csv', duration: 1e9, growth: 3.5, onDemand: true });
    expect(pieces.next().value).toMatch(/^time \(s\)\n0\.\d+\n/);
  });
});

it.each([
  [bursty(GAPS), { count: 5, ramp: '1:3' }, /needs a `duration`/],
  [
    bursty(GAPS),
    { duration: 60, spike: '2x@2min+1s' },
    /starts at 2 min, but the export ends at (1 min|60 s)/,
  ],
  [bursty(GAPS), { duration: 60, growth: 500, spike: '3x@1s+1s' }, /the limit is 1,?000/],
  [bursty(GAPS), { count: 5, speed: 2 }, /`speed` is for a trace/],
  [series, { scale: 2 }, /`scale` is for a model/],
  [series, { worst: 1 }, /at least one of the trace's slots/],
  [{ ...series, quantity: { ...COUNTS, slot: null } }, { speed: 2 }, /Give a `slot`/],
  [series, { format: 'python' }, /needs a model/],
])('options that cannot be met are refused (%#)', (source, options, message) => {
  expect(() => generate(source, options)).toThrow(message);
});

// The hashes are of what release 856ed08 writes.
it.each([
  [GAPS, { scale: 2 }, 'd0d29f4003483717'],
  [COUNTS, { rate: 25 }, '89392c51784af10d'],
  [COUNTS, { format: 'csv', scale: 1.5 }, '0f5fd8f1fad77364'],
  [GAPS, { format: 'csv', size: 9 }, 'edbc6b8ca15db125'],
  [WORK, { format: 'csv' }, 'a0b8ba5a197cdb7a'],
  [COUNTS, { format: 'guidellm', inputTokens: 5, outputTokens: 6 }, '1c860122191b1278'],
  [WORK, { format: 'pcap' }, '4956b0ae4928d22b'],
])('a model exports as it always has (%#)', (quantity, options, hash) => {
  const digest = createHash('sha256');
  for (const piece of generate(bursty(quantity), { count: 300, seed: 3, ...options }).pieces)
    digest.update(piece);
  expect(digest.digest('hex').slice(0, 16)).toBe(hash);
});

describe('the likeness', () => {
  const goal = { service: 0.5, wait: 1, percentile: 99 };
  const rowNamed = ({ rows }, label) => rows.find((row) => row.label === label);

  it('of a whole trace to itself is exact', () => {
    const found = likeness(log, log, { format: exportStart(log, log).format }, goal);
    expect(found.rows.map(({ label }) => label)).toEqual(
      expect.arrayContaining(['Dispersion at 1 s', 'input tokens, median', 'Servers needed']),
    );
    expect(found.rows.map(({ ratio }) => ratio)).toEqual(found.rows.map(() => 1));
    expect(found.verdict).toBe('The export is like the trace in these figures.');
  });

  it("is measured on the export's own records, and names what differs", () => {
    const options = { format: 'csv', duration: 600, seed: 5 };
    const model = { ...bursty(GAPS), unfitted: 'starter' };
    const found = likeness(model, log, options, goal);
    const times = timesOf(model, options);
    expect(rowNamed(found, 'Mean rate').ratio).toBeCloseTo(
      times.length / 600 / (log.times.length / log.times.at(-1)),
      10,
    );
    expect(Number(rowNamed(found, 'Dispersion at 1 s').exported)).toBeCloseTo(
      dispersion(countsOf(times, 600)),
      2,
    );
    expect(found.verdict).toMatch(/more than was asked for: Mean rate \(\d+% too high\)/);
    expect(found.warnings.join()).toContain('has not been fitted');
  });

  it('takes no change that was asked for as a difference', () => {
    const found = likeness(
      log,
      log,
      { format: 'aiperf', speed: 2, inputTokens: 7 },
      { delay: 1, loss: 0.01 },
    );
    expect(rowNamed(found, 'Mean rate')).toMatchObject({ ratio: expect.closeTo(2, 10), asked: 2 });
    expect(rowNamed(found, 'input tokens, median').exported).toBe('7');
    expect(rowNamed(found, 'Capacity needed').ratio).toBeGreaterThan(1.5);
    expect(found.verdict).toContain('but for the changes that were asked for');
  });
});

it('suggests a format from what the trace is', async () => {
  const packets = await open('time (s),bytes\n0,60\n0.013,1500\n0.5,60\n0.52,90');
  expect([log, packets, series].map((trace) => exportStart(trace, trace).format)).toEqual([
    'aiperf',
    'pcap',
    'values',
  ]);
});

it('the likeness names the columns that a format leaves out, and does not compare them', () => {
  const [script, prompts] = ['k6', 'aiperf'].map((format) => likeness(log, log, { format }));
  const onTokens = (found) => found.rows.filter(({ label }) => label.includes('tokens')).length;
  expect(script.warnings.join()).toContain('no place for "input tokens" and "output tokens"');
  expect([onTokens(script), onTokens(prompts), prompts.warnings]).toEqual([0, 4, []]);
});
