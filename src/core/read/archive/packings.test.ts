import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { packTar } from 'modern-tar';
import { describe, expect, test } from 'vitest';
import { read } from '../../../../test/files.ts';
import { PACKED_SIZES, PACKINGS } from '../../../../test/packed-files.ts';
import { range } from '../../../../test/statistics.ts';

const sizesIn = async (...given) => [...(await read(...given)).trace.sizes];
const tarOf = (files) =>
  packTar(Object.entries(files).map(([name, body]) => ({ header: { name, size: body.length }, body })));

describe.each(Object.entries(PACKINGS))('%s', (name, { first, second, empty, filler, tar }) => {
  const whole = Buffer.concat([first, empty, second]);

  test('several streams are read whole, in chunks of any size', async () => {
    for (const chunk of [undefined, 7]) expect(await sizesIn(whole, {}, chunk)).toEqual(PACKED_SIZES);
  });

  const message = `The ${name} file is cut short or damaged`;

  test('a file that is cut anywhere in a stream is called that', async () => {
    for (const cut of range(second.length - 1))
      await expect(read(Buffer.concat([first, second.subarray(0, cut + 1)]))).rejects.toThrow(message);
  });

  test('a file with a changed byte is called damaged', async () => {
    for (const at of range(30).map((i) => first.length - 45 + i))
      await expect(read(first.with(at, first[at] ^ 4))).rejects.toThrow(message);
  });

  test('a tar inside gives one file, or joins those that are named alike', async () => {
    expect(await sizesIn(tar, { entry: 'logs/day-1.csv.xz' })).toEqual(PACKED_SIZES.slice(0, 20));
    const [{ others }] = (await read(tar)).source.doubts;
    expect(others[0].options).toEqual({ entry: 'logs/day*csv*' });
    expect(await sizesIn(tar, others[0].options)).toEqual(PACKED_SIZES);
  });

  test('refuses a bomb', () =>
    expect(read(Buffer.concat([first, ...Array(25).fill(filler)]))).rejects.toThrow(/more than 200 times/));

  test('counts towards the depth', () =>
    expect(read(gzipSync(gzipSync(gzipSync(first))))).rejects.toThrow(/more than 3 times over/));
});

test('zstd passes over frames with no data, and refuses a window that it would not hold', async () => {
  const { first, second } = PACKINGS.zstd;
  const skippable = Buffer.from('502a4d1802000000abcd', 'hex');
  expect(await sizesIn(Buffer.concat([skippable, first, skippable, second]))).toEqual(PACKED_SIZES);
  await expect(read(Buffer.from('28b52ffd00a0010000', 'hex'))).rejects.toThrow(/window of more than 128 MiB/);
});

describe('tar', () => {
  const { first, second } = PACKINGS.bzip2;
  const files = { './a': first, [`${'long/'.repeat(60)}b`]: Buffer.concat([first, second]), '._a': second };

  test('the largest file is read, and inside a zip another can be chosen', async () => {
    const tar = await tarOf(files);
    for (const chunk of [undefined, 101]) expect(await sizesIn(tar, {}, chunk)).toEqual(PACKED_SIZES);
    expect(await sizesIn(zipSync({ 'logs.tar': tar }), { entry: 'a' })).toHaveLength(20);
    await expect(read(tar, { entry: 'c*' })).rejects.toThrow(/no file "c\*".*1 "a"/);
  });

  test('a cut file is called that, and the fault is laid on the layer that has it', async () => {
    const tar = await tarOf(files);
    for (const cut of [600, 1100, tar.length - 1100])
      await expect(read(tar.subarray(0, cut))).rejects.toThrow('The tar file is cut short or damaged');
    await expect(read(gzipSync(tar).subarray(0, -9))).rejects.toThrow('The gzip file is cut short');
  });
});
