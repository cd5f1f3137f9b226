import { countOf, formatNumber } from '../../core/base/format.ts';
import { describeQuantity } from '../../core/base/quantity.ts';
import { writeModelFile } from '../../core/document/model-file.ts';
import { LONGEST_NAME } from '../../core/document/schema.ts';
import { DEFAULT_LAGS, MOST_LAGS } from '../../core/measure/measures.ts';
import { DEFAULT_SEED } from '../../core/models/model.ts';
import { familyOf } from '../../core/models/registry.ts';
import { MOST_SEED } from '../../core/numeric/random.ts';
import { search } from '../../core/ranking/search.ts';
import { holdoutSentences, RANKING_COLUMNS, rankingRow } from '../../core/ranking/words.ts';
import { AUTO, FAMILY_CHOICES, fitting, type Fitted } from '../../library/fit-model.ts';
import { columns } from '../columns.ts';
import { defineCommand } from '../command.ts';
import { inputName, STANDARD } from '../file-input.ts';
import { refuseOverwriting, writeOutput } from '../file-output.ts';
import { openTrace } from '../open-trace.ts';
import { SIZING_OPTIONS } from '../queue-options.ts';
import { READ_OPTIONS } from '../read-options.ts';
import { concerning } from '../system-error.ts';
import { escapeJson, print, tell, tellNotes, withProgress } from '../terminal.ts';
import { usualThreads, withThreads, WORKERS_OPTION } from '../threads/share.ts';
import { between, oneOf, outputPath, shortText, whole } from '../value-types.ts';

export const fit = defineCommand({
  name: 'fit',
  summary: 'Fit a model to a trace, and save it as a model file',
  details:
    'FILE is a trace, or - for standard input. The model file is written only if the fit succeeds. It opens ' +
    'in the workbench, and is what "generate" and "link" take.',
  operands: ['FILE'],
  options: {
    ...READ_OPTIONS,
    model: {
      value: oneOf(FAMILY_CHOICES, 'ID|auto'),
      required: true,
      help: 'A family from "burstlab models", or auto for the one that predicts the queue best',
    },
    fitter: {
      value: shortText('NAME', 40),
      help: 'One of the family\'s fitters, from "burstlab models" (default: its first)',
    },
    load: {
      value: between('LOAD', 0.01, 0.99),
      help: "For m-pareto: match the trace's queue at this utilisation",
    },
    lags: {
      value: whole('N', 1, MOST_LAGS),
      help: `The autocorrelations to match (default ${DEFAULT_LAGS})`,
    },
    states: { value: whole('N', 1), help: 'The number of states, for a family that has states' },
    seed: { value: whole('S', 0, MOST_SEED), help: `Seeds the search (default ${DEFAULT_SEED})` },
    buffer: { ...SIZING_OPTIONS.buffer, help: 'For auto, with --loss: an operating point to favour' },
    loss: SIZING_OPTIONS.loss,
    workers: WORKERS_OPTION,
    name: { value: shortText('NAME', LONGEST_NAME), help: "The model's name (default: its family's)" },
    output: {
      value: outputPath('MODEL.json'),
      short: 'o',
      required: true,
      help: 'The model file to write, or - for standard output',
    },
  },
  examples: [
    'burstlab fit trace.txt --model tes -o model.json',
    'burstlab fit packets.csv --slot 0.01 --of work --model auto -o model.json',
  ],
  async action(
    {
      model: family,
      fitter,
      load,
      lags,
      states,
      seed,
      buffer,
      loss,
      workers = usualThreads(),
      name,
      output,
      ...read
    },
    [file],
  ) {
    refuseOverwriting(file, output);
    const trace = await openTrace(file, read);
    tellNotes(trace.source.notes);
    const fitted = await concerning(inputName(file), () =>
      withProgress('Fitting', async (progress) => {
        const job = fitting(trace, { family, fitter, load, buffer, loss, lags, states, seed, name });
        if (family !== AUTO) return job.one(progress);
        const { target, options } = job;
        return job.bestOf(
          await withThreads('search', { target, options }, workers, (runAll) =>
            search(target.quantity, runAll, (_, done) => progress(done)),
          ),
        );
      }),
    );
    await writeOutput(output, [escapeJson(writeModelFile(fitted.model))]);

    const report = describe(fitted, trace.values.length);
    if (output === STANDARD) report.forEach(tell);
    else await print([...report, '', `Saved in ${output}`]);
    const { converged, warnings = [] } = fitted.model.fit ?? {};
    if (!converged) tell('warning: The fit did not converge.');
    for (const warning of warnings) tell(`warning: ${warning}`);
  },
});

function describe({ model, ranking }: Fitted, count: number): string[] {
  const figures = Object.entries(model.fit ?? {}).flatMap(([name, value]) =>
    typeof value === 'number' ? [[name, formatNumber(value, 4)]] : [],
  );
  const facts = columns([
    ['Model', `${familyOf(model.family).label}: ${model.fit?.label}`],
    ['Fitted to', `${countOf(count, 'value')} (${describeQuantity(model.quantity)})`],
    ...figures,
  ]);
  if (!ranking) return facts;
  return [
    ...facts,
    '',
    ...columns([RANKING_COLUMNS, ...ranking.entries.map(rankingRow)]),
    '',
    ...ranking.failures.map(({ family, reason }) => `${familyOf(family).label} was not fitted. ${reason}`),
    ...(ranking.holdout ? ['', ...holdoutSentences(ranking.holdout)] : []),
  ];
}
