import { expect, test } from 'vitest';
import { GAPS } from '../../../test/odd-data.ts';
import { simulate } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { csvLine } from './csv.ts';
import { values } from './values.ts';

test.each([0, 1, 16_384, 16_385])("%d plain values are the seed's path at full precision", (count) => {
  const model = { family: 'mmpp', quantity: GAPS, params: familyOf('mmpp').starter(GAPS, null) };
  const expected = Array.from(simulate(model, count, 5), (value) => `${value}\n`);
  expect([...values.write(model, { count, seed: 5 })].join('')).toBe(expected.join(''));
});

test('CSV quotes separators and disarms formulas, but leaves numbers alone', () => {
  expect(csvLine([-1.5, 'a,b', 'say "x"', '=1+1', 'plain'])).toBe(`-1.5,"a,b","say ""x""",'=1+1,plain\n`);
});
