import { DEFAULT_SEED } from '../../core/models/model.ts';
import { belowMean, poissonNote, sizingAnswer } from '../../core/queue/answer.ts';
import { replicationsOf, requiredCapacity } from '../../core/queue/experiments.ts';
import { resolveSettings } from '../../core/queue/resolved-settings.ts';
import { unresolved } from '../../core/queue/warnings.ts';
import { defineCommand } from '../command.ts';
import { openTraffic } from '../open-traffic.ts';
import { partition, SIZING_OPTIONS } from '../queue-options.ts';
import { READ_OPTIONS } from '../read-options.ts';
import { print, printJson, tell, tellNotes, withProgress } from '../terminal.ts';
import { UsageError } from '../usage-error.ts';

export const size = defineCommand({
  name: 'size',
  summary: 'Find the capacity that a trace or a model needs',
  details:
    'FILE is a trace or a model file, or - for standard input. The answer is the least capacity at which a queue ' +
    'with that buffer loses at most that fraction of the work. For a model it is the median over paths as long as ' +
    'its trace, with a band that holds 90% of them. Times are in seconds, or in slots if their length is unknown.',
  operands: ['FILE'],
  options: {
    ...READ_OPTIONS,
    ...SIZING_OPTIONS,
    loss: { ...SIZING_OPTIONS.loss, required: true },
    json: { help: 'Print JSON, in which capacities are per slot' },
  },
  examples: [
    'burstlab size packets.csv --slot 0.01 --of work --buffer 64000 --loss 1e-3',
    'burstlab size model.json --delay 0.05 --loss 1e-4 --json',
  ],
  async action({ json, ...values }, [file]) {
    const [{ seed = DEFAULT_SEED, ...settings }, read] = partition(values, SIZING_OPTIONS);
    const { buffer, delay, loss, length } = settings;
    if ((buffer === undefined) === (delay === undefined))
      throw new UsageError('Give either --buffer or --delay.');
    const { name, isTrace, subject, traffic, notes } = await openTraffic(file, read, length);
    if (isTrace && length) throw new UsageError('--length is for a model. Cut a trace with --from and --to.');
    const setup = resolveSettings(traffic, settings, seed);
    const [need, poisson] = await withProgress('Sizing', (progress) =>
      [subject, 'poisson' as const].map((each, i) =>
        requiredCapacity(each, setup, (done) => progress((i + done) / 2)),
      ),
    );
    const slots = length ?? traffic.count;
    const answer = sizingAnswer(setup, [{ name, capacity: need }], poisson);
    const warnings = [...unresolved(loss, slots), ...belowMean(setup, need)];
    notes.push(poissonNote(setup));
    const { value: capacity, low, high } = need;
    const { quantity, mean } = traffic;
    const result = {
      capacity,
      low,
      high,
      perSecond: capacity !== null && quantity.slot ? capacity / quantity.slot : null,
      poisson: poisson.value,
      mean,
      quantity,
      buffer: buffer ?? (capacity === null || delay === undefined ? null : (delay * capacity) / setup.step),
      loss,
      slots,
      paths: replicationsOf('sizing', isTrace, setup),
      answer,
      warnings,
      notes,
    };
    await (json ? printJson(result) : print([answer]));
    tellNotes(notes);
    for (const warning of warnings) tell(`warning: ${warning}`);
  },
});
