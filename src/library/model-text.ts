import { InputError } from '../core/base/input-error.ts';
import { readModelFile, writeModelFile } from '../core/document/model-file.ts';
import { checkModel } from './arguments.ts';
import type { Model } from './types.ts';

/** Reads the text of a model file, from this version of Burstlab or an earlier one. */
export function parseModel(text: string): Model {
  if (typeof text !== 'string') throw new InputError("The model file's text must be a string.");
  return readModelFile(text);
}

/** The text of a model file, as the workbench and the command line open it. */
export function stringifyModel(model: Model): string {
  return writeModelFile(checkModel(model));
}
