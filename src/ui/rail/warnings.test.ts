/** The notes come from real readings, so that a change of their wording cannot hide one. */
import { expect, test } from 'vitest';
import { range } from '../../../test/statistics.ts';
import { readTrace } from '../../index.ts';
import { warns } from './warnings.ts';

const rows = (from, cell = (i) => 100 + (i % 7)) =>
  range(40).map((i) => `${1_700_000_000 + 60 * (from + i)},${cell(i)}`);
const table = (...lines) => ['timestamp,requests', ...lines.flat()].join('\n');
const warningsOf = async (content) => (await readTrace(content)).source.notes.filter(warns);

/** Two packets of 4 bytes, and the start of a third. */
const packet = (second) => [second, 0, 4, 4, 0];
const cutCapture = new Uint8Array(
  Uint32Array.of(0xa1b2c3d4, 0x40002, 0, 0, 65535, 1, ...packet(1), ...packet(2), 3, 0).buffer,
);

test.each([
  ['a cut capture', cutCapture, /cut short after packet 2/],
  ['a row of totals', table(rows(0), 'Total,4115'), /Skipped 1 row of totals/],
  ['arrivals with no size', 'time (s),bytes\n0.1,40\n0.5,\n2.2,90\n2.3,70', /adds no work/],
  ['unknown slots', table(rows(0), rows(50)), /10 missing slots for unknown/],
  ['an empty file among others', [table(rows(0)), '', table(rows(40))], /is empty/],
  ['a skipped row in one file of two', [table(rows(0)), table(rows(40), 'Total,4115')], /"file 2": Skipped/],
])('%s stays on show', async (_, content, note) => {
  expect(await warningsOf(content)).toContainEqual(expect.stringMatching(note));
});

test('comments, blank lines and repeated headers fold away', async () => {
  expect(await warningsOf(table(rows(0), '# restarted', '', 'timestamp,requests', rows(40)))).toEqual([]);
});
