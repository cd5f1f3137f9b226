/** Keeps every visible model's curves up to date with the workspace, while the Fit view is open. */
import { gridsOf, type ModelCurves } from '../core/models/curves.ts';
import type { Model } from '../core/models/model.ts';
import { runLive } from './jobs/live-lane.ts';
import { comparableModels } from './models.ts';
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
  const like = summary ?? (draft ? before : undefined);
  const grids = like ? { ...gridsOf(like), acf: undefined } : {};
  return { model, seed, lags: inputs.lags, pathLength: view.pathLength, grids, peak: summary?.max, draft };
}

export const showsCurves = ({ document }: Workspace) => (document.view.open ?? 'fit') === 'fit';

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
      run: (signal) =>
        runLive(
          `curves/${own.id}`,
          async (tasks) => {
            const request = curveRequest(workspace, model, draft, useCurves.getState().results[own.id]);
            return { ...(await tasks.curves(request)), draft };
          },
          signal,
        ),
    };
  }
  return requests;
}

/** By model id. */
export const { useStore: useCurves, follow: followCurves } = recompute(plan, useWorkspace, useGesture);
