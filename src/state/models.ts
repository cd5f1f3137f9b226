import { create } from 'zustand';
import { InputError } from '../core/base/input-error.ts';
import type { Quantity } from '../core/base/quantity.ts';
import { addModel, changeModel, removeModels } from '../core/document/edit.ts';
import { fitRecord } from '../core/document/model-file.ts';
import type { NamedModel, WorkspaceModel } from '../core/document/schema.ts';
import { comparableTo, modelProblems } from '../core/models/model.ts';
import type { Candidate, Task } from '../worker/tasks.ts';
import { cancelJob } from './jobs/job-list.ts';
import { runJob } from './jobs/pool.ts';
import { dismiss, explain, notify, report, type Notice } from './notices.ts';
import { sampleRef } from './traces.ts';
import { editApart, editDocument, selectedModel, shownQuantity, useWorkspace } from './workspace.ts';

/** With no trace and no model to follow, a new model counts arrivals a second. */
export const FREE_QUANTITY: Quantity = { of: 'count', unit: '', slot: 1 };

interface FitOutcome {
  candidates?: Candidate[];
  problem?: string;
  /** Of M/Pareto's search for its burst rate. */
  match?: { result?: Awaited<ReturnType<Task['aggregation']>>; problem?: string };
}

/** The outcome of each model's latest fit to the present trace, by model id. */
export const useFits = create<Record<number, FitOutcome | undefined>>(() => ({}));

export const fitJob = (id: number) => `fit/${id}`;

/** Fits that finished after an edit and are still on offer, by model id. */
const offers = new Map<number, Notice>();

function withdrawOffer(id: number): void {
  const offer = offers.get(id);
  if (offer) dismiss(offer);
  offers.delete(id);
}

// A fit belongs to one trace and one model; an id is reused once its model has gone.
useWorkspace.subscribe((now, before) => {
  const gone = ({ id, family }: WorkspaceModel) =>
    now.id !== before.id ||
    now.trace !== before.trace ||
    !now.document.models.some((model) => model.id === id && model.family === family);
  for (const { id } of before.document.models.filter(gone)) {
    cancelJob(fitJob(id));
    withdrawOffer(id);
    useFits.setState({ [id]: undefined });
  }
});

export function currentSample() {
  const { trace } = useWorkspace.getState();
  return trace?.analysis ? sampleRef(trace, trace.analysis) : null;
}

/** The visible models that can be compared with a quantity: each as the workspace has it, and in that quantity. */
export function comparableModels(quantity: Quantity | null) {
  return useWorkspace.getState().document.models.flatMap((own) => {
    const model = own.visible && quantity && comparableTo(own, quantity);
    return model ? [{ own, model }] : [];
  });
}

/** What the Burstiness and Queue views take their scales from: the trace, or with no trace the selected model. */
export function referenceSource() {
  const workspace = useWorkspace.getState();
  const trace = currentSample();
  const model = workspace.trace ? undefined : selectedModel(workspace);
  return {
    source: trace ? { trace } : model && { model },
    model,
    summary: workspace.trace?.analysis?.summary,
  };
}

export async function createModel(family: string): Promise<void> {
  const quantity = shownQuantity(useWorkspace.getState()) ?? FREE_QUANTITY;
  try {
    const model = await runJob(`add/${family}`, 'Adding a model', (tasks) =>
      tasks.starter(family, quantity, currentSample()),
    );
    editApart(({ document }) => ({ document: addModel(document, model) }));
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

/**
 * Call when a fit starts. The returned function applies its result, unless the model's parameters were edited in
 * the meantime: then the edit stays, and the fit is offered.
 */
function prepareFit(id: number): (fitted: Partial<WorkspaceModel>) => void {
  const modelNow = () => useWorkspace.getState().document.models.find((model) => model.id === id);
  const started = modelNow();
  return (fitted) => {
    const now = modelNow();
    if (!started || !now) return;
    const visible = now.visible || !started.visible;
    const apply = () =>
      editApart(({ document }) => ({
        document: changeModel(document, id, { ...fitted, visible, provisional: false }),
      }));
    if (now.params === started.params) return apply();
    const offer: Notice = {
      tone: 'info',
      text: `You edited ${now.name} while it was being fitted, so your edit was kept.`,
      actions: [{ label: 'Use the fit instead', run: apply }],
    };
    withdrawOffer(id);
    offers.set(id, offer);
    notify(offer);
  };
}

/** Fits a model to the trace and takes the best candidate. The model then describes the trace's quantity. */
export async function fitModel({ id, name, family, params }: WorkspaceModel, fitter: string): Promise<void> {
  const ref = currentSample();
  if (!ref) return;
  const { seed, inputs } = useWorkspace.getState().document;
  const request = { fitter, lags: inputs.lags, seed, current: params };
  const applyFit = prepareFit(id);
  try {
    const candidates = await runJob(fitJob(id), `Fitting ${name}`, (tasks, progress) =>
      tasks.fit(family, ref, request, progress),
    );
    useFits.setState({ [id]: { candidates } });
    applyFit(candidates[0].model);
  } catch (error) {
    const problem = explain(error);
    if (problem) useFits.setState({ [id]: { problem } });
  }
}

/** Searches for the burst rate at which an M/Pareto model queues as the trace does, at a load from 0 to 1. */
export async function matchQueue({ id, params }: WorkspaceModel, load: number): Promise<void> {
  const ref = currentSample();
  if (!ref) return;
  const { seed } = useWorkspace.getState().document;
  const applyFit = prepareFit(id);
  try {
    const result = await runJob(fitJob(id), 'Searching for λ', (tasks, progress) =>
      tasks.aggregation(params, ref, load, seed, progress),
    );
    useFits.setState({ [id]: { match: { result } } });
    applyFit({ params: result.fit.params, fit: fitRecord(result.fit) });
  } catch (error) {
    const problem = explain(error);
    if (problem) useFits.setState({ [id]: { match: { problem } } });
  }
}
