/** Dragging the autocorrelation of a TES model: a worker finds the steps, and the whole gesture is one step to undo. */
import { create } from 'zustand';
import type { WorkspaceModel } from '../core/document/schema.ts';
import type { Tes } from '../core/models/families/histogram/tes/schema.ts';
import { runLive } from './jobs/live-lane.ts';
import { setParams } from './models.ts';
import { explain } from './notices.ts';
import { beginGesture, endGesture, useGesture, useWorkspace } from './workspace.ts';

export interface Point {
  lag: number;
  value: number;
}

interface PullState {
  pulling: boolean;
  /** Why the curve is not where it was last pulled to. It holds for as long as the model has these `params`. */
  shortfall?: { params: unknown; nearest?: Point; problem?: string };
}

export const usePull = create<PullState>(() => ({ pulling: false }));

/** Takes hold of a model's curve. `to` may be called at any rate: only the latest point waits to be solved. */
export function startPull(model: WorkspaceModel) {
  const params = model.params as Tes;
  const { lags } = useWorkspace.getState().document.inputs;
  const modelNow = () => useWorkspace.getState().document.models.find(({ id }) => id === model.id);
  const over = new AbortController();
  let shown: unknown = params;
  let from: Float64Array | undefined;
  let waiting: Point | undefined;
  let [solving, released] = [false, false];

  beginGesture();
  usePull.setState({ pulling: true, shortfall: undefined });
  // Undo or another gesture ends this one, and an answer that comes after that is dropped.
  const unsubscribe = useGesture.subscribe(({ active }) => {
    if (active) return;
    unsubscribe();
    over.abort();
    usePull.setState({ pulling: false });
  });

  async function solve(point: Point): Promise<void> {
    const request = { params, lags, from, ...point };
    const { steps, value, reached, place } = await runLive(
      'pull',
      (tasks) => tasks.pull(request),
      over.signal,
    );
    const now = modelNow();
    if (over.signal.aborted) return;
    if (now?.params !== shown || !now) return endGesture();
    from = place;
    const problem = setParams(now, { ...params, steps }) ?? undefined;
    shown = modelNow()?.params;
    const nearest = reached ? undefined : { lag: point.lag, value };
    usePull.setState({ shortfall: problem || nearest ? { params: shown, nearest, problem } : undefined });
  }

  async function drain(): Promise<void> {
    solving = true;
    while (waiting && !over.signal.aborted) {
      const point = waiting;
      waiting = undefined;
      await solve(point).catch((error: unknown) => {
        const problem = explain(error);
        if (problem) usePull.setState({ shortfall: { params: shown, problem } });
      });
    }
    solving = false;
    if (released && !over.signal.aborted) endGesture();
  }

  return {
    isOver: () => over.signal.aborted,
    to(point: Point): void {
      waiting = point;
      if (!solving) void drain();
    },
    /** The gesture ends once the last point has been solved. */
    release(): void {
      released = true;
      if (!solving) void drain();
    },
  };
}
