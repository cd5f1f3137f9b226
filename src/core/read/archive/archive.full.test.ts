import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { read, survivesDamage } from '../../../../test/files.ts';
import { range, total } from '../../../../test/statistics.ts';

const sizes = range(300).map((i) => (i * i) % 1499);

test('a damaged archive gives an error or the right trace, never another', () => {
  const short = sizes.map((size, i) => `${(i * i) / 1000},${size}\n`).join('');
  return survivesDamage([gzipSync(short), zipSync({ 'a.csv': strToU8(short) })], 400, ({ source }) => {
    // With its first bytes gone it is no archive, and whatever text it then passes for is short.
    if (source.notes.some((note) => /zip/.test(note))) expect(source.total).toBe(total(sizes));
  });
});

test('refuses a bomb', () => {
  const member = gzipSync(`1\n2\n${`#${' '.repeat(998)}\n`.repeat(5000)}`);
  return expect(read(Buffer.concat(Array(40).fill(member)))).rejects.toThrow(/more than 200 times/);
});
