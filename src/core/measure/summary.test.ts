import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GAPS, oddTarget, runs, VALUES } from '../../../test/odd-data.ts';
import { range } from '../../../test/statistics.ts';
import { decodeLink, encodeLink, summaryForLink } from '../document/link.ts';
import { EMPTY_DOCUMENT, summarySchema } from '../document/schema.ts';
import { envelope, modelTarget, summarise } from './summary.ts';

test('the summary of any data is valid and survives a link', async () => {
  const property = fc.asyncProperty(oddTarget, async (target) => {
    const summary = summarise(target);
    expect(summarySchema.safeParse(summary).error).toBeUndefined();
    const document = { ...EMPTY_DOCUMENT, summary: summaryForLink(summary, 50) };
    // JSON writes -0 as 0.
    expect(await decodeLink(await encodeLink(document))).toEqual(JSON.parse(JSON.stringify(document)));
  });
  await fc.assert(property, runs(100));
});

test.each([
  [range(19), VALUES, /too short: it gives 19 values.*at least 20/],
  [range(30).fill(7), VALUES, /constant: every value .* is 7/],
  [range(30).map((i) => 0.1 * (i + 1) - 0.1 * i), GAPS, /constant/],
  [range(30).map((i) => i * 1e200), VALUES, /too extreme/],
  [range(30).map((i) => i * 1e-200), VALUES, /too extreme/],
])('says why no model can be fitted %#', (values, quantity, message) => {
  expect(() => modelTarget({ values: Float64Array.from(values), quantity, notes: [] })).toThrow(message);
});

test('the envelope covers every value', () => {
  expect(envelope(Float64Array.of(1, 3, 2, 9, 4), 2)).toEqual({ low: [1, 2], mean: [2, 5], high: [3, 9] });
});
