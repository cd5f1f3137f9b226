import { InputError } from '../base/input-error.ts';
import { ARCHIVE_FORMATS } from './archive/archive-formats.ts';
import { pcapFormat, pcapngFormat } from './capture/capture-formats.ts';
import { jsonFormat } from './json/json-format.ts';
import { progressFormat } from './lines/progress-lines.ts';
import { stampedLogFormat } from './lines/stamped-log.ts';
import { toolLinesFormat } from './lines/tool-lines.ts';
import { parquetFormat } from './parquet/parquet-format.ts';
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

/** Reads a file in the format that its first bytes show, as the tool that wrote it meant it. */
export async function openRecognised(
  signature: Uint8Array,
  ...opening: Parameters<Format['open']>
): Promise<Table> {
  const unread = unreadFormat(signature);
  if (unread) throw new InputError(unread);
  const format = FORMATS.find((candidate) => candidate.recognise(signature));
  if (!format) {
    throw new InputError('The file is binary, in no format that Burstlab reads. Save it as text or CSV.');
  }
  const [, options] = opening;
  return withKnownTool(await format.open(...opening), options);
}
