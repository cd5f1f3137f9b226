/** The pass over a whole text file. */
import type { Progress } from '../../base/progress.ts';
import { mention } from '../column-names.ts';
import type { ScanReport, Selection, Sink } from '../table.ts';
import type { TextLayout } from './layout.ts';
import { markDoubts } from './numbers.ts';
import { RowScanner } from './row-scanner.ts';
import { RowSplitter, type Dialect } from './row-splitter.ts';
import type { TextColumn } from './text-columns.ts';

export interface TextFile {
  chunks(progress?: Progress): AsyncIterable<Uint8Array>;
  dialect: Dialect;
  layout: TextLayout;
  columns: TextColumn[];
}

/** Yields the splitter whenever it may have new rows, so that the loop over rows stays synchronous. */
async function* batches(file: TextFile, progress?: Progress): AsyncGenerator<RowSplitter> {
  const splitter = new RowSplitter(file.dialect);
  for await (const chunk of file.chunks(progress)) {
    splitter.push(chunk);
    yield splitter;
  }
  splitter.end();
  yield splitter;
}

export async function scanText(
  file: TextFile,
  selection: Selection,
  sink: Sink,
  progress?: Progress,
): Promise<ScanReport> {
  const scanner = new RowScanner(file, selection);
  for await (const splitter of batches(file, progress)) scanner.drain(splitter, sink);
  const chosen = [selection.time, selection.value].flatMap((index) =>
    index === null ? [] : [file.columns[index]],
  );
  // One option answers for every column, so one question is enough.
  const doubts = chosen.flatMap((column) => markDoubts(column, mention(column))).slice(0, 1);
  return { notes: scanner.finish(), doubts };
}
