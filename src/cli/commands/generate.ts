import { EXPORT_INPUTS, generate, pathNotes } from '../../api/generate.ts';
import { likeness, type Likeness } from '../../api/likeness.ts';
import type { NeedOptions } from '../../api/need.ts';
import { OptionError, optionNames } from '../../api/option-error.ts';
import { READ_INPUTS, sampleIn } from '../../api/read.ts';
import { asksForServers, columnsToKeep } from '../../api/servers.ts';
import { checkSizeOptions } from '../../api/size.ts';
import type { SizeOptions } from '../../api/types.ts';
import { withOptionNames } from '../../core/base/input-error.ts';
import type { Progress } from '../../core/base/progress.ts';
import { keysOf, partition, pick } from '../../core/base/records.ts';
import { GOAL_INPUTS } from '../../core/planning/target.ts';
import { columns } from '../columns.ts';
import { defineCommand } from '../command.ts';
import { withOptions } from '../doubts.ts';
import { STANDARD } from '../file-input.ts';
import { refuseOverwriting, writeOutput } from '../file-output.ts';
import { openModelOrTrace, openTrace } from '../open.ts';
import { flagOf, pathOption } from '../options.ts';
import { tell, tellNotes, withProgress } from '../terminal.ts';
import { UsageError } from '../usage-error.ts';

const LIKENESS_GOAL = pick(GOAL_INPUTS, ['service', 'wait', 'percentile', 'loss', 'buffer', 'delay']);

/** `slot` is among the export's options, as a model may take it too. */
const { slot: _slot, ...TRACE_INPUTS } = READ_INPUTS;

const OPTIONS = {
  ...EXPORT_INPUTS,
  output: pathOption('FILE', 'Write to a file instead of standard output', 'o'),
  likeness: pathOption(
    'TRACE',
    'Compare the export with this trace; with a goal as for size, also in what they need',
  ),
  ...LIKENESS_GOAL,
  ...TRACE_INPUTS,
};

const withFlags = (sentence: string) =>
  withOptionNames(sentence, (key) => (key in OPTIONS ? flagOf(key) : undefined));

/** On standard error, since standard output may hold the export. */
function tellLikeness({ rows, verdict, notes }: Likeness): void {
  const cells = rows.map(({ label, trace, exported, differs }) => [
    label,
    trace,
    exported,
    differs ? 'differs' : '',
  ]);
  for (const line of [...columns([['', 'trace', 'export'], ...cells]), verdict]) tell(line);
  tellNotes(notes.map(withFlags));
}

export const generateCommand = defineCommand({
  name: 'generate',
  summary: 'Generate a synthetic trace from a model, or replay a trace, for Burstlab or another tool',
  details:
    'FILE is a model file or a trace, or - for standard input. Several traces are joined in the order of time. ' +
    'By default the output has one value a line, in the quantity that was fitted or read. A model needs --count or ' +
    '--duration: the same seed gives the same trace, and any length takes constant memory. A trace is written whole, ' +
    'from --from to --to, or only its --worst stretch. --growth raises the load as more users would.',
  operands: ['FILE...'],
  options: OPTIONS,
  examples: [
    'burstlab generate model.json --count 1e6 -o synthetic.txt',
    'burstlab generate model.json --duration 600 --growth 2 --format aiperf -o requests.jsonl',
    'burstlab generate model.json --duration 10min --ramp 1:3 --spike 5x@2min+30s --format k6 -o load.js',
    'burstlab generate access.log --worst 10min --speed 2 --format k6 -o load.js',
    'burstlab generate model.json --duration 1h --format csv -o load.csv --likeness requests.csv',
    'burstlab generate model.json --count 1e5 --seed 7 | burstlab measure -',
  ],
  async action({ output = STANDARD, likeness: compared, ...values }, files, inUnitsOf) {
    for (const file of compared ? [...files, compared] : files) refuseOverwriting(file, output);
    const goalKeys = keysOf(partition(values, LIKENESS_GOAL)[0]);
    if (goalKeys.length > 0 && !compared)
      throw new OptionError(`Give \`likeness\` too, or leave out ${optionNames(goalKeys)}.`);
    if (goalKeys.length > 0 && !asksForServers(values)) checkSizeOptions(values as SizeOptions);

    const [reading] = partition(values, READ_INPUTS);
    const request = {
      ...reading,
      mixes: true,
      keep: values.service === undefined ? [] : columnsToKeep(values.service),
    };
    const { model, trace } = await openModelOrTrace(files, request);
    const source = model ?? sampleIn(trace);
    const [given] = partition(values, EXPORT_INPUTS);
    // A trace took its slot as it was read, unless it is sizes, which the slot spaces out.
    const options = model || trace.quantity.of === 'sizes' ? given : { ...given, slot: undefined };
    const forTraces = keysOf(partition(values, TRACE_INPUTS)[0]);
    if (model && !compared && forTraces.length > 0)
      throw new OptionError(
        `This is a model, so leave out ${optionNames(forTraces)}, which only a trace takes.`,
      );

    const compare = async (path: string) => {
      const beside =
        trace && files.length === 1 && path === files[0] ? trace : await openTrace([path], request);
      const goal =
        goalKeys.length > 0 ? (inUnitsOf(beside.quantity, LIKENESS_GOAL) as NeedOptions) : undefined;
      return likeness(source, sampleIn(beside), options, goal);
    };
    const alike = compared && (await compare(compared));

    const notes: string[] = [];
    const write = async (progress?: Progress) => {
      const { pieces, writer, unused, replay } = generate(
        source,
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
    const doubts = trace ? (source.assumed ?? []) : [];
    const own = notes.filter((note) => !doubts.includes(note)).map(withFlags);
    tellNotes(
      model ? [...own, ...pathNotes(model)] : [...trace.source.notes, ...own],
      withOptions(doubts, trace?.source.doubts),
    );
    if (alike) tellLikeness(alike);
    if (command) tell(`To use it: ${command}`);
  },
});
