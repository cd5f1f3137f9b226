/** Traces and model files, named on the command line. */
import { holdsModel, read, readModel, sampleIn, type ReadRequest } from '../api/read.ts';
import { describeTraffic } from '../api/sizing-parts.ts';
import { partition } from '../core/base/records.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import type { ByteSource } from '../core/read/byte-source.ts';
import { withInput, withInputs } from './file-input.ts';
import { flagOf } from './options.ts';
import { withProgress } from './terminal.ts';

const readShowingProgress = (inputs: ByteSource[], options: ReadRequest) =>
  withProgress('Reading', (progress) => read(inputs, options, { progress }));

export const openTrace = (paths: string[], options: ReadRequest) =>
  withInputs(paths, (inputs) => readShowingProgress(inputs, options));

export const openModel = (path: string) => withInput(path, readModel);

/** The model that a single file holds, or else the trace that the files do. */
export const openModelOrTrace = (paths: string[], options: ReadRequest) =>
  withInputs(paths, async (inputs) =>
    inputs.length === 1 && (await holdsModel(inputs[0]))
      ? { model: await readModel(inputs[0]) }
      : { trace: await readShowingProgress(inputs, options) },
  );

/** A trace or a model, whichever the file holds. `slot` is one that was given for gaps or for a model, to queue them in slots. */
export function openTraffic(paths: string[], options: ReadRequest, keep?: string[]) {
  return withInputs(paths, async (inputs) => {
    const model = inputs.length === 1 && (await holdsModel(inputs[0])) && (await readModel(inputs[0]));
    const slot = model || options.of === 'gaps' ? options.slot : undefined;
    const rest = slot ? partition(options, { slot })[1] : options;
    const trace = model ? undefined : await readShowingProgress(inputs, { ...rest, keep });
    const source = (trace ? { trace: sampleIn(trace) } : { model }) as TraceOrModel;
    const unused = Object.keys(model ? rest : {}).map(
      (key) => `The model has its own quantity, so ${flagOf(key)} was not used.`,
    );
    return { source, slot, unused, doubts: trace?.source.doubts, ...describeTraffic(source, { slot }) };
  });
}
