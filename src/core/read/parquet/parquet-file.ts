/** The columns of a Parquet file, a row group at a time, with the decoder's failures turned into messages. */
import { parquetMetadataAsync, parquetSchema, type SchemaTree } from 'hyparquet';
import { countOf, quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { ByteSource } from '../byte-source.ts';
import { MOST_BUFFERED_BYTES, MOST_GROUP_ROWS } from '../limits.ts';
import { randomAccess } from '../random-access.ts';
import { readChunk, type Cell, type Leaf } from './pages.ts';

interface ParquetFile {
  leaves: Leaf[];
  /** The names of the lists and maps, which have no one value for a row. */
  lists: string[];
  groups: { start: number; end: number }[];
  /** With `rows`, it may stop after that many. */
  read: (leaf: Leaf, group: number, rows?: number) => Promise<Cell[]>;
}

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

function leavesOf(root: SchemaTree): Pick<ParquetFile, 'leaves' | 'lists'> {
  const leaves: Leaf[] = [];
  const lists: string[] = [];
  const isRepeated = ({ element }: SchemaTree) => element.repetition_type === 'REPEATED';
  const visit = (node: SchemaTree, above: number) => {
    const { element, children, path } = node;
    const depth = above + Number(element.repetition_type !== 'REQUIRED');
    if (isRepeated(node) || (children.length === 1 && isRepeated(children[0]))) lists.push(path.join('.'));
    else if (children.length === 0) leaves.push({ path, element, depth });
    else for (const child of children) visit(child, depth);
  };
  for (const child of root.children) visit(child, 0);
  return { leaves, lists };
}

export async function openParquetFile(input: ByteSource): Promise<ParquetFile> {
  const { size, slice } = await randomAccess(input);
  const file = {
    byteLength: size,
    async slice(start: number, end = size) {
      if (!(start >= 0 && start <= end && end <= size)) throw new Error('an offset lies outside the file');
      return new Uint8Array(await slice(start, end)).buffer;
    },
  };
  return decoding(async () => {
    const metadata = await parquetMetadataAsync(file);
    const { leaves, lists } = leavesOf(parquetSchema(metadata));
    let rows = 0;
    const groups = metadata.row_groups.map(({ num_rows: count }) => {
      if (!(count >= 0 && count <= MOST_GROUP_ROWS)) {
        throw new InputError(
          `A row group has ${countOf(Number(count), 'row')}; the limit is ${countOf(MOST_GROUP_ROWS, 'row')}. Write smaller row groups.`,
        );
      }
      return { start: rows, end: (rows += Number(count)) };
    });
    const read = (leaf: Leaf, group: number, most = Infinity) =>
      decoding(async () => {
        const count = groups[group].end - groups[group].start;
        const about = metadata.row_groups[group].columns.find(
          ({ meta_data: each }) => each?.path_in_schema.join('\0') === leaf.path.join('\0'),
        )?.meta_data;
        if (!about) throw new Error('a row group lacks a column');
        if (about.total_uncompressed_size > MOST_BUFFERED_BYTES) {
          throw new InputError(
            `Column ${quote(leaf.path.join('.'))} takes more than ${MOST_BUFFERED_BYTES / 1e6} MB in one row group, which is the limit.`,
          );
        }
        const start = Number(about.dictionary_page_offset || about.data_page_offset);
        const chunk = new Uint8Array(await file.slice(start, start + Number(about.total_compressed_size)));
        return readChunk(chunk, about, leaf, count, Math.min(count, most));
      });
    return { leaves, lists, groups, read };
  });
}
