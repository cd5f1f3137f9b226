/**
 * The pages of one flat column. The library decodes the values, but its own page loop and run-length decoder
 * trust every count in the file, and a damaged one makes them spin or run out of memory. These two check.
 */
import { Gunzip } from 'fflate';
import { decompress } from 'fzstd';
import type { ColumnMetaData, Compressors, DecodedArray, ParquetParsers, SchemaElement } from 'hyparquet';
import { decompressBrotli } from 'hyparquet-compressors/src/brotli.js';
import { decompressLz4, decompressLz4Raw } from 'hyparquet-compressors/src/lz4.js';
import { Encodings } from 'hyparquet/src/constants.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
import { deserializeTCompactProtocol, readVarInt } from 'hyparquet/src/thrift.js';
import { MOST_BUFFERED_BYTES, MOST_GROUP_ROWS } from '../limits.ts';
import { viewOf } from '../random-access.ts';

/** A time stamp is given in nanoseconds since 1970. Other 64-bit integers are bigints too. */
export type Cell = number | bigint | string | boolean | null | undefined;

/** The types of page, by their numbers in the format. */
const DATA = 0;
const DICTIONARY = 2;
const DATA_V2 = 3;

/** The fields of Thrift's PageHeader and of the header inside it, by their numbers. */
interface Header {
  field_1: number;
  field_2: number;
  field_3: number;
  field_5?: { field_1: number; field_2: number };
  field_7?: { field_1: number };
  field_8?: { field_1: number; field_4: number; field_5: number; field_7?: boolean };
}

/** Packed bytes go in by pieces, so that a page which is larger than it claims fails early. */
const PIECE_BYTES = 16_384;

/** A page may be several gzip members, which only the streaming decoder reads. */
function gunzipPage(input: Uint8Array, length: number): Uint8Array {
  const page = new Uint8Array(length);
  let filled = 0;
  const decoder = new Gunzip((data) => {
    page.set(data, filled);
    filled += data.length;
  });
  for (let at = 0; at < input.length; at += PIECE_BYTES) decoder.push(input.subarray(at, at + PIECE_BYTES));
  return page.subarray(0, filled);
}

/** A column with one plain value a row, at the top or inside structs. */
export interface Leaf {
  /** The names from the top down. */
  path: string[];
  element: SchemaElement;
  /** How many on its path may be null. A row has a value when its definition level is this. */
  depth: number;
}

const compressors: Compressors = {
  GZIP: gunzipPage,
  ZSTD: (input, length) => decompress(input, new Uint8Array(length)),
  BROTLI: decompressBrotli,
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

const parsers: ParquetParsers = {
  ...DEFAULT_PARSERS,
  timestampFromMilliseconds: (ticks) => ticks * 1_000_000n,
  timestampFromMicroseconds: (ticks) => ticks * 1000n,
  timestampFromNanoseconds: (ticks) => ticks,
  dateFromDays: (days) => BigInt(days) * 86_400_000_000_000n,
};

function within(value: number | undefined, most: number): number {
  if (value !== undefined && Number.isInteger(value) && value >= 0 && value <= most) return value;
  throw new Error('a count is out of range');
}

/** Parquet's mix of repeated and bit-packed runs. It never makes more than `count` values. */
function readRuns(bytes: Uint8Array, width: number, count: number): Uint32Array {
  const values = new Uint32Array(count);
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let done = 0; done < count && width > 0;) {
    const header = readVarInt(reader);
    const end = Math.min(count, done + (header >>> 1) * (header & 1 ? 8 : 1));
    const first = reader.offset;
    reader.offset += header & 1 ? (header >>> 1) * width : (width + 7) >> 3;
    const at = (bit: number) => {
      let value = 0;
      for (let byte = (bit + width - 1) >>> 3; byte >= bit >>> 3; byte--)
        value = 256 * value + reader.view.getUint8(first + byte);
      return Math.floor(value / (1 << (bit & 7))) % 2 ** width;
    };
    if (header & 1) for (let i = done; i < end; i++) values[i] = at((i - done) * width);
    else values.fill(at(0), done, end);
    done = end;
  }
  return values;
}

/** The first `wanted` or more cells of a column chunk that has `rows` in all. */
export function readChunk(
  chunk: Uint8Array,
  { codec, type }: ColumnMetaData,
  { element, depth }: Leaf,
  rows: number,
  wanted: number,
): Cell[] {
  // With an empty path, the library expects no levels before the values.
  const decoder = { pathInSchema: [], schemaPath: [], type, element, codec, parsers };
  const decode = (bytes: Uint8Array, encoding: (typeof Encodings)[number], count: number): DecodedArray => {
    const header = {
      num_values: count,
      encoding,
      definition_level_encoding: 'RLE',
      repetition_level_encoding: 'RLE',
    } as const;
    return convert(readDataPage(bytes, header, decoder).dataPage, decoder);
  };
  const unpack = (bytes: Uint8Array, size: number) =>
    decompressPage(bytes, within(size, MOST_BUFFERED_BYTES), codec, compressors);
  const optional = depth > 0;
  const reader = { view: viewOf(chunk), offset: 0 };
  const cells: Cell[] = [];
  let dictionary: ArrayLike<Cell> = [];

  while (cells.length < wanted) {
    const header = deserializeTCompactProtocol(reader) as unknown as Header;
    const { field_1: kind, field_2: size, field_8: v2 } = header;
    const packed = chunk.subarray(
      reader.offset,
      (reader.offset += within(header.field_3, chunk.length - reader.offset)),
    );
    if (kind === DICTIONARY)
      dictionary = decode(
        unpack(packed, size),
        'PLAIN',
        within(header.field_7?.field_1, Math.min(MOST_GROUP_ROWS, 8 * size)),
      );
    if (kind !== DATA && kind !== DATA_V2) continue;

    const count = within((v2 ?? header.field_5)?.field_1, rows - cells.length);
    let levels = packed.subarray(0, v2?.field_5 ?? 0);
    let page = packed.subarray(levels.length);
    if (v2?.field_7 !== false && size > levels.length) page = unpack(page, size - levels.length);
    if (!v2 && optional) {
      levels = page.subarray(4, 4 + viewOf(page).getUint32(0, true));
      page = page.subarray(4 + levels.length);
    }
    const present = optional
      ? readRuns(levels, 32 - Math.clz32(depth), count).map((level) => Number(level === depth))
      : null;
    const filled = present?.reduce((total, level) => total + level, 0) ?? count;
    const encoding = Encodings[v2?.field_4 ?? header.field_5?.field_2 ?? -1];
    const indices =
      filled > 0 && encoding?.endsWith('DICTIONARY')
        ? readRuns(page.subarray(1), within(page[0], 32), filled)
        : null;
    if (indices?.some((index) => index >= dictionary.length))
      throw new Error('a value is not in its dictionary');
    const values: ArrayLike<Cell> =
      indices || filled === 0
        ? dictionary
        : encoding === 'RLE'
          ? Array.from(readRuns(page.subarray(4), 1, filled), Boolean)
          : decode(page, encoding, filled);
    for (let row = 0, next = 0; row < count; row++)
      cells.push(present?.[row] === 0 ? null : values[indices ? indices[next++] : next++]);
  }
  return cells;
}
