import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { read } from '../../../../test/files.ts';
import { range, total } from '../../../../test/statistics.ts';

const sizes = range(9000).map((i) => (i * i) % 1499);
const lines = sizes.map((size, i) => `${(i * i) / 1000},${size}\n`);
const CSV = `time,bytes\n${lines.join('')}`;
const RIGHT = { records: 9000, total: total(sizes) };
const zip = (files, level) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, text]) => [name, typeof text === 'string' ? strToU8(text) : text]),
    ),
    { level },
  );

test.each(
  Object.entries({
    gzip: gzipSync(CSV),
    'gzip of several members': Buffer.concat(
      ['time,bytes\n', lines.slice(0, 10).join(''), '', lines.slice(10).join('')].map((part) =>
        gzipSync(part),
      ),
    ),
    zip: zip({ 'a.csv': CSV }),
    'a stored zip with clutter': zip({ 'dir/': '', '__MACOSX/dir/._a.csv': CSV + CSV, 'dir/a.csv': CSV }, 0),
    'gzip in zip': zip({ 'a.gz': gzipSync(CSV) }),
    'zip in gzip': gzipSync(zip({ 'a.csv': CSV })),
  }),
)('%s reads as its content does, in chunks of any size', async (_, bytes) => {
  for (const chunk of [undefined, 101])
    expect((await read(bytes, {}, chunk)).source).toMatchObject({ format: 'text', ...RIGHT });
});

test('of several files the largest is read, unless another is chosen', async () => {
  const bytes = zip({ 'small.txt': '1\n5\n2\n', 'big.csv': CSV });
  const { source, preview } = await read(bytes);
  expect([source.records, preview.parts[0].names]).toEqual([9000, ['small.txt', 'big.csv']]);
  expect((await read(bytes, { entry: 'small.txt' })).source.total).toBe(8);
  await expect(read(bytes, { entry: 'other' })).rejects.toThrow(/no file "other".*small.txt/);
});

test.each([
  ['deep nesting', () => range(4).reduce((inner) => gzipSync(inner), CSV), /more than 3 times over/],
  ['a cut stream', () => gzipSync(CSV).subarray(0, -9), /cut short or damaged/],
  ['an empty zip', () => zip({}), /empty/],
  ['7z', () => Buffer.from('7z\xBC\xAF\0\0', 'latin1'), /7z.*Unpack/],
])('refuses %s', (_, make, message) => expect(read(make())).rejects.toThrow(message));
