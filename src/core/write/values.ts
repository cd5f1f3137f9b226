import type { Progress } from '../base/progress.ts';
import { gapsOfUsers } from './arrivals.ts';
import { loadShapeOf } from './load-shape.ts';
import { limiter, slotValues, stepOf } from './scaled-path.ts';
import { isModel, type Source } from './source.ts';
import { inPieces, type WriteOptions, type Writer } from './writer.ts';

function* lines(source: Source, options: WriteOptions, progress?: Progress): Generator<string> {
  const { of, slot } = source.quantity;
  const { inspect } = options;
  const merged = of === 'gaps' && isModel(source) && loadShapeOf(options);
  const next = merged ? gapsOfUsers(source, options) : slotValues(source, options);
  const goesOn = limiter(options, progress);
  const timed =
    of === 'gaps' || slot !== null || options.slot !== undefined || options.duration !== undefined;
  const step = timed ? stepOf(source, options) : 0;
  for (let index = 0, time = 0; ; index++) {
    const value = next();
    time = step === null ? time + value : index * step;
    if (!goesOn(index, time)) return;
    if (!inspect) yield `${value}\n`;
    else if (step === null) inspect(time, 1, []);
    else inspect(index * (step || 1), value);
  }
}

export const values: Writer = {
  id: 'values',
  label: 'Plain values, one a line',
  extension: 'txt',
  content: 'values',
  constants: [],
  replay: (file) => `burstlab measure ${file}`,
  write: (source, options, progress) => inPieces(lines(source, options, progress)),
};
