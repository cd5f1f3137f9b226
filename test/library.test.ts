import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as library from '../src/index.ts';
import { burstyCounts, lines, workspace } from './built-cli.ts';

const { calc, families, fit, generate, generateStream, InputError, link, measure } = library;
const { parseModel, queue, readTrace, size, stringifyModel } = library;
const counts = burstyCounts(2000);
const model = fit(counts, { family: 'tes' });

test('exports what it promises and no more', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'InputError calc families fit generate generateStream link measure parseModel plan queue readTrace size stringifyModel',
  );
  expect(families).toContainEqual({
    id: 'tes',
    label: 'TES',
    summary: expect.any(String),
    group: 'Fitted histogram',
    fitters: ['autocorrelation', 'marginal'],
  });
});

test('reads a string, bytes and a Blob alike', async () => {
  const text = lines(counts);
  const trace = await readTrace(text);
  expect([...trace.values]).toEqual(counts);
  expect(await readTrace(new Blob([text]))).toEqual(trace);
  expect(await readTrace(Buffer.from(`padding${text}`).subarray(7))).toEqual(trace);
});

test('takes the chosen quantity, which then travels with the model', async () => {
  const packets = await readTrace('time,bytes\n0,10\n0.5,20\n1.25,40\n2.125,1\n', { of: 'work', slot: 1 });
  expect(packets).toMatchObject({
    values: Float64Array.of(30, 40),
    quantity: { of: 'work', unit: 'bytes', slot: 1 },
  });
  const calls = await readTrace(lines(counts), { slot: 60, unit: 'calls' });
  expect(fit(calls, { family: 'mmpp', name: 'Calls' })).toMatchObject({
    name: 'Calls',
    quantity: calls.quantity,
  });
});

test('measures a plain array as it measures a trace', async () => {
  expect(measure([1, 2, 3, 4]).series).toMatchObject({ count: 4, mean: 2.5 });
  expect(measure(Int32Array.from(counts))).toEqual(measure(await readTrace(lines(counts))));
  expect(measure([])).toMatchObject({ series: { count: 0, mean: null }, acf: null });
});

test('leaves the data as it was', () => {
  const values = Float64Array.from(counts.slice(0, 200));
  measure(values);
  fit(values, { family: 'auto' });
  expect([...values]).toEqual(counts.slice(0, 200));
});

test('a model survives its text', () => expect(parseModel(stringifyModel(model))).toEqual(model));

const { burstlab, path, write } = workspace();

test('agrees with the command line', async () => {
  const file = burstlab('fit', write('trace.txt', lines(counts)), '--model', 'tes', '-o', '-').stdout;
  expect(stringifyModel(model)).toBe(file);
  write('model.json', file);
  expect(lines(generate(model, { count: 20_000, seed: 3 }))).toBe(
    burstlab('generate', 'model.json', '--count', 20_000, '--seed', 3).stdout,
  );
  expect(`${await link(model)}\n`).toBe(burstlab('link', 'model.json').stdout);
});

test('sizes and queues a plain array, as worked by hand', () => {
  // With a buffer of 1, the slot of 5 loses 4 - c, and 8 units arrive in all.
  expect(size([1, 5, 2], { buffer: 1, loss: 0.125 }).capacity).toBeCloseTo(3, 6);
  expect(queue([1, 5, 2], { capacity: 3, buffer: 1 }).figures.loss.value).toBeCloseTo(0.125, 12);
});

test('finds the input that a calculator was not given', () => {
  expect(calc('erlang-b', { load: 7, blocking: 0.01 }).servers).toBe(14);
  expect(calc('erlang-c', { servers: 144, load: 143 })).toMatchObject({
    waitProbability: expect.closeTo(0.9012833014, 9),
    meanWait: null,
  });
});

test('makes the staffing table of the command', async () => {
  const trace = await readTrace(lines(counts.slice(0, 50)), { slot: 300 });
  const line = 'calc staffing --slot 5min --holding 3min --service-level 80% --within 20s --json --trace';
  const { stdout } = burstlab(...line.split(' '), write('calls.txt', lines(counts.slice(0, 50))));
  expect(calc('staffing', { trace, holding: 180, serviceLevel: 0.8, within: 20 })).toEqual(
    JSON.parse(stdout),
  );
});

test.each(['values', 'k6', 'pcap'])('streams the bytes that the command writes as %s', async (format) => {
  const notes = [];
  const options = { format, count: 30_000, slot: 1, size: 100, onNote: (note) => notes.push(note) };
  const bytes = Buffer.from(await new Response(generateStream(model, options)).arrayBuffer());
  write('streamed.json', stringifyModel(model));
  const { stderr } = burstlab(
    ...`generate streamed.json --count 3e4 --slot 1 --size 100 -o out --format ${format}`.split(' '),
  );
  expect(bytes.equals(readFileSync(path('out')))).toBe(true);
  expect(notes).toHaveLength(stderr.match(/^note:/gm)?.length ?? 0);
});

test('a stream is made only as it is read', async () => {
  const reader = generateStream(model, { count: 1e15 }).getReader();
  const { value } = await reader.read();
  await reader.cancel();
  expect(new TextDecoder().decode(value).startsWith(lines(generate(model, { count: 100 })))).toBe(true);
});

describe('refuses with an InputError', () => {
  test.each([
    ['data of another type', () => readTrace(7), /a Blob, a Uint8Array or a string/],
    ['an empty file', () => readTrace(''), /empty/],
    ['a misspelt option', () => readTrace('1\n2', { timeunit: 's' }), /timeunit/],
    ['a slot of zero', () => readTrace('1\n2', { slot: 0 }), /slot/],
    ['text for numbers', () => measure('123'), /array of numbers/],
    ['a trace not awaited', () => measure(readTrace('1\n2')), /Await/],
    ['NaN', () => measure([1, NaN]), /index 1 .* NaN/],
    ['a number in a string', () => measure([1, '2']), /index 1 .*string/],
    ['a wrong quantity', () => measure({ values: [1], quantity: { of: 'cats' } }), /quantity/],
    ['negative lags', () => measure(counts, { lags: -1 }), /lags/],
    ['no options', () => fit(counts), /options/],
    ['an unknown family', () => fit(counts, { family: 'nope' }), /family.*"tes"/],
    [
      'a constant series',
      () =>
        fit(
          counts.map(() => 1),
          { family: 'auto' },
        ),
      /constant/,
    ],
    ['a short series', () => fit([1, 2], { family: 'tes' }), /too short/],
    ['a fractional count', () => generate(model, { count: 1.5 }), /count/],
    ['a negative seed', () => generate(model, { count: 1, seed: -1 }), /seed/],
    ['wrong parameters', () => generate({ ...model, params: {} }, { count: 1 }), /params/],
    ['no model', () => stringifyModel(null), /model is not valid/],
    ['bytes for text', () => parseModel(new Uint8Array(1)), /must be a string/],
    ['cut JSON', () => parseModel('{'), /not valid JSON/],
    ['no loss target', () => size(counts, { buffer: 1 }), /loss/],
    ['neither buffer nor delay', () => size(counts, { loss: 0.1 }), /either `buffer` or `delay`/],
    ["another experiment's setting", () => queue(counts, { ports: 4 }), /does not use `ports`/],
    ['an unknown calculator', () => calc('erlang-d', {}), /erlang-b/],
    ['a missing input', () => calc('erlang-b', { load: 2 }), /`servers` is missing/],
    ['an input out of range', () => calc('erlang-b', { load: 2, servers: -1 }), /servers/],
    ['a stream with no end', () => generateStream(model, {}), /`count` is missing/],
    ['a format that needs times', () => generateStream(model, { count: 1, format: 'k6' }), /Give a slot/],
    ['a base that is no address', () => link(model, { base: 'lab' }), /base/],
  ])('%s', async (_, call, message) => {
    const attempt = Promise.resolve().then(call);
    await expect(attempt).rejects.toThrow(InputError);
    await expect(attempt).rejects.toThrow(message);
  });
});

test('readTrace joins an array of files, and calls each by its name or number', async () => {
  expect([...(await readTrace(['7\n2\n9\n', new Blob(['4\n8\n1\n'])])).values]).toEqual([7, 2, 9, 4, 8, 1]);
  await expect(readTrace(['calls\n7\n2\n', new File(['bytes\n4\n8\n'], 'b.csv')])).rejects.toThrow(
    /"file 1" and "b.csv"/,
  );
  await expect(readTrace([])).rejects.toThrow('No file was given.');
});
