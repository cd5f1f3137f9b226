/** Fitting a model to the trace, without overwriting what the user does in the meantime. */
import { create } from 'zustand';
import type { Progress } from '../core/base/progress.ts';
import { changeModel } from '../core/document/edit.ts';
import { fitRecord } from '../core/document/model-file.ts';
import type { WorkspaceModel } from '../core/document/schema.ts';
import type { FitOptions } from '../core/models/family.ts';
import { familyOf } from '../core/models/registry.ts';
import type { Candidate, Task } from '../worker/tasks.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { showsCurves, useCurves, type Drawn } from './curves.ts';
import { offerLostEdit } from './histogram-edits.ts';
import { cancelJob } from './jobs/job-list.ts';
import { runJob, type Work } from './jobs/pool.ts';
import { currentSample } from './models.ts';
import { dismiss, explain, notify, type Notice } from './notices.ts';
import type { Tasks } from './platform.ts';
import { recompute, type Requests } from './recompute.ts';
import { useComputed } from './use-computed.ts';
import { editApart, useWorkspace } from './workspace.ts';

interface Fitted {
  /** What the fit changes in the model. */
  best: Partial<WorkspaceModel>;
  candidates?: Candidate[];
  /** The curves of M/Pareto's search for its burst rate. */
  match?: Awaited<ReturnType<Task['aggregation']>>;
}

interface FitOutcome extends Partial<Fitted> {
  problem?: string;
  /** The notice of a fit that was not applied. */
  offer?: Notice;
  /** What the fit took the place of, with its curves if they were drawn. */
  before?: { model: WorkspaceModel; drawn?: Drawn };
}

/** The outcome of each model's latest fit to the present trace, by model id. */
export const useFits = create<Record<number, FitOutcome | undefined>>(() => ({}));

export const fitJob = (id: number) => `fit/${id}`;

function setOutcome(id: number, outcome?: FitOutcome): void {
  const withdrawn = useFits.getState()[id]?.offer;
  if (withdrawn) dismiss(withdrawn);
  useFits.setState({ [id]: outcome });
  if (outcome?.offer) notify(outcome.offer);
}

// A fit belongs to one trace and one model; an id is reused once its model has gone.
useWorkspace.subscribe((now, before) => {
  const gone = ({ id, family }: WorkspaceModel) =>
    now.id !== before.id ||
    now.trace !== before.trace ||
    !now.document.models.some((model) => model.id === id && model.family === family);
  for (const { id } of before.document.models.filter(gone)) {
    cancelJob(fitJob(id));
    setOutcome(id);
  }
});

/** Gives a model a fit's parameters, as a step of its own. The user chose them, so no later fit replaces them unasked. */
export function applyFit(id: number, fitted: Fitted['best'], visible = true): void {
  const change = { unfitted: undefined, follows: undefined, ...fitted, visible, provisional: false };
  const before = useWorkspace.getState().document.models.find((model) => model.id === id);
  editApart(({ document }) => ({ document: changeModel(document, id, change) }));
  if (before) offerLostEdit(before);
}

/** Gives a model back what it had before its latest fit, as a step of its own. */
export function takeBackFit(id: number): void {
  const { before, ...outcome } = useFits.getState()[id] ?? {};
  if (!before) return;
  const { quantity, params, columns, carried, traceLength, assumed, fit, unfitted } = before.model;
  applyFit(id, { quantity, params, columns, carried, traceLength, assumed, fit, unfitted });
  setOutcome(id, outcome);
}

type Fitter = (tasks: Tasks, trace: SampleRef, seed: number, progress: Progress) => Promise<Fitted>;

/** Applies the result, unless the parameters were edited in the meantime: then the edit stays, and the fit is offered. */
async function runFit(id: number, label: string, fitter: Fitter, draft = false): Promise<void> {
  const modelNow = () => useWorkspace.getState().document.models.find((model) => model.id === id);
  const [started, trace] = [modelNow(), currentSample()];
  if (!started || !trace) return;
  const { seed } = useWorkspace.getState().document;
  try {
    const fitted = await runJob(fitJob(id), label, (tasks, progress) => fitter(tasks, trace, seed, progress));
    const model = modelNow() ?? started;
    const { name, params, visible } = model;
    const drawn = showsCurves(useWorkspace.getState()) ? useCurves.getState().results[id] : undefined;
    const before = draft ? undefined : { model, drawn };
    const apply = () => applyFit(id, fitted.best, visible || !started.visible);
    const text = `You edited ${name} while it was being fitted, so your edit was kept.`;
    const offer: Notice = { tone: 'info', text, actions: [{ label: 'Use the fit instead', run: apply }] };
    const edited = params !== started.params;
    setOutcome(id, edited ? { ...fitted, before, offer } : { ...fitted, before });
    if (!edited) apply();
  } catch (error) {
    const problem = explain(error);
    if (problem) setOutcome(id, { problem });
  }
}

/** A model that is new to the trace takes its cycle, if that is strong. Any other keeps the cycle that it has, or none. */
function cycleFor({ unfitted, traceLength }: WorkspaceModel): FitOptions['cycle'] {
  const count = useWorkspace.getState().trace?.analysis?.summary.count;
  return unfitted === 'starter' || traceLength !== count ? 'strong' : undefined;
}

/**
 * Fits a model to the trace and takes the best candidate. The model then describes the trace's quantity. A `draft`
 * follows a slider, so it is not checked by simulation.
 */
export function fitModel(
  model: WorkspaceModel,
  fitter: string,
  draft = false,
  cycle = draft ? undefined : cycleFor(model),
): Promise<void> {
  const { id, name, family, params, follows } = model;
  const { lags, burstiness: cuts } = useWorkspace.getState().document.inputs;
  return runFit(
    id,
    `Fitting ${name}`,
    async (tasks, trace, seed, progress) => {
      const candidates = await tasks.fit(
        family,
        trace,
        { fitter, lags, seed, cuts, current: params, draft, cycle },
        progress,
      );
      // The usual fitter makes what the page would have made by itself.
      const usual = !draft && fitter === familyOf(family).fitters[0].id && cycle === cycleFor(model);
      return { best: { ...candidates[0].model, ...(usual && follows && { follows }) }, candidates };
    },
    draft,
  );
}

/** Gives TES the trace's cycle, or takes it away. Steps that were fitted are fitted again, and those shaped by hand stay. */
export function followCycle(model: WorkspaceModel, wanted: boolean): Promise<void> {
  const fitter = model.fit?.acfError === undefined ? 'marginal' : 'autocorrelation';
  return fitModel(model, fitter, false, wanted ? 'auto' : 'none');
}

/** The cycle that TES would follow in the open trace; null if it has none, and undefined until that is known. */
export function useTraceCycle() {
  const analysis = useWorkspace(({ trace }) => trace?.analysis);
  const trace = analysis && currentSample();
  const request = trace && { subject: [analysis], work: (tasks: Tasks) => tasks.cycle(trace) };
  return useComputed('cycle', 'Looking for a cycle', request).result;
}

function planFirstFit(): Requests<void> {
  const { document, trace: open } = useWorkspace.getState();
  const model = document.models.find(({ follows, unfitted }) => follows && unfitted === 'starter');
  const trace = currentSample();
  if (!model || !trace) return {};
  const { id, name, family, params } = model;
  const { results, problems } = useCurves.getState();
  // The first charts have the processor to themselves.
  if (model.visible && showsCurves(useWorkspace.getState()) && !results[id] && !problems[id]) return {};
  const request = { lags: document.inputs.lags, seed: document.seed, cycle: cycleFor(model) };
  const run = async (signal: AbortSignal) => {
    try {
      const fit: Work<Candidate[]> = (tasks, progress) => tasks.fit(family, trace, request, progress);
      const candidates = await runJob(fitJob(id), `Fitting ${name}`, fit, signal);
      if (signal.aborted) return;
      const best = { ...candidates[0].model, unfitted: undefined };
      setOutcome(id, { best, candidates });
      useWorkspace.setState((now) => ({ document: changeModel(now.document, id, best) }));
    } catch (error) {
      const problem = explain(error);
      if (problem) setOutcome(id, { problem });
    }
  };
  return { only: { subject: [open, id, params], inputs: [request.lags, request.seed], run } };
}

/**
 * Fits a trace's first model unasked. That completes the opening of the trace, so it is no step to undo, and it is
 * done again if undo or a reload brings the unfitted model back. An edit of the parameters ends it.
 */
export const { follow: followFirstFit } = recompute(planFirstFit, useWorkspace, useCurves);

/** Searches for the burst rate at which an M/Pareto model queues as the trace does, at a load from 0 to 1. */
export function matchQueue({ id, params }: WorkspaceModel, load: number): Promise<void> {
  return runFit(id, 'Searching for λ', async (tasks, trace, seed, progress) => {
    const match = await tasks.aggregation(params, trace, load, seed, progress);
    const assumed = trace.assumed.length > 0 ? trace.assumed : undefined;
    return { best: { params: match.fit.params, fit: fitRecord(match.fit), assumed }, match };
  });
}
