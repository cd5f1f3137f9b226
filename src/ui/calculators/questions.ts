import { useMemo } from 'react';
import type { CalcTraffic } from '../../api/calc.ts';
import type { Question, SheetId } from '../../core/calculators/question.ts';
import { sampleRef } from '../../state/traces.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import type { SampleRef } from '../../worker/trace-store.ts';

export function useQuestion(id: SheetId, defaults: Question): [Question, (question: Question) => void] {
  const stored = useWorkspace(({ document }) => document.view.questions?.[id]);
  const ask = (question: Question) =>
    editView({ questions: { ...useWorkspace.getState().document.view.questions, [id]: question } });
  const trace = useWorkspace((state) => state.trace?.id);
  const question = useMemo(() => {
    const { curve } = stored ?? {};
    return stored && curve?.trace && curve.trace !== trace
      ? { ...stored, curve: { ...curve, name: 'an earlier trace' } }
      : (stored ?? defaults);
  }, [stored, defaults, trace]);
  return [question, ask];
}

/** Notes which trace a curve came from, so that it is not later taken for another's. */
export function fromSource({ curve, ...question }: Question, { source }: CalcTraffic<SampleRef>): Question {
  return {
    ...question,
    curve: curve && { ...curve, trace: 'model' in source ? undefined : useWorkspace.getState().trace?.id },
  };
}

/** The trace if there is one, and then each model. */
export function useSources(): CalcTraffic<SampleRef>[] {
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
