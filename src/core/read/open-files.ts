/** From files to a table. The many formats and tools are loaded only for a file that could be of one. */
import { InputError } from '../base/input-error.ts';
import { EmptyFileError, firstBytes, type ByteSource, type Files } from './byte-source.ts';
import { withClock } from './clock/clock-table.ts';
import { SIGNATURE_BYTES } from './limits.ts';
import type { ReadOptions } from './reading.ts';
import type { Table } from './table.ts';
import { textFormat } from './text/text-format.ts';

export async function openFiles(input: Files, options: ReadOptions): Promise<Table> {
  const files = [input].flat();
  if (files.length === 0) throw new InputError('No file was given.');
  if (files.length === 1) return openTable(files[0], options);
  const { joinTables } = await import('./join/join-tables.ts');
  return joinTables(
    files.map((file) => ({ name: file.name, open: (own) => openTable(file, own) })),
    options,
  );
}

/** A trace as Burstlab writes it: "time (s)" and perhaps one value, such as "size (bytes)", over plain numbers. */
const OWN_TABLE = /^time \(s\)(,[a-z]+( \([a-z]+\))?)?\n[\d.,\n]+$/;

async function openTable(input: ByteSource, options: ReadOptions): Promise<Table> {
  const signature = await firstBytes(input.chunks(), SIGNATURE_BYTES);
  if (signature.length === 0) throw new EmptyFileError('The file is empty.');
  const table = OWN_TABLE.test(new TextDecoder().decode(signature))
    ? await textFormat.open(input, options, openTable)
    : await (await import('./formats.ts')).openRecognised(signature, input, options, openTable);
  return withClock(table, options);
}
