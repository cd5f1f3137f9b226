import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseDecimal, Parsed } from './decimal.ts';

function parse(text) {
  const parsed = new Parsed();
  return parseDecimal(Buffer.from(text), 0, text.length, 46, parsed) ? parsed.value : null;
}

it('rounds as Number does', () => {
  const digits = fc.bigInt(0n, 10n ** 20n).chain((n) => fc.nat(20).map((cut) => String(n).slice(cut) || '0'));
  const written = fc
    .tuple(fc.constantFrom('', '-', '+'), digits, digits, fc.option(fc.integer({ min: -30, max: 30 })))
    .map(([sign, whole, part, power]) => `${sign}${whole}.${part}${power === null ? '' : `e${power}`}`);
  const printed = fc.double({ noNaN: true, noDefaultInfinity: true }).map(String);
  const sevenths = fc.integer().map((n) => String(n / 7e4));
  fc.assert(
    fc.property(fc.oneof(written, printed, sevenths, digits), (text) => Object.is(parse(text), Number(text))),
    { seed: 1, numRuns: 50_000 },
  );
});

it.each(['9007199254740993', '9007199254740993.0', '9007199254740993.0000001', '4503599627370497.5'])(
  'rounds %s, at or near a tie',
  (text) => expect(parse(text)).toBe(Number(text)),
);

it.each(['', '-', '.', 'e5', '1e', '1e+', '1.2.3', '0x10', '1 2'])('refuses %j', (text) => {
  expect(parse(text)).toBeNull();
});
