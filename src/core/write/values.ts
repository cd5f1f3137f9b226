import type { Progress } from '../base/progress.ts';
import type { Model } from '../models/model.ts';
import { limiter, scaledPath, scaleOf, stepOf } from './scaled-path.ts';
import { requireModel } from './source.ts';
import { inPieces, type WriteOptions, type Writer } from './writer.ts';

function* lines(model: Model, options: WriteOptions, progress?: Progress): Generator<string> {
  const factor = scaleOf(model, options);
  const next = scaledPath(model, options, factor);
  const goesOn = limiter(options, progress);
  const { of, slot } = model.quantity;
  const timed =
    of === 'gaps' || slot !== null || options.slot !== undefined || options.duration !== undefined;
  const step = timed ? stepOf(model, options) : 0;
  for (let index = 0, time = 0; ; index++) {
    const value = next();
    time = step === null ? time + value : index * step;
    if (!goesOn(index, time)) return;
    yield `${value}\n`;
  }
}

export const values: Writer = {
  id: 'values',
  label: 'Plain values, one a line',
  extension: 'txt',
  content: 'values',
  constants: [],
  replay: (file) => `burstlab measure ${file}`,
  write: (source, options, progress) => inPieces(lines(requireModel(source), options, progress)),
};
