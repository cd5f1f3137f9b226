import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { RowSplitter } from './row-splitter.ts';

function split(text, separator, chunkBytes) {
  const bytes = Buffer.from(text);
  const splitter = new RowSplitter({ separator, quote: '"', oneLine: false });
  const rows = [];
  const drain = () => {
    while (splitter.next()) rows.push(Array.from({ length: splitter.count }, (_, i) => splitter.text(i)));
  };
  for (let start = 0; start < bytes.length; start += chunkBytes) {
    splitter.push(bytes.subarray(start, start + chunkBytes));
    drain();
  }
  splitter.end();
  drain();
  return rows;
}

it('splits as papaparse does, in chunks of any size', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', '1', 'é', '→', ',', ';', '"', ' ', '\n', '\r') });
  fc.assert(
    fc.property(
      fc.array(fc.array(cell, { minLength: 2, maxLength: 5 }), { minLength: 1 }),
      fc.constantFrom(',', ';', '\t', '|'),
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.boolean(),
      fc.integer({ min: 1, max: 40 }),
      (rows, delimiter, newline, quotes, chunkBytes) => {
        const text = Papa.unparse(rows, { delimiter, newline, quotes });
        expect(split(text, delimiter, chunkBytes)).toEqual(Papa.parse(text, { delimiter, newline }).data);
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});
