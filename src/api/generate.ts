import { formatNumber, shellWord } from '../core/base/format.ts';
import { choiceInput, type Input } from '../core/base/inputs.ts';
import { keysOf, pick } from '../core/base/records.ts';
import { SEED_INPUT } from '../core/document/schema.ts';
import { DEFAULT_SEED, describeModel, type Model } from '../core/models/model.ts';
import { verdictOn } from '../core/models/quality.ts';
import { remarksOnGrowth } from '../core/planning/growth/words.ts';
import { loadShapeOf, shapeInWords } from '../core/write/load-shape.ts';
import { replayOf } from '../core/write/replay.ts';
import { scaleOf } from '../core/write/scaled-path.ts';
import { isModel, type Source } from '../core/write/source.ts';
import { WRITE_INPUTS } from '../core/write/inputs.ts';
import { CONSTANT_NAMES } from '../core/write/sizes.ts';
import type { WriteOptions, Writer } from '../core/write/writer.ts';
import { WRITERS } from '../core/write/writers.ts';
import { OptionError, optionNames } from './option-error.ts';
import { monitor, type Run } from './run.ts';
import type { ExportOptions } from './types.ts';

const FORMATS = WRITERS.map(({ id }) => id);

export const EXPORT_INPUTS = {
  ...WRITE_INPUTS,
  seed: SEED_INPUT,
  format: choiceInput('Format', FORMATS, `The file's format (default ${FORMATS[0]})`, 'F'),
} satisfies Record<Exclude<keyof ExportOptions, 'onNote'>, Input>;

const FOR_MODELS = ['scale', 'rate', 'ramp', 'spike'];
const FOR_TRACES = ['worst', 'speed'];

/** Refuses options that contradict each other or the kind of source. */
function checkGiven(source: Source, writer: Writer, given: object): void {
  const foreign = (isModel(source) ? FOR_TRACES : FOR_MODELS).filter((key) => key in given);
  if (foreign.length > 0)
    throw new OptionError(
      `${optionNames(foreign)} ${foreign.length > 1 ? 'are' : 'is'} for ` +
        (isModel(source)
          ? "a trace. Change a model's load with `growth`, `ramp`, `spike` or `scale`."
          : "a model. Change a trace's load with `growth` or `speed`, or fit a model to it."),
    );
  if (isModel(source) && writer.content !== 'matrices' && !('count' in given || 'duration' in given))
    throw new OptionError('`count` is missing: give a number of records, or `duration`.');
  if ('scale' in given && 'rate' in given) throw new OptionError('Give `scale` or `rate`, not both.');
}

/** What the asked load does to a model's bursts. */
function loadNotes(model: Model, options: WriteOptions): string[] {
  const notes = [];
  if (loadShapeOf(options)) notes.push(shapeInWords(options), ...remarksOnGrowth({ model }, 2).notes);
  const factor = scaleOf(model, options);
  const [times, squared] = [formatNumber(factor), formatNumber(factor ** 2)];
  const effect =
    model.quantity.of === 'gaps'
      ? `Every gap is divided by ${times}, which replays the same bursts at another speed.`
      : `Every value is multiplied by ${times}: ${times} times the rate, and ${squared} times the variance.`;
  const instead = ` With \`growth\`, ${times} times the users have ${times} times the variance.`;
  if (factor !== 1) notes.push(effect + (model.quantity.of === 'sizes' ? '' : instead));
  return notes.filter(Boolean);
}

/**
 * A synthetic trace, a trace's replay or a model's matrices, as the pieces of a file. They are made as they are asked for,
 * in constant memory, but the first at once: a source that does not suit the format throws before anything is written.
 */
export function generate(
  source: Source,
  options: ExportOptions & Pick<WriteOptions, 'onDemand' | 'onRecord' | 'inspect'>,
  run: Run = {},
) {
  const {
    format = FORMATS[0],
    seed = DEFAULT_SEED,
    onDemand,
    onRecord,
    inspect,
    onNote: note,
    ...rest
  } = options;
  const writer = WRITERS[FORMATS.indexOf(format)];
  const given = pick(rest, keysOf(rest));
  const hasLength = writer.content !== 'matrices';
  checkGiven(source, writer, given);
  const unused = keysOf(given).filter(
    (key) => !hasLength || (key in CONSTANT_NAMES && !writer.constants.some((own) => own === key)),
  );
  for (const key of unused) delete given[key];

  let blockTokens: number | undefined;
  const onBlockTokens = (tokens: number) => (blockTokens = tokens);
  const asked = { ...given, seed, note, onDemand, onRecord, onBlockTokens, inspect };
  const replayed = isModel(source) || !hasLength ? null : replayOf(source, writer, asked);
  const used = replayed?.options ?? asked;
  const iterator = writer.write(replayed?.trace ?? source, used, monitor(run))[Symbol.iterator]();
  let next = iterator.next();
  const remarks = isModel(source)
    ? [...(hasLength ? loadNotes(source, used) : []), ...verdictOn(source)]
    : (source.assumed ?? []);
  for (const sentence of remarks) note?.(sentence);
  function* pieces() {
    for (; !next.done; next = iterator.next()) yield next.value;
  }
  return {
    pieces: pieces(),
    writer,
    /** The options that this format has no use for. */
    unused,
    /** The tokens for each of the file's hash ids, which its command has to name. */
    blockTokens,
    /** For a trace: as it is after `worst`, `growth` and `speed`, and how long it lasts. */
    replayed,
    /** The command that replays a file of this name. */
    replay: (file: string) => writer.replay(shellWord(file), { ...used, blockTokens }, file),
  };
}

/** What the user of a model's paths should know, such as how often they go negative. */
export const pathNotes = (model: Model) => [...describeModel(model).notes, ...(model.assumed ?? [])];
