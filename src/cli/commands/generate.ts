import type { Progress } from '../../core/base/progress.ts';
import { DEFAULT_SEED, describeModel } from '../../core/models/model.ts';
import { MOST_SEED } from '../../core/numeric/random.ts';
import { LEAST_SCALE, MOST_SCALE } from '../../core/write/scaled-path.ts';
import { CONSTANT_NAMES } from '../../core/write/sizes.ts';
import { shellWord, type WriteOptions, type Writer } from '../../core/write/writer.ts';
import { WRITERS } from '../../core/write/writers.ts';
import { defineCommand } from '../command.ts';
import { STANDARD } from '../file-input.ts';
import { refuseOverwriting, writeOutput } from '../file-output.ts';
import { openModel } from '../open-model.ts';
import { flagOf } from '../option.ts';
import { tell, tellNotes, withProgress } from '../terminal.ts';
import { UsageError } from '../usage-error.ts';
import { between, oneOf, outputPath, positive, whole, type ValueType } from '../value-types.ts';

const FORMATS = WRITERS.map(({ id }) => id);
const writerId: ValueType<Writer> = {
  ...oneOf(FORMATS, 'F'),
  parse: (text) => WRITERS.find(({ id }) => id === text),
};

export const generate = defineCommand({
  name: 'generate',
  summary: 'Generate a synthetic trace from a model, for Burstlab or another tool',
  details:
    'MODEL.json is a model file, or - for standard input. By default the trace has one value a line, in the ' +
    'quantity that was fitted. The same seed gives the same trace, and any length takes constant memory.',
  operands: ['MODEL.json'],
  options: {
    count: { value: whole('N', 1), help: 'The number of values or arrivals, such as 5000 or 1e6' },
    duration: { value: between('SECONDS', 1e-9, 1e10), help: 'The length in time, in place of a count' },
    seed: { value: whole('S', 0, MOST_SEED), help: `Chooses the path (default ${DEFAULT_SEED})` },
    format: { value: writerId, help: `One of: ${FORMATS.join(', ')} (default ${FORMATS[0]})` },
    scale: { value: between('FACTOR', LEAST_SCALE, MOST_SCALE), help: 'Multiply the mean rate' },
    rate: { value: positive('PER_SECOND'), help: "Scale to this mean rate, in the model's unit" },
    slot: {
      value: between('SECONDS', 1e-9, 1e10),
      help: 'The length of a slot, if the model does not know it',
    },
    size: {
      value: whole('BYTES', 1, 1e9),
      help: "Each arrival's size, in place of the trace's distribution",
    },
    inputTokens: { value: whole('N', 1, 1e7), help: "Each request's input tokens, likewise" },
    outputTokens: { value: whole('N', 1, 1e7), help: "Each request's output tokens, likewise" },
    output: { value: outputPath('FILE'), short: 'o', help: 'Write to a file instead of standard output' },
  },
  examples: [
    'burstlab generate model.json --count 1e6 -o synthetic.txt',
    'burstlab generate model.json --duration 600 --scale 2 --format aiperf -o requests.jsonl',
    'burstlab generate model.json --count 1e5 --seed 7 | burstlab measure -',
  ],
  async action({ seed = DEFAULT_SEED, format: writer = WRITERS[0], output = STANDARD, ...chosen }, [file]) {
    if (writer.content !== 'matrices' && chosen.count === undefined && chosen.duration === undefined) {
      throw new UsageError('--count is missing: give a number of records, or --duration.');
    }
    if (chosen.scale !== undefined && chosen.rate !== undefined)
      throw new UsageError('Give --scale or --rate, not both.');
    if (writer.binary && output === STANDARD && process.stdout.isTTY)
      throw new UsageError(`${writer.id} is binary. Write it to a file with -o.`);
    refuseOverwriting(file, output);
    const model = await openModel(file);

    const unused = Object.keys(chosen).filter(
      (key) =>
        writer.content === 'matrices' ||
        (key in CONSTANT_NAMES && !writer.constants.some((own) => own === key)),
    );
    const notes = unused.map((key) => `The ${writer.id} format does not use --${flagOf(key)}.`);
    const used = Object.fromEntries(Object.entries(chosen).filter(([key]) => !unused.includes(key)));
    const options: WriteOptions = { ...used, seed, note: (sentence) => notes.push(sentence) };
    const run = (progress?: Progress) => writeOutput(output, started(writer.write(model, options, progress)));
    // A percentage would mingle with the values, or with whatever the next program in a pipeline prints.
    await (output === STANDARD ? run() : withProgress('Generating', run));
    tellNotes([...notes, ...describeModel(model).notes]);
    if (writer.content !== 'values')
      tell(`To use it: ${writer.replay(output === STANDARD ? 'FILE' : shellWord(output), options)}`);
  },
});

/** Makes the first piece at once, so that a model that does not suit the format leaves the output file untouched. */
function started<T>(pieces: Iterable<T>): Iterable<T> {
  const iterator = pieces[Symbol.iterator]();
  let next = iterator.next();
  return (function* () {
    for (; !next.done; next = iterator.next()) yield next.value;
  })();
}
