import { useDeferredValue, useMemo, useState } from 'react';
import { InputError } from '../../core/base/input-error.ts';
import {
  answer,
  headlineOf,
  omissionsOf,
  sentenceOf,
  warningsOf,
  type Answer,
} from '../../core/calculators/answer.ts';
import { resultsOf, type Amounts, type Calculator } from '../../core/calculators/calculator.ts';
import { matchedModel } from '../../core/calculators/matched-model.ts';
import type { CalculatorId, Question } from '../../core/calculators/question.ts';
import { CALCULATORS } from '../../core/calculators/registry.ts';
import { answerSweep, chartSweep, variables, variedOf } from '../../core/calculators/sweep.ts';
import { addModel } from '../../core/document/edit.ts';
import { assumedOf, nameOf } from '../../core/models/trace-or-model.ts';
import { useQuestion } from '../../state/calculator-question.ts';
import { useCalculatorJobs, useTraffics } from '../../state/calculators.ts';
import { referenceSource } from '../../state/models.ts';
import { report } from '../../state/notices.ts';
import { withLabels } from '../../state/option-labels.ts';
import { editDocument, editView, useWorkspace } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import { Alert } from '../controls/alert.tsx';
import { Button } from '../controls/button.tsx';
import { Select, SelectField } from '../controls/select.tsx';
import { Assumed } from '../doubts/assumed.tsx';
import { Term } from '../help/help-link.tsx';
import { usePalette } from '../theme.ts';
import { BurstsNote, Grounds, ReplayNote } from './grounds.tsx';
import { LawFields } from './law-fields.tsx';
import { QuestionForm } from './question-form.tsx';
import { ResultGroup, RowTable, Verdict } from './results.tsx';
import { sweepFigure } from './sweep-figure.ts';

function attempt(
  calculator: Calculator,
  question: Question,
): { question: Question; given?: Answer; problem?: string } {
  try {
    return { question, given: answer(calculator, question) };
  } catch (error) {
    if (error instanceof InputError) return { question, problem: withLabels(error.message) };
    throw error;
  }
}

function openModel(values: Amounts): void {
  try {
    editDocument((document) => addModel(document, matchedModel(values)));
    editView({ open: 'fit' });
  } catch (error) {
    report(error);
  }
}

function Charts({ id, outcome }: { id: CalculatorId; outcome: ReturnType<typeof attempt> }) {
  const calculator = CALCULATORS[id];
  const { question: asked, given } = useDeferredValue(outcome);
  const varied = useWorkspace(({ document }) => document.view.varied);
  const question = useMemo(() => ({ ...asked, varied: varied?.[id] ?? asked.varied }), [asked, varied, id]);
  const palette = usePalette();
  const [main, own] = useMemo(() => {
    const { title, help } = calculator.chart;
    const how = question.unknown ? 'What meets the target' : 'The result';
    return [
      {
        ...sweepFigure(
          'The answer against',
          `${how} as one input changes and the others stay.`,
          given && answerSweep(calculator, question, given),
          palette,
        ),
        topic: 'calculators#asking',
      },
      {
        ...sweepFigure(title, help, given && chartSweep(calculator, question, given), palette),
        topic: 'calculators#words',
      },
    ];
  }, [calculator, question, given, palette]);
  const options = Object.entries(given ? variables(calculator, question, given) : {}).map(
    ([value, { label }]) => ({ value, label }),
  );
  return (
    <div className="charts">
      <Chart figure={main}>
        {given && (
          <Select
            label="Varied input"
            value={variedOf(calculator, question, given)}
            options={options}
            onChange={(key) => editView({ varied: { ...varied, [id]: key } })}
          />
        )}
      </Chart>
      <Chart figure={own} />
    </div>
  );
}

export function CalculatorSheet({ id }: { id: CalculatorId }) {
  const calculator = CALCULATORS[id];
  const asking = useQuestion(id);
  const { question, pending } = asking;
  const outcome = useMemo(
    () => (pending ? { question } : attempt(calculator, question)),
    [calculator, question, pending],
  );
  const { given, problem } = outcome;
  const sources = useTraffics();
  const [chosen, choose] = useState(0);
  const source = sources.at(chosen) ?? sources.at(0);
  const { taking, checking, assumed, take, check } = useCalculatorJobs(id, question, source);
  const lender = Object.values(asking.origins).includes('traffic') && referenceSource().source;
  const lent = lender ? assumedOf(lender) : [];
  const headline = given ? headlineOf(calculator, question, given) : pending ? 'Working…' : 'No answer';
  const [figure, aside] = headline.split(/ (?=\()/);
  const { details } = calculator;
  const rows = (given && details?.rows(given.values, question)) ?? [];
  return (
    <>
      <section className="card asking" aria-label="The question">
        <QuestionForm calculator={calculator} asking={asking} given={given} />
        {'peakedness' in calculator.inputs && (
          <p className="help">
            <Term topic="calculators#words">Peakedness</Term> says how bursty the calls are: 1 is at random,
            and more is burstier.
          </p>
        )}
        {calculator.simulate && <LawFields asking={asking} />}
        {calculator.takes && source && (
          <>
            <hr />
            <SelectField
              label="Traffic"
              value={sources.indexOf(source)}
              options={sources.map(({ source: own }, value) => ({
                value,
                label: 'model' in own ? nameOf(own) : 'The trace',
              }))}
              onChange={choose}
            />
            <Button variant="primary" disabled={taking.busy} onClick={take}>
              Take its {calculator.takes.what === 'bandwidth' ? 'effective bandwidth' : 'load and peakedness'}
            </Button>
            <Button disabled={!given || checking.busy} onClick={() => given && check(given.values)}>
              Check by simulating it
            </Button>
            <Alert text={taking.problem ?? checking.problem} />
          </>
        )}
      </section>
      <div className="answers" aria-busy={pending}>
        <output className={`card headline ${problem ? 'refused' : ''}`} aria-label="The answer">
          <strong>
            {figure} <small>{aside}</small>
          </strong>
          {given ? sentenceOf(calculator, given) : problem}
          {given && (
            <Verdict
              keys={[question.target ?? '', ...Object.keys(calculator.targets)]}
              results={resultsOf(calculator)}
              values={given.values}
              check={checking.result}
            />
          )}
          <Grounds asking={asking} />
          {given && <Assumed sentences={[...assumed, ...lent]} />}
        </output>
        {given && <BurstsNote asking={asking} />}
        {given && <ReplayNote asking={asking} servers={given.values.servers} />}
        {given &&
          warningsOf(calculator, question, given).map((warning) => (
            <p key={warning} className="callout">
              {warning}
            </p>
          ))}
        {given && (
          <div className="result-groups">
            {Object.entries(calculator.results).map(([title, results]) => (
              <ResultGroup
                key={title}
                title={title}
                results={results}
                values={given.values}
                check={checking.result}
              >
                {calculator.approximations?.some((key) => key in results) &&
                  omissionsOf(calculator, given).map((note) => (
                    <p key={note} className="help">
                      {note}
                    </p>
                  ))}
                {'ippRate' in results && (
                  <Button onClick={() => openModel(given.values)}>Open as a model</Button>
                )}
              </ResultGroup>
            ))}
          </div>
        )}
        {details && rows.length > 1 && (
          <RowTable
            title={`Each ${details.item.toLowerCase()}`}
            first={[details.item, (_, i) => String(i + 1)]}
            columns={details.columns}
            rows={rows}
          />
        )}
        <Charts id={id} outcome={outcome} />
      </div>
    </>
  );
}
