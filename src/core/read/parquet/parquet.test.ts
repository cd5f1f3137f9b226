import { gzipSync } from 'node:zlib';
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

test('counts nulls and filters rows', async () => {
  const holed = parquet(TIMES['time stamps'], {}, sizes.with(30, null));
  expect((await read(holed)).source.notes.join(' ')).toMatch(/Found 1 row.*first at row 31/);
  expect((await read(PACKED[0], { where: { column: 'host', equals: 'b' } })).source.records).toBe(10);
});
