import { InputError } from '../base/input-error.ts';
import { ARCHIVE_FORMATS } from './archive/archive-formats.ts';
import { EmptyFileError, firstBytes, type ByteSource, type Files } from './byte-source.ts';
import { pcapFormat, pcapngFormat } from './capture/capture-formats.ts';
import { withClock } from './clock/clock-table.ts';
import { jsonFormat } from './json/json-format.ts';
import { SIGNATURE_BYTES } from './limits.ts';
import { progressFormat } from './lines/progress-lines.ts';
import { stampedLogFormat } from './lines/stamped-log.ts';
import { toolLinesFormat } from './lines/tool-lines.ts';
import { parquetFormat } from './parquet/parquet-format.ts';
import type { ReadOptions } from './reading.ts';
import type { Format, Table } from './table.ts';
import { textFormat } from './text/text-format.ts';
import { withKnownTool } from './tools/known-tools.ts';
import { unreadFormat } from './unread-formats.ts';

/** The first format to recognise a file reads it. Text has no signature of its own, so it comes last. */
const FORMATS: readonly Format[] = [
  ...ARCHIVE_FORMATS,
  pcapFormat,
  pcapngFormat,
  parquetFormat,
  jsonFormat,
  toolLinesFormat,
  progressFormat,
  stampedLogFormat,
  textFormat,
];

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

async function openTable(input: ByteSource, options: ReadOptions): Promise<Table> {
  const signature = await firstBytes(input.chunks(), SIGNATURE_BYTES);
  if (signature.length === 0) throw new EmptyFileError('The file is empty.');
  const unread = unreadFormat(signature);
  if (unread) throw new InputError(unread);
  const format = FORMATS.find((candidate) => candidate.recognise(signature));
  if (!format) {
    throw new InputError('The file is binary, in no format that Burstlab reads. Save it as text or CSV.');
  }
  return withClock(withKnownTool(await format.open(input, options, openTable), options), options);
}
