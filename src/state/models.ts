import { InputError } from '../core/base/input-error.ts';
import type { Quantity } from '../core/base/quantity.ts';
import { addModel, changeModel, removeModels } from '../core/document/edit.ts';
import type { NamedModel, WorkspaceModel } from '../core/document/schema.ts';
import { withNames } from '../core/models/carried/schema.ts';
import type { Path } from '../core/models/family.ts';
import { comparableTo, modelProblems, withParameter, type Model } from '../core/models/model.ts';
import type { TrafficStats } from '../core/queue/resolved-settings.ts';
import { runJob } from './jobs/pool.ts';
import { report } from './notices.ts';
import type { Tasks } from './platform.ts';
import { sampleRef } from './traces.ts';
import {
  editApart,
  editDocument,
  selectedModel,
  shownQuantity,
  shownSummary,
  useWorkspace,
} from './workspace.ts';

/** With no trace and no model to follow, a new model counts arrivals a second. */
export const FREE_QUANTITY: Quantity = { of: 'count', unit: '', slot: 1 };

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

/** Those models by id, as a queue takes them. */
export function queuedModels(traffic: TrafficStats) {
  return comparableModels(shownQuantity(useWorkspace.getState())).map(
    ({ own, model }) => [own.id, asQueued(traffic, own, model)] as const,
  );
}

/** A model as a queue takes it: without what cannot change its result. `shown` is the model in the quantity on show. */
export function asQueued({ timed }: TrafficStats, own: NamedModel, shown: Model = own) {
  // Beside single arrivals, a model keeps its own slot and length, so that the slot on show changes nothing.
  const { family, params, quantity } = timed ? own : shown;
  // The length counts the model's own values, so it does not hold for another slot.
  const ownValues = quantity.of === own.quantity.of && quantity.slot === own.quantity.slot;
  const traceLength = ownValues ? own.traceLength : undefined;
  return {
    family,
    params,
    quantity,
    traceLength,
    columns: own.columns,
    carried: ownValues ? own.carried : undefined,
  };
}

/** What the Burstiness and Capacity views take their scales from: the trace, or with no trace the selected model. */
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
  const trace = currentSample();
  const start = async (tasks: Tasks): Promise<NamedModel> => ({
    ...(await tasks.starter(family, quantity, trace)),
    ...(trace && { unfitted: 'starter' }),
  });
  await runJob(`add/${family}`, 'Adding a model', start).then(insertModel, report);
}

export function updateModel(id: number, change: Partial<WorkspaceModel>): void {
  editDocument((document) => changeModel(document, id, change));
}

/** Gives a model's kinds their names from the open trace, or numbers them again. */
export async function keepNames({ id, carried }: WorkspaceModel, wanted: boolean): Promise<void> {
  if (!carried) return;
  if (!wanted) return updateModel(id, { carried: withNames(carried, undefined) });
  const trace = currentSample();
  const find = async (tasks: Tasks) => {
    const names = trace && (await tasks.namesOfKinds(trace, carried));
    if (!names)
      throw new InputError(
        'This model was made for other traffic, so its names are not here. Fit it again first.',
      );
    return names;
  };
  await runJob(`names/${id}`, 'Finding the names', find).then((names) => {
    const now = useWorkspace.getState().document.models.find((model) => model.id === id);
    if (now?.carried === carried)
      updateModel(id, { carried: withNames(carried, names), provisional: false, follows: undefined });
  }, report);
}

/** What a change by hand makes of a model. One that never had to do with a trace has nothing to own up to. */
export function byHand({ fit, unfitted }: WorkspaceModel): Partial<WorkspaceModel> {
  const ofTrace = fit ?? unfitted ?? shownSummary(useWorkspace.getState());
  return { fit: undefined, unfitted: ofTrace ? 'edited' : undefined, provisional: false, follows: undefined };
}

/** Sets a model's parameters. Invalid ones change nothing, and the reason is returned. */
export function setParams(model: WorkspaceModel, params: unknown): string | null {
  const [problem] = modelProblems({ ...model, params });
  if (problem) return problem.message;
  updateModel(model.id, { params, ...byHand(model) });
  return null;
}

/** Likewise for a part of them, such as one number, or a model inside a sum. The rest stays as it is now. */
export function setParamsAt(id: number, path: Path, value: unknown): string | null {
  const model = useWorkspace.getState().document.models.find((each) => each.id === id);
  return model ? setParams(model, withParameter(model.params, path, value)) : null;
}

/** Adds a model as a step of its own. If it is invalid or one too many, the user is told. */
export function insertModel(model: NamedModel, colour?: number): void {
  try {
    const [problem] = modelProblems(model);
    if (problem) throw new InputError(problem.message);
    editApart(({ document }) => ({ document: addModel(document, model, false, colour) }));
  } catch (error) {
    report(error);
  }
}

export function removeModel(id: number): void {
  editDocument((document) => removeModels(document, (model) => model.id === id));
}
