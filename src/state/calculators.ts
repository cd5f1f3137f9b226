/** The calculators' questions, and their jobs on the trace or a model. */
import { useMemo } from 'react';
import type { CalcTraffic } from '../api/calc.ts';
import type { Amounts } from '../core/calculators/calculator.ts';
import type { Check } from '../core/calculators/check.ts';
import type { CalculatorId, Question, SheetId } from '../core/calculators/question.ts';
import { assumedOf } from '../core/models/trace-or-model.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { sampleRef } from './traces.ts';
import { useComputed, useOnRequest } from './use-computed.ts';
import { editInputs, useWorkspace } from './workspace.ts';

type Traffic = CalcTraffic<SampleRef>;

function ask(id: SheetId, question: Question): void {
  editInputs({ questions: { ...useWorkspace.getState().document.inputs.questions, [id]: question } });
}

export function useQuestion(id: SheetId, defaults: Question): [Question, (question: Question) => void] {
  const stored = useWorkspace(({ document }) => document.inputs.questions?.[id]);
  const trace = useWorkspace((state) => state.trace?.id);
  const question = useMemo(() => {
    const { curve } = stored ?? {};
    return stored && curve?.trace && curve.trace !== trace
      ? { ...stored, curve: { ...curve, name: 'an earlier trace' } }
      : (stored ?? defaults);
  }, [stored, defaults, trace]);
  return [question, (changed) => ask(id, changed)];
}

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
    ask(id, { ...taken, curve: curve && { ...curve, trace, ...(assumed.length > 0 && { assumed }) } });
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
export function useStaffing(values: Amounts) {
  const traffic = useTraffics().find(({ source }) => 'trace' in source);
  const subject = [values, traffic];
  const table = useComputed(
    'staffing',
    'Staffing',
    traffic && { subject, work: (tasks) => tasks.staffingTable(traffic, values) },
  );
  const checking = useOnRequest<Check>('check', 'Simulating', subject);
  const check = () =>
    traffic && checking.start((tasks, progress) => tasks.checkStaffingTable(traffic, values, progress));
  const assumed = traffic && assumedOf(traffic.source);
  return { ...table, hasTrace: traffic !== undefined, assumed, checking, check };
}
