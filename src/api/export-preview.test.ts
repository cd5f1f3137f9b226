import { expect, test } from 'vitest';
import { UNIT_SIZES } from '../core/models/engines/mmpp/sizes.ts';
import { previewExport } from './export-preview.ts';
import { generate } from './generate.ts';

/** Silent for 99 s at a time, then 50 a second for 1 s: a mean of 0.5 a second. */
const params = {
  rates: [0, 50],
  switching: [
    [0, 1 / 99],
    [1, 0],
  ],
  sizes: UNIT_SIZES,
};
const counts = { family: 'mmpp', quantity: { of: 'count', unit: '', slot: 0.5 }, params };
const gaps = { ...counts, quantity: { of: 'gaps', unit: 's', slot: null } };
const linesOf = (model, options) => [...generate(model, options).pieces].join('').trimEnd().split('\n');

test('a quiet start gives way to busy lines, which are those of the file', () => {
  const lines = linesOf(counts, { count: 3600 });
  expect(lines.slice(0, 6).join('')).toBe('000000');
  const { caption, text } = previewExport(counts, { count: 3600 }).excerpt;
  const first = Number(caption.replace(/\D/g, ''));
  expect(text.split('\n')).toEqual(lines.slice(first - 1, first + 5));
  expect(text.split('\n').filter((line) => line !== '0').length).toBeGreaterThan(3);
});

test.each([
  [counts, { count: 3600 }, /lasts about 30 min, .* 0\.5 arrivals\/s/],
  [counts, { count: 72_000, scale: 4 }, /lasts about 10 h, .* 2 arrivals\/s/],
  [gaps, { duration: 600, rate: 20, format: 'csv' }, /lasts 10 min, .* 20 arrivals\/s/],
])('the length and the rate follow the options (%#)', (model, options, outline) => {
  expect(previewExport(model, options).outline).toMatch(outline);
});

test("a file of arrivals lasts as long as its last one's time", () => {
  const options = { count: 1000, format: 'csv' };
  const [, minutes] = /about ([\d.]+) min/.exec(previewExport(gaps, options).outline);
  expect(minutes / (Number.parseFloat(linesOf(gaps, options).at(-1)) / 60)).toBeCloseTo(1, 2);
});

test('matrices have no length', () => {
  expect(previewExport(counts, { count: 10, format: 'python' }).outline).toBeNull();
});
