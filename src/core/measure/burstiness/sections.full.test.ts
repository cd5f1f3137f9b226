import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VALUES } from '../../../../test/odd-data.ts';
import { range } from '../../../../test/statistics.ts';
import { measureSample } from '../report.ts';
import { measureSections } from './sections.ts';
import { HOLDING_LAWS } from './settings.ts';
import { GAPS, measured, traceForms } from './traffic-forms.ts';

const COUNTS = { of: 'count', unit: '', slot: 1 };

function strayNumbers(value, path = '') {
  if (typeof value === 'number') return Number.isFinite(value) ? [] : [path];
  if (typeof value === 'string') return /NaN|Infinity|undefined|–/.test(value) ? [`${path}: ${value}`] : [];
  return value ? Object.entries(value).flatMap(([key, inner]) => strayNumbers(inner, `${path}.${key}`)) : [];
}

test('any data gives finite figures, or a reason', () => {
  const value = fc.oneof(
    fc.constant(0),
    fc.nat(1),
    fc.nat(1e6),
    fc.integer({ min: 0, max: 1e4 }).map((x) => x / 7),
  );
  const pattern = fc.array(value, { minLength: 1, maxLength: 40 });
  const shape = fc.constantFrom(
    (x) => x,
    (x, t) => (t === 5 ? x + 1 : 0),
    (x, t) => x + t,
    (x, t) => x + Math.sin(t * t) + 1,
    (x) => x - 3,
  );
  const property = fc.property(
    pattern,
    fc.constantFrom(1, 2, 3, 25, 70, 700),
    shape,
    fc.constantFrom(VALUES, COUNTS, GAPS),
    fc.constantFrom(...HOLDING_LAWS),
    fc.constantFrom('length', 'cells'),
    (cycle, count, bend, quantity, holding, rule) => {
      const values = Float64Array.from(range(count), (t) => bend(cycle[t % cycle.length], t));
      fc.pre(quantity !== GAPS || values.every((gap) => gap >= 0));
      const options = { lags: 10, holding, rule, simulate: true };
      expect(strayNumbers(measureSections(traceForms(measured(values, quantity)), options))).toEqual([]);
      expect(strayNumbers(measureSample({ values, quantity, notes: [] }, options))).toEqual([]);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 400 });
});
