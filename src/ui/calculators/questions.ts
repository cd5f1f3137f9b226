import { useMemo } from 'react';
import type { Question, SheetId } from '../../core/teletraffic/question.ts';
import type { SourceRef } from '../../state/tasks/calculators.ts';
import { sampleRef } from '../../state/traces.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';

export function useQuestion(id: SheetId, usual: Question): [Question, (question: Question) => void] {
  const stored = useWorkspace(({ document }) => document.view.questions?.[id]);
  const ask = (question: Question) =>
    editView({ questions: { ...useWorkspace.getState().document.view.questions, [id]: question } });
  return [stored ?? usual, ask];
}

/** The trace if there is one, and then each model. */
export function useSources(): SourceRef[] {
  const trace = useWorkspace((state) => state.trace);
  const models = useWorkspace(({ document }) => document.models);
  const seed = useWorkspace(({ document }) => document.seed);
  const own = useMemo(
    () => (trace?.analysis ? [{ name: 'the trace', ref: sampleRef(trace, trace.analysis), seed }] : []),
    [trace, seed],
  );
  return useMemo(
    () => [...own, ...models.map((model) => ({ name: model.name, ref: { model }, seed }))],
    [own, models, seed],
  );
}
