import { addModel } from '../core/document/edit.ts';
import { LARGEST_MODEL_FILE, looksLikeModelFile, readModelFile } from '../core/document/model-file.ts';
import { openTrace } from './correction.ts';
import { dismissErrors, report } from './notices.ts';
import { editApart } from './workspace.ts';

/** How much of a file is searched for the mark of a model file, which is normally its first key. */
const HEAD_BYTES = 65_536;

/** Opens dropped, picked or pasted files. Model files become models, and all the others join into one trace. */
export async function openFiles(files: File[]): Promise<void> {
  if (files.length > 0) dismissErrors();
  const models: File[] = [];
  const traces: File[] = [];
  for (const file of files) {
    try {
      (looksLikeModelFile(await file.slice(0, HEAD_BYTES).text()) ? models : traces).push(file);
    } catch (error) {
      report(error, file.name);
    }
  }
  if (traces.length > 0) await openTrace(traces);
  for (const file of models) {
    try {
      const model = readModelFile(await file.slice(0, LARGEST_MODEL_FILE + 1).text());
      editApart(({ document }) => ({ document: addModel(document, model) }));
    } catch (error) {
      report(error, file.name);
    }
  }
}

export function openText(text: string): Promise<void> {
  return openFiles([new File([text], 'Pasted text')]);
}
