import { EXPORT_INPUTS, generate, pathNotes } from '../../api/generate.ts';
import type { Progress } from '../../core/base/progress.ts';
import { defineCommand } from '../command.ts';
import { STANDARD } from '../file-input.ts';
import { refuseOverwriting, writeOutput } from '../file-output.ts';
import { openModel } from '../open.ts';
import { flagOf, pathOption } from '../options.ts';
import { tell, tellNotes, withProgress } from '../terminal.ts';
import { UsageError } from '../usage-error.ts';

export const generateCommand = defineCommand({
  name: 'generate',
  summary: 'Generate a synthetic trace from a model, for Burstlab or another tool',
  details:
    'MODEL.json is a model file, or - for standard input. By default the trace has one value a line, in the ' +
    'quantity that was fitted. The same seed gives the same trace, and any length takes constant memory.',
  operands: ['MODEL.json'],
  options: {
    ...EXPORT_INPUTS,
    output: pathOption('FILE', 'Write to a file instead of standard output', 'o'),
  },
  examples: [
    'burstlab generate model.json --count 1e6 -o synthetic.txt',
    'burstlab generate model.json --duration 600 --scale 2 --format aiperf -o requests.jsonl',
    'burstlab generate model.json --count 1e5 --seed 7 | burstlab measure -',
  ],
  async action({ output = STANDARD, ...options }, [file]) {
    refuseOverwriting(file, output);
    const model = await openModel(file);
    const notes: string[] = [];
    const write = async (progress?: Progress) => {
      const { pieces, writer, unused, replay } = generate(
        model,
        { ...options, onNote: (note) => notes.push(note) },
        { progress },
      );
      if (writer.binary && output === STANDARD && process.stdout.isTTY)
        throw new UsageError(`${writer.id} is binary. Write it to a file with -o.`);
      await writeOutput(output, pieces);
      notes.unshift(...unused.map((key) => `The ${writer.id} format does not use ${flagOf(key)}.`));
      return writer.content !== 'values' && replay(output === STANDARD ? 'FILE' : output);
    };
    // A percentage would mingle with the values, or with whatever the next program in a pipeline prints.
    const command = await (output === STANDARD ? write() : withProgress('Generating', write));
    tellNotes([...notes, ...pathNotes(model)]);
    if (command) tell(`To use it: ${command}`);
  },
});
