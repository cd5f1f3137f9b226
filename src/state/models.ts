import { create } from 'zustand';
import { InputError } from '../core/base/input-error.ts';
import type { Quantity } from '../core/base/quantity.ts';
import { addModel, changeModel, removeModels } from '../core/document/edit.ts';
import type { NamedModel, WorkspaceModel } from '../core/document/schema.ts';
import { modelProblems } from '../core/models/model.ts';
import type { Candidate } from '../worker/tasks.ts';
import { cancelJobs, runJob } from './jobs/pool.ts';
import { explain, report } from './notices.ts';
import { sampleRef } from './traces.ts';
import { editDocument, endGesture, shownQuantity, useWorkspace } from './workspace.ts';

/** With no trace and no model to follow, a new model counts arrivals a second. */
export const FREE_QUANTITY: Quantity = { of: 'count', unit: '', slot: 1 };

/** The outcome of each model's latest fit to the present trace, by model id. */
export const useFits = create<
  Record<number, { candidates: Candidate[]; problem: string | null } | undefined>
>(() => ({}));

export const fitJob = (id: number) => `fit/${id}`;

// A fit belongs to one trace and one model; an id is reused once its model has gone.
useWorkspace.subscribe((now, before) => {
  const gone = ({ id, family }: WorkspaceModel) =>
    now.trace !== before.trace ||
    !now.document.models.some((model) => model.id === id && model.family === family);
  for (const { id } of before.document.models.filter(gone)) {
    cancelJobs(({ key }) => key === fitJob(id));
    useFits.setState({ [id]: undefined });
  }
});

export function currentSample() {
  const { trace } = useWorkspace.getState();
  return trace?.analysis ? sampleRef(trace, trace.analysis) : null;
}

export async function createModel(family: string): Promise<void> {
  const quantity = shownQuantity(useWorkspace.getState()) ?? FREE_QUANTITY;
  try {
    const model = await runJob(`add/${family}`, 'Adding a model', (tasks) =>
      tasks.starter(family, quantity, currentSample()),
    );
    endGesture();
    editDocument((document) => addModel(document, model));
  } catch (error) {
    report(error);
  }
}

export function updateModel(id: number, change: Partial<WorkspaceModel>): void {
  editDocument((document) => changeModel(document, id, change));
}

/** Sets a model's parameters. Invalid ones change nothing, and the reason is returned. */
export function setParams(model: WorkspaceModel, params: unknown): string | null {
  const [problem] = modelProblems({ ...model, params });
  if (problem) return problem.message;
  updateModel(model.id, { params, fit: undefined, provisional: false });
  return null;
}

/** Adds a copy of a model, or one made from others, unless it is invalid. */
export function insertModel(model: NamedModel): void {
  try {
    const [problem] = modelProblems(model);
    if (problem) throw new InputError(problem.message);
    editDocument((document) => addModel(document, model));
  } catch (error) {
    report(error);
  }
}

export function removeModel(id: number): void {
  editDocument((document) => removeModels(document, (model) => model.id === id));
}

export function chooseCandidate(id: number, { model }: Candidate): void {
  updateModel(id, { ...model, provisional: false, visible: true });
}

/** Fits a model to the trace and takes the best candidate. The model then describes the trace's quantity. */
export async function fitModel({ id, name, family, params }: WorkspaceModel, fitter: string): Promise<void> {
  const ref = currentSample();
  if (!ref) return;
  const { seed, view } = useWorkspace.getState().document;
  const request = { fitter, lags: view.lags, seed, current: params };
  try {
    const candidates = await runJob(fitJob(id), `Fitting ${name}`, (tasks, progress) =>
      tasks.fit(family, ref, request, progress),
    );
    useFits.setState({ [id]: { candidates, problem: null } });
    endGesture();
    chooseCandidate(id, candidates[0]);
  } catch (error) {
    const problem = explain(error);
    if (problem) useFits.setState({ [id]: { candidates: [], problem } });
  }
}
