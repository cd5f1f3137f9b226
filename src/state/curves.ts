/** Keeps every visible model's curves up to date with the workspace, while the Fit view is open. */
import type { CurveId } from '../core/measure/measures.ts';
import { gridsOf, renewClosedForms, type ModelCurves } from '../core/models/curves.ts';
import type { Model } from '../core/models/model.ts';
import { runLive } from './jobs/live-lane.ts';
import { comparableModels } from './models.ts';
import type { Tasks } from './platform.ts';
import { recompute, type Requests } from './recompute.ts';
import { shownQuantity, shownSummary, useGesture, useWorkspace, type Workspace } from './workspace.ts';

export interface Drawn extends ModelCurves {
  /** Made during a gesture; the finished curves follow when it ends. */
  draft: boolean;
}

/**
 * A model's curves are taken at the same points as the trace's, so that they can be compared. With no trace, a draft
 * keeps the points of the curves `before` it, which the axes were drawn for.
 */
export function curveRequest(workspace: Workspace, model: Model, draft: boolean, before?: ModelCurves) {
  const { seed, inputs, view } = workspace.document;
  const summary = shownSummary(workspace);
  const like = summary ?? before;
  const grids = like ? { ...gridsOf(like), acf: undefined } : {};
  return { model, seed, lags: inputs.lags, pathLength: view.pathLength, grids, peak: summary?.max, draft };
}

/** The curves that are always on show beside the sample path, and those that come on request. */
export const USUAL_CURVES: readonly CurveId[] = ['histogram', 'acf', 'peakedness'];
export const FURTHER_CURVES: readonly CurveId[] = ['spectrum', 'dispersion'];

export const curvesOnShow = (requested: readonly CurveId[] = []) => [
  ...USUAL_CURVES,
  ...FURTHER_CURVES.filter((id) => requested.includes(id)),
];

export const showsCurves = ({ document }: Workspace) => (document.view.open ?? 'fit') === 'fit';

/** In milliseconds. Closed forms that take longer than this, at their quickest, are left to the worker. */
const LONGEST_IN_PAGE = 14;
/** The milliseconds that a gesture may spend on finding that out, since code is slow the first few times. */
const PATIENCE = 150;
/** In milliseconds. Beside closed forms that follow the pointer, a path looks alive at this pace. */
const SIMULATED_EVERY = 60;

/** What is known of a model in the present gesture. Times are in milliseconds. */
interface Drafts {
  /** The worker's latest draft, and when it was last asked for one. */
  latest?: ModelCurves;
  askedAt: number;
  /** The page's own drafts: the quickest, and all together. */
  quickest: number;
  spent: number;
}

const inGesture = new Map<number, Drafts>();
useGesture.subscribe(({ active }) => active || inGesture.clear());

/**
 * A browser that is busy with a pointer holds a worker's answer back for several frames, however quick the worker is.
 * So during a gesture the page works out the closed forms on show by itself, and the rest follows from the worker.
 */
async function draftOf(
  workspace: Workspace,
  id: number,
  model: Model,
  signal: AbortSignal,
  show: (drawn: Drawn) => void,
): Promise<Drawn> {
  const own = inGesture.get(id) ?? { askedAt: -Infinity, quickest: Infinity, spent: 0 };
  inGesture.set(id, own);
  const before = own.latest ?? useCurves.getState().results[id];
  const start = performance.now();
  const ids = curvesOnShow(workspace.document.view.charts);
  const affordable = own.quickest <= LONGEST_IN_PAGE || own.spent < PATIENCE;
  const quick = before && affordable && renewClosedForms(model, before, ids);
  if (quick) {
    const took = performance.now() - start;
    [own.quickest, own.spent] = [Math.min(own.quickest, took), own.spent + took];
    show({ ...quick, draft: true });
  }
  const early = quick ? own.askedAt + SIMULATED_EVERY - start : 0;
  if (early > 0) await new Promise((resume) => setTimeout(resume, early));
  const ask = (tasks: Tasks) => {
    own.askedAt = performance.now();
    return tasks.curves(curveRequest(workspace, model, true, before));
  };
  own.latest = await runLive(`curves/${id}`, ask, signal);
  return { ...own.latest, draft: true };
}

function plan(): Requests<Drawn> | null {
  const workspace = useWorkspace.getState();
  if (!showsCurves(workspace)) return null;
  const { seed, inputs, view } = workspace.document;
  const quantity = shownQuantity(workspace);
  const draft = useGesture.getState().active;
  const requests: Requests<Drawn> = {};
  for (const { own, model } of comparableModels(quantity)) {
    requests[own.id] = {
      subject: [shownSummary(workspace), JSON.stringify(quantity), own.family],
      inputs: [own.params, own.quantity, seed, inputs.lags, view.pathLength],
      draft,
      async run(signal, show) {
        if (draft) return draftOf(workspace, own.id, model, signal, show);
        const request = curveRequest(workspace, model, false);
        return { ...(await runLive(`curves/${own.id}`, (tasks) => tasks.curves(request), signal)), draft };
      },
    };
  }
  return requests;
}

/** By model id. */
export const { useStore: useCurves, follow: followCurves } = recompute(plan, useWorkspace, useGesture);
