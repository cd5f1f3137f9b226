import { DEFAULT_SEED } from '../../core/models/model.ts';
import { MOST_SEED } from '../../core/numeric/random.ts';
import { WRITERS } from '../../core/write/writers.ts';
import type { Writer } from '../../core/write/writer.ts';
import { defineCommand } from '../command.ts';
import { STANDARD } from '../file-input.ts';
import { refuseOverwriting, writeOutput } from '../file-output.ts';
import { openModel } from '../open-model.ts';
import { withProgress } from '../terminal.ts';
import { oneOf, outputPath, whole, type ValueType } from '../value-types.ts';

const FORMATS = WRITERS.map(({ id }) => id);
const writerId: ValueType<Writer> = {
  ...oneOf(FORMATS, 'F'),
  parse: (text) => WRITERS.find(({ id }) => id === text),
};

export const generate = defineCommand({
  name: 'generate',
  summary: 'Generate a synthetic trace from a model',
  details:
    'MODEL.json is a model file, or - for standard input. By default the trace has one value a line, in the ' +
    'quantity that was fitted. The same seed gives the same trace, and any length takes constant memory.',
  operands: ['MODEL.json'],
  options: {
    count: { value: whole('N', 1), required: true, help: 'The number of values, such as 5000 or 1e6' },
    seed: { value: whole('S', 0, MOST_SEED), help: `Chooses the path (default ${DEFAULT_SEED})` },
    format: { value: writerId, help: `One of: ${FORMATS.join(', ')} (default ${FORMATS[0]})` },
    output: { value: outputPath('FILE'), short: 'o', help: 'Write to a file instead of standard output' },
  },
  examples: [
    'burstlab generate model.json --count 1e6 -o synthetic.txt',
    'burstlab generate model.json --count 1e5 --seed 7 | burstlab measure -',
  ],
  async action({ count, seed = DEFAULT_SEED, format: writer = WRITERS[0], output = STANDARD }, [file]) {
    refuseOverwriting(file, output);
    const model = await openModel(file);
    // A percentage would mingle with the values, or with whatever the next program in a pipeline prints.
    if (output === STANDARD) return writeOutput(output, writer.write(model, { count, seed }));
    await withProgress('Generating', (progress) =>
      writeOutput(output, writer.write(model, { count, seed }, progress)),
    );
  },
});
