import { shellWord } from '../core/base/format.ts';
import { choiceInput, type Input } from '../core/base/inputs.ts';
import { keysOf, pick } from '../core/base/records.ts';
import { SEED_INPUT } from '../core/document/schema.ts';
import { DEFAULT_SEED, describeModel, type Model } from '../core/models/model.ts';
import { verdictOn } from '../core/models/quality.ts';
import { WRITE_INPUTS } from '../core/write/inputs.ts';
import { CONSTANT_NAMES } from '../core/write/sizes.ts';
import type { WriteOptions } from '../core/write/writer.ts';
import { WRITERS } from '../core/write/writers.ts';
import { OptionError } from './option-error.ts';
import { monitor, type Run } from './run.ts';
import type { ExportOptions } from './types.ts';

const FORMATS = WRITERS.map(({ id }) => id);

export const EXPORT_INPUTS = {
  ...WRITE_INPUTS,
  seed: SEED_INPUT,
  format: choiceInput('Format', FORMATS, `The file's format (default ${FORMATS[0]})`, 'F'),
} satisfies Record<Exclude<keyof ExportOptions, 'onNote'>, Input>;

/**
 * A synthetic trace, or the model's matrices, as the pieces of a file. They are made as they are asked for, in
 * constant memory, but the first at once: a model that does not suit the format throws before anything is written.
 */
export function generate(
  model: Model & { name?: string },
  options: ExportOptions & Pick<WriteOptions, 'onDemand' | 'onRecord'>,
  run: Run = {},
) {
  const { format = FORMATS[0], seed = DEFAULT_SEED, onDemand, onRecord, onNote: note, ...rest } = options;
  const writer = WRITERS[FORMATS.indexOf(format)];
  const given = pick(rest, keysOf(rest));
  const hasLength = writer.content !== 'matrices';
  if (hasLength && !('count' in given || 'duration' in given))
    throw new OptionError('`count` is missing: give a number of records, or `duration`.');
  if ('scale' in given && 'rate' in given) throw new OptionError('Give `scale` or `rate`, not both.');
  const unused = keysOf(given).filter(
    (key) => !hasLength || (key in CONSTANT_NAMES && !writer.constants.some((own) => own === key)),
  );
  for (const key of unused) delete given[key];

  let blockTokens: number | undefined;
  const onBlockTokens = (tokens: number) => (blockTokens = tokens);
  const used = { ...given, seed, note, onDemand, onRecord, onBlockTokens };
  const iterator = writer.write(model, used, monitor(run))[Symbol.iterator]();
  let next = iterator.next();
  for (const sentence of verdictOn(model)) note?.(sentence);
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
    /** The command that replays a file of this name. */
    replay: (file: string) => writer.replay(shellWord(file), { ...used, blockTokens }, file),
  };
}

/** What the user of a model's paths should know, such as how often they go negative. */
export const pathNotes = (model: Model) => [...describeModel(model).notes, ...(model.assumed ?? [])];
