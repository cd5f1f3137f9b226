import { loadTrace } from '../library/load-trace.ts';
import type { ReadOptions, Trace } from '../library/types.ts';
import { withInput } from './file-input.ts';
import { withProgress } from './terminal.ts';

export function openTrace(path: string, options: ReadOptions): Promise<Trace> {
  return withInput(path, (input) =>
    withProgress('Reading', (progress) => loadTrace(input, options, progress)),
  );
}
