import { describe, expect, test } from 'vitest';
import * as library from '../src/index.ts';
import { burstyCounts, lines, workspace } from './built-cli.ts';

const { families, fit, generate, InputError, link, measure, parseModel, readTrace, stringifyModel } = library;
const counts = burstyCounts(2000);
const model = fit(counts, { family: 'tes' });

test('exports what it promises and no more', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'InputError calc families fit generate generateStream link measure parseModel queue readTrace size stringifyModel',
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

const { burstlab, write } = workspace();

test('agrees with the command line', async () => {
  const file = burstlab('fit', write('trace.txt', lines(counts)), '--model', 'tes', '-o', '-').stdout;
  expect(stringifyModel(model)).toBe(file);
  write('model.json', file);
  expect(lines(generate(model, { count: 20_000, seed: 3 }))).toBe(
    burstlab('generate', 'model.json', '--count', 20_000, '--seed', 3).stdout,
  );
  expect(`${await link(model)}\n`).toBe(burstlab('link', 'model.json').stdout);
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
    ['a base that is no address', () => link(model, { base: 'lab' }), /base/],
  ])('%s', async (_, call, message) => {
    const attempt = Promise.resolve().then(call);
    await expect(attempt).rejects.toThrow(InputError);
    await expect(attempt).rejects.toThrow(message);
  });
});
