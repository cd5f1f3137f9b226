/** Traces and model files, named on the command line. */
import { describeTraffic } from '../api/parts.ts';
import { holdsModel, read, readModel, sampleIn } from '../api/read.ts';
import type { ReadOptions } from '../api/types.ts';
import { partition } from '../core/base/records.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import type { ByteSource } from '../core/read/byte-source.ts';
import { withInput } from './file-input.ts';
import { flagOf } from './options.ts';
import { withProgress } from './terminal.ts';

const readShowingProgress = (input: ByteSource, options: ReadOptions) =>
  withProgress('Reading', (progress) => read(input, options, { progress }));

export const openTrace = (path: string, options: ReadOptions) =>
  withInput(path, (input) => readShowingProgress(input, options));

export const openModel = (path: string) => withInput(path, readModel);

/** A trace or a model, whichever the file holds. `slot` is the one in which gaps are counted for a queue. */
export function openTraffic(path: string, options: ReadOptions) {
  return withInput(path, async (input) => {
    const model = (await holdsModel(input)) && (await readModel(input));
    const slot = (model ? model.quantity : options).of === 'gaps' ? options.slot : undefined;
    const rest = slot ? partition(options, { slot })[1] : options;
    const trace = model ? undefined : await readShowingProgress(input, rest);
    const source = (trace ? { trace: sampleIn(trace) } : { model }) as TraceOrModel;
    const unused = Object.keys(model ? rest : {}).map(
      (key) => `The model has its own quantity, so ${flagOf(key)} was not used.`,
    );
    return { source, slot, unused, doubts: trace?.source.doubts, ...describeTraffic(source, { slot }) };
  });
}
