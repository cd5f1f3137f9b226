import { countOf } from '../core/base/format.ts';
import { looksLikeModelFile } from '../core/document/model-file.ts';
import { DEFAULT_PATH_LENGTH, modelTraffic, traceTraffic, type Subject } from '../core/queue/queue-input.ts';
import type { TrafficStats } from '../core/queue/resolved-settings.ts';
import { firstBytes } from '../core/read/byte-source.ts';
import { SIGNATURE_BYTES } from '../core/read/limits.ts';
import { loadTrace } from '../library/load-trace.ts';
import type { ReadOptions } from '../library/types.ts';
import { withInput } from './file-input.ts';
import { modelIn } from './open-model.ts';
import { flagOf } from './option.ts';
import { withProgress } from './terminal.ts';

interface OpenTraffic {
  /** "the trace", or the model's name. */
  name: string;
  isTrace: boolean;
  subject: Subject;
  traffic: TrafficStats;
  notes: string[];
}

/** A trace or a model file, whichever the content is. `length` is that of a model's paths, if the user gave one. */
export function openTraffic(path: string, options: ReadOptions, length?: number): Promise<OpenTraffic> {
  return withInput(path, async (input) => {
    if (!looksLikeModelFile(new TextDecoder().decode(await firstBytes(input.chunks(), SIGNATURE_BYTES)))) {
      const gapSlot = options.of === 'gaps' ? options.slot : undefined;
      const read = gapSlot ? { ...options, slot: undefined } : options;
      const trace = await withProgress('Reading', (progress) => loadTrace(input, read, progress));
      const { traffic, subject } = traceTraffic(trace, gapSlot);
      return {
        name: 'the trace',
        isTrace: true,
        subject,
        traffic,
        notes: [...trace.source.notes, ...traffic.notes],
      };
    }
    const model = await modelIn(input);
    const traffic = modelTraffic(model, options.slot);
    const notes = Object.keys(options)
      .filter((key) => key !== 'slot' || model.quantity.of !== 'gaps')
      .map((key) => `The model has its own quantity, so --${flagOf(key)} was not used.`);
    if (!model.traceLength && !length)
      notes.push(
        `The model does not remember a trace, so one of ${countOf(DEFAULT_PATH_LENGTH, 'value')} was assumed.`,
      );
    return {
      name: model.name,
      isTrace: false,
      subject: { model },
      traffic,
      notes: [...notes, ...traffic.notes],
    };
  });
}
