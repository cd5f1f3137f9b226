import { brotliCompressSync, gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { read, survivesDamage } from '../../../../test/files.ts';
import { expectWithin, range, total } from '../../../../test/statistics.ts';

const ROWS = range(50);
const sizes = ROWS.map((i) => (i * 37) % 101);
const TIMES = {
  'time stamps': {
    type: 'TIMESTAMP',
    data: ROWS.map((i) => new Date(1_700_000_000_000 + i * i)),
    tick: 1e-3,
  },
  'epoch nanoseconds': {
    type: 'INT64',
    data: ROWS.map((i) => 1_700_000_000_000_000_001n + BigInt(i * i)),
    tick: 1e-9,
  },
  'dates as text': {
    type: 'STRING',
    data: ROWS.map((i) => `2024-01-31 10:00:00.${String(i * i).padStart(7, '0')}`),
    tick: 1e-7,
  },
};

function parquet({ type, data }, options = {}, bytes = sizes) {
  const columnData = [
    { name: 'host', type: 'STRING', data: ROWS.map((i) => (i % 5 ? 'a' : 'b')) },
    { name: 'timestamp', type, data },
    { name: 'bytes', type: 'INT32', data: bytes },
  ];
  return new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 20, ...options }));
}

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

const CODECS = ['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'BROTLI'];
const PACKED = CODECS.map((codec) =>
  parquet(TIMES['time stamps'], {
    codec,
    compressors: { GZIP: (bytes) => gzipSync(bytes), BROTLI: (bytes) => brotliCompressSync(bytes) },
  }),
);

test('reads each compression, and a file inside gzip', async () => {
  for (const bytes of [...PACKED, gzipSync(PACKED[1])])
    expect((await read(bytes)).source.total).toBe(total(sizes));
});

test('counts nulls and filters rows', async () => {
  const holed = parquet(TIMES['time stamps'], {}, sizes.with(30, null));
  expect((await read(holed)).source.notes.join(' ')).toMatch(/Skipped 1 row.*first at row 31/);
  expect((await read(PACKED[0], { where: { column: 'host', equals: 'b' } })).source.records).toBe(10);
});

test.each(CODECS)('a damaged %s file gives a trace or an InputError', (codec) =>
  survivesDamage([PACKED[CODECS.indexOf(codec)]], 300),
);
