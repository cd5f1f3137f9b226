/** Small Parquet files, with each kind of time column and each compression. */
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { range } from './statistics.ts';

export const ROWS = range(50);
export const sizes = ROWS.map((i) => (i * 37) % 101);
export const TIMES = {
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

export function parquet({ type, data }, options = {}, bytes = sizes) {
  const columnData = [
    { name: 'host', type: 'STRING', data: ROWS.map((i) => (i % 5 ? 'a' : 'b')) },
    { name: 'timestamp', type, data },
    { name: 'bytes', type: 'INT32', data: bytes },
  ];
  return new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 20, ...options }));
}

export const CODECS = ['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'BROTLI'];
export const PACKED = CODECS.map((codec) =>
  parquet(TIMES['time stamps'], {
    codec,
    compressors: { GZIP: (bytes) => gzipSync(bytes), BROTLI: (bytes) => brotliCompressSync(bytes) },
  }),
);
