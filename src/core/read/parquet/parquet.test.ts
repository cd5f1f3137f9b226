import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { read } from '../../../../test/files.ts';
import { PACKED, parquet, ROWS, sizes, TIMES } from '../../../../test/parquet-files.ts';
import { expectWithin, total } from '../../../../test/statistics.ts';

test.each(Object.entries(TIMES))(
  'reads %s to their last digit, over several row groups',
  async (_, times) => {
    const { trace, source } = await read(parquet(times));
    expectWithin(
      trace.times,
      ROWS.map((i) => i * i * times.tick),
      times.tick / 1000,
    );
    expect([source.format, ...trace.sizes]).toEqual(['parquet', ...sizes]);
  },
);

test('reads each compression, and a file inside gzip', async () => {
  for (const bytes of [...PACKED, gzipSync(PACKED[1])])
    expect((await read(bytes)).source.total).toBe(total(sizes));
});

test('reads pages of several gzip members', async () => {
  const GZIP = (page) => Buffer.concat([gzipSync(page.subarray(0, 5)), gzipSync(page.subarray(5))]);
  const bytes = parquet(TIMES['time stamps'], { codec: 'GZIP', compressors: { GZIP } });
  expect([...(await read(bytes)).trace.sizes]).toEqual(sizes);
});

const written = (elements, columns) =>
  new Uint8Array(
    parquetWriteBuffer({
      schema: [{ name: 'root', num_children: Object.keys(columns).length }, ...elements],
      columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
    }),
  );

test.each([
  [{ type: 'INT32', converted_type: 'TIME_MILLIS' }, Number, 1e-3],
  [{ type: 'INT64', converted_type: 'TIME_MICROS' }, BigInt, 1e-6],
  [{ type: 'INT64', logical_type: { type: 'TIME', isAdjustedToUTC: true, unit: 'NANOS' } }, BigInt, 1e-9],
])('a time of day keeps its unit (%#)', async (type, cell, tick) => {
  const time = ROWS.map((i) => cell(36_000_000 + i * i));
  const { source } = await read(written([{ name: 'time', repetition_type: 'REQUIRED', ...type }], { time }));
  expect(source.duration / tick).toBeCloseTo(49 ** 2, 6);
  expect(source.doubts).toEqual([]);
});

test('reads the leaves of a struct, and names the lists that it leaves out', async () => {
  const optional = (name, more) => ({ name, repetition_type: 'OPTIONAL', ...more });
  const bytes = written(
    [
      optional('time', { type: 'DOUBLE' }),
      optional('response', { num_children: 2 }),
      optional('host', { type: 'BYTE_ARRAY', converted_type: 'UTF8' }),
      optional('bytes', { type: 'INT32' }),
      optional('tags', { num_children: 1, converted_type: 'LIST' }),
      { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
      optional('element', { type: 'INT32' }),
    ],
    {
      time: ROWS.map((i) => 1_700_000_000 + i * i),
      response: ROWS.map((i) => (i === 3 ? null : { host: 'a', bytes: i === 7 ? null : sizes[i] })),
      tags: ROWS.map((i) => [i, i]),
    },
  );
  const { trace, source } = await read(bytes);
  expect([trace.sizeName, ...trace.sizes]).toEqual(['response.bytes', ...sizes.with(3, NaN).with(7, NaN)]);
  expect(source.notes.join(' ')).toMatch(/left out: "tags"/);
});

test('counts nulls and filters rows', async () => {
  const holed = parquet(TIMES['time stamps'], {}, sizes.with(30, null));
  expect((await read(holed)).source.notes.join(' ')).toMatch(/Found 1 row.*first at row 31/);
  expect((await read(PACKED[0], { where: { column: 'host', equals: 'b' } })).source.records).toBe(10);
});
