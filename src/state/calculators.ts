/** The calculators' jobs on the trace or a model. */
import { useMemo } from 'react';
import type { CalcTraffic } from '../api/calc.ts';
import type { Amounts } from '../core/calculators/calculator.ts';
import type { Check } from '../core/calculators/check.ts';
import type { CalculatorId, Question } from '../core/calculators/question.ts';
import { assumedOf } from '../core/models/trace-or-model.ts';
import type { Offers } from '../core/planning/shared-question.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { ask, useQuestion } from './calculator-question.ts';
import { sampleRef } from './traces.ts';
import { useComputed, useOnRequest } from './use-computed.ts';
import { useWorkspace } from './workspace.ts';

type Traffic = CalcTraffic<SampleRef>;

/** The trace if there is one, and then each model. */
export function useTraffics(): Traffic[] {
  const trace = useWorkspace((state) => state.trace);
  const models = useWorkspace(({ document }) => document.models);
  const seed = useWorkspace(({ document }) => document.seed);
  const own = useMemo(
    () => (trace?.analysis ? [{ source: { trace: sampleRef(trace, trace.analysis) }, seed }] : []),
    [trace, seed],
  );
  return useMemo(
    () => [...own, ...models.map((model) => ({ source: { model }, seed }))],
    [own, models, seed],
  );
}

/** Fills a question in from a traffic, and checks an answer by simulating that traffic. */
export function useCalculatorJobs(id: CalculatorId, question: Question, traffic: Traffic | undefined) {
  const taking = useOnRequest<Question>('take', 'Measuring the traffic', [question, traffic]);
  const checking = useOnRequest<Check>('check', 'Simulating', [question, traffic]);
  const assumed = traffic ? assumedOf(traffic.source) : [];
  const fillIn = ({ curve, ...taken }: Question) => {
    // A curve notes which trace it came from, so that it is not later taken for another's.
    const trace = traffic && 'trace' in traffic.source ? useWorkspace.getState().trace?.id : undefined;
    ask(id, {
      ...taken,
      curve: curve && { ...curve, trace, rate: taken.values.rate, ...(assumed.length > 0 && { assumed }) },
    });
  };
  return {
    taking,
    checking,
    /** What the answer rests on: the traffic that was taken, and the one that it was checked with. */
    assumed: [...(question.curve?.assumed ?? []), ...(checking.result ? assumed : [])],
    take: () => traffic && taking.start((tasks) => tasks.withTraffic(traffic, id, question), fillIn),
    check: (values: Amounts) =>
      traffic &&
      checking.start((tasks, progress) => tasks.checkAnswer(traffic, id, question, values, progress)),
  };
}

/** The trace's staffing table, kept up to date, and its check by simulation. */
export function useStaffing() {
  const traffic = useTraffics().find(({ source }) => 'trace' in source);
  const start = useComputed(
    'usual-staffing',
    'Looking for a typical day',
    traffic && { subject: [traffic], work: (tasks) => tasks.staffingStart(traffic) },
  );
  const usual = start.result;
  const offers = useMemo(
    (): Offers => ({
      period: usual && { value: usual.period, from: 'assumed' },
      cycle: usual?.cycle ? { value: usual.cycle, from: 'assumed' } : undefined,
    }),
    [usual],
  );
  const asking = useQuestion('staffing', offers);
  const { values } = asking.question;
  const subject = [JSON.stringify(values), traffic];
  const waits = start.busy || asking.pending;
  const table = useComputed(
    'staffing',
    'Staffing',
    traffic && !waits ? { subject, work: (tasks) => tasks.staffingTable(traffic, values) } : null,
  );
  const checking = useOnRequest<Check>('check', 'Simulating', subject);
  const check = () =>
    traffic && checking.start((tasks, progress) => tasks.checkStaffingTable(traffic, values, progress));
  const assumed = traffic ? assumedOf(traffic.source) : [];
  const busy = waits || table.busy;
  return { ...table, busy, asking, usual, hasTrace: traffic !== undefined, assumed, checking, check };
}
