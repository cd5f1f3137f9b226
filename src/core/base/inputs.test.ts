import fc from 'fast-check';
import { expect, test } from 'vitest';
import { QUEUE_INPUTS } from '../queue/settings.ts';
import { formatAmount } from './amounts.ts';
import { InputError } from './input-error.ts';
import { expected, parseInput, schemaOf } from './inputs.ts';

const BYTES = { of: 'work', unit: 'bytes', slot: 0.01 };
const BITS = { ...BYTES, unit: 'bits' };
const CALLS = { of: 'count', unit: '', slot: 300 };
const BARE = { of: 'values', unit: '', slot: null };

test.each([
  ['buffer', '64kB', BYTES, 64_000],
  ['buffer', '64kB', BITS, 512_000],
  ['buffer', '64000', CALLS, 64_000],
  ['capacity', '8Mbit/s', BYTES, 10_000],
  ['capacity', '8 Mbps', BITS, 80_000],
  ['capacity', '120/h', CALLS, 10],
  ['delay', '200ms', BYTES, 0.2],
  ['delay', '0.0333333333333333', BYTES, 0.0333333333333333],
  ['delay', '2', BARE, 2],
  ['loss', '0.1%', BARE, 0.001],
  ['loss', '51%', BARE, undefined],
  ['capacity', '8Mbit', BYTES, undefined],
  ['buffer', '1,500', BYTES, undefined],
  ['buffer', '5 s', BYTES, undefined],
  ['servers', '2.5', BARE, undefined],
  ['service', 'erlang', BARE, 'erlang'],
  ['service', 'toString', BARE, undefined],
])('%s %s in %o is %s', (key, text, quantity, value) => {
  expect(parseInput(QUEUE_INPUTS[key], text, quantity)).toBe(value);
});

test.each([
  ['buffer', '64kB', CALLS, /needs traffic in bytes or bits, and the traffic is arrivals per 5 min/],
  ['delay', '200ms', BARE, /needs the length of a slot/],
  ['capacity', '50/s', BARE, /needs the length of a slot/],
])('%s %s means nothing for %o', (key, text, quantity, message) => {
  expect(() => parseInput(QUEUE_INPUTS[key], text, quantity)).toThrow(InputError);
  expect(() => parseInput(QUEUE_INPUTS[key], text, quantity)).toThrow(message);
});

test('typed text and a passed number are refused alike', () => {
  const amounts = Object.values(QUEUE_INPUTS).filter((input) => 'range' in input);
  const numbers = fc.oneof(fc.integer({ min: -2, max: 300 }), fc.double({ noNaN: true, min: -1, max: 1e6 }));
  const property = fc.property(fc.constantFrom(...amounts), numbers, (input, value) => {
    expect(parseInput(input, String(value)) !== undefined).toBe(schemaOf(input).safeParse(value).success);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('an amount of data, as it is shown, can be typed back', () => {
  const property = fc.property(
    fc.constantFrom('buffer', 'capacity'),
    fc.integer({ min: 1, max: 999 }),
    fc.constantFrom(BYTES, BITS),
    (key, lead, quantity) => {
      const [input, value] = [QUEUE_INPUTS[key], 100 * lead];
      const shown = formatAmount(input.kind, value, { traffic: { quantity, mean: value }, digits: 6 });
      expect(parseInput(input, shown.replaceAll(',', ''), quantity)).toBe(value);
    },
  );
  fc.assert(property, { seed: 2 });
});

test('a refusal states the range, but not the bounds of the arithmetic', () => {
  expect(['loss', 'percentile', 'capacity', 'ports'].map((key) => expected(QUEUE_INPUTS[key]))).toEqual([
    'a share from 0% to 50%',
    'a number from 1 to 99.999',
    'a number above 0',
    'a whole number from 2 to 64',
  ]);
});
