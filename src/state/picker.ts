/** Choosing a family: those that suit the trace, a sketch of each, and adding one. */
import { useEffect } from 'react';
import { familyOf } from '../core/models/registry.ts';
import type { Suggestion } from '../core/ranking/suitable.ts';
import { fitModel } from './fits.ts';
import { runLive } from './jobs/live-lane.ts';
import { createModel, currentSample, FREE_QUANTITY } from './models.ts';
import { recompute, type Request, type Requests } from './recompute.ts';
import { selectedModel, shownQuantity, useWorkspace } from './workspace.ts';

const traceSummary = () => useWorkspace.getState().trace?.analysis?.summary;

export const suggesting = recompute((): Requests<Suggestion[]> => {
  const trace = currentSample();
  if (!trace) return {};
  const run = (signal: AbortSignal) => runLive('suggestions', (tasks) => tasks.suggestions(trace), signal);
  return { only: { subject: [traceSummary()], run } };
}, useWorkspace);

function sketchRequest(family: string): Request<number[]> {
  const workspace = useWorkspace.getState();
  const [trace, quantity] = [currentSample(), shownQuantity(workspace) ?? FREE_QUANTITY];
  const { seed } = workspace.document;
  return {
    subject: [traceSummary(), JSON.stringify(quantity), seed],
    run: (signal) =>
      runLive(`sketch/${family}`, (tasks) => tasks.sketch(family, quantity, trace, seed), signal),
  };
}

const sketching = recompute<number[]>(() => null);

/** A short path of each of these families, by id. */
export function useSketches(families: string[]) {
  useEffect(() => sketching.refresh(Object.fromEntries(families.map((id) => [id, sketchRequest(id)]))));
  useEffect(() => sketching.stop, []);
  return sketching.useStore();
}

/** Adds a model of a family, and fits it if there is a trace. One that cannot be fitted stays, with the reason. */
export async function pickModel(
  family: string,
  fitter = familyOf(family).fitters[0].id,
  onAdded?: (id: number) => void,
): Promise<void> {
  const before = useWorkspace.getState().document.models.map(({ id }) => id);
  await createModel(family);
  const added = selectedModel(useWorkspace.getState());
  if (added?.family !== family || before.includes(added.id)) return;
  onAdded?.(added.id);
  await fitModel(added, fitter);
}
