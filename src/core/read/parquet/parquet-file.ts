/** The columns of a Parquet file, a row group at a time, with the decoder's failures turned into messages. */
import { gunzipSync } from 'fflate';
import { decompress } from 'fzstd';
import {
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type Compressors,
  type SchemaElement,
} from 'hyparquet';
import { decompressBrotli } from 'hyparquet-compressors/src/brotli.js';
import { decompressLz4, decompressLz4Raw } from 'hyparquet-compressors/src/lz4.js';
import { countOf, quote } from '../../format.ts';
import { InputError } from '../../input-error.ts';
import type { Input } from '../input.ts';
import { MOST_BUFFERED_BYTES, MOST_GROUP_ROWS } from '../limits.ts';
import { randomAccess } from '../random-access.ts';

/** A time stamp as the decoder is told to give it: nanoseconds since 1970. Other 64-bit integers are bigints too. */
export type Cell = number | bigint | string | boolean | null | undefined;

export interface ParquetFile {
  /** The columns that hold one plain value a row. */
  elements: SchemaElement[];
  groups: { start: number; end: number }[];
  /** With `rows`, it may stop after that many. */
  read: (name: string, group: number, rows?: number) => Promise<ArrayLike<Cell>>;
}

const compressors: Compressors = {
  GZIP: (input, length) => gunzipSync(input, { out: new Uint8Array(length) }),
  ZSTD: (input, length) => decompress(input, new Uint8Array(length)),
  BROTLI: decompressBrotli,
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

const parsers = {
  timestampFromMilliseconds: (ticks: bigint) => ticks * 1_000_000n,
  timestampFromMicroseconds: (ticks: bigint) => ticks * 1000n,
  timestampFromNanoseconds: (ticks: bigint) => ticks,
  dateFromDays: (days: number) => BigInt(days) * 86_400_000_000_000n,
};

async function decoding<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError || error instanceof DOMException) throw error;
    throw new InputError(
      `The Parquet file is cut short or damaged: ${quote(error instanceof Error ? error.message : '')}.`,
    );
  }
}

export async function openParquetFile(input: Input): Promise<ParquetFile> {
  const { size, slice } = await randomAccess(input);
  const file = {
    byteLength: size,
    async slice(start: number, end = size) {
      if (!(start >= 0 && start <= end && end <= size)) throw new Error('an offset lies outside the file');
      return new Uint8Array(await slice(start, end)).buffer;
    },
  };
  return decoding(async () => {
    const metadata = await parquetMetadataAsync(file, { parsers });
    const elements = parquetSchema(metadata)
      .children.filter(
        ({ children, element }) => children.length === 0 && element.repetition_type !== 'REPEATED',
      )
      .map(({ element }) => element);
    let rows = 0;
    const groups = metadata.row_groups.map(({ num_rows: count }) => {
      if (!(count >= 0 && count <= MOST_GROUP_ROWS)) {
        throw new InputError(
          `A row group has ${countOf(Number(count), 'row')}; the limit is ${countOf(MOST_GROUP_ROWS, 'row')}. Write smaller row groups.`,
        );
      }
      return { start: rows, end: (rows += Number(count)) };
    });
    const read = (name: string, group: number, most = Infinity) =>
      decoding(async () => {
        const { start } = groups[group];
        const end = Math.min(groups[group].end, start + most);
        const chunk = metadata.row_groups[group].columns.find(
          ({ meta_data: about }) => about?.path_in_schema[0] === name,
        );
        if (Number(chunk?.meta_data?.total_uncompressed_size) > MOST_BUFFERED_BYTES) {
          throw new InputError(
            `Column ${quote(name)} takes more than ${MOST_BUFFERED_BYTES / 1e6} MB in one row group, which is the limit.`,
          );
        }
        const parts: ArrayLike<Cell>[] = [];
        const onChunk = ({ columnData }: { columnData: ArrayLike<Cell> }) => parts.push(columnData);
        await parquetRead({
          file,
          metadata,
          compressors,
          parsers,
          columns: [name],
          rowStart: start,
          rowEnd: end,
          onChunk,
        });
        const cells = parts.length === 1 ? parts[0] : parts.flatMap((part) => Array.from(part));
        if (cells.length < end - start || cells.length > groups[group].end - start)
          throw new Error('a column has the wrong number of rows');
        return cells;
      });
    return { elements, groups, read };
  });
}
