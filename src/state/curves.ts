import { create } from 'zustand';
import { gridsOf, type ModelCurves } from '../core/models/curves.ts';
import { comparableTo } from '../core/models/model.ts';
import { runLive } from './jobs/live-lane.ts';
import { explain } from './notices.ts';
import { shownQuantity, shownSummary, useGesture, useWorkspace } from './workspace.ts';

export interface Drawn extends ModelCurves {
  /** Made during a gesture; the finished curves follow when it ends. */
  draft: boolean;
}

interface Curves {
  /** By model id: the curves of each visible model that can be compared with what is shown. */
  drawn: Record<number, Drawn>;
  /** By model id: why its curves could not be computed. */
  failures: Record<number, string>;
  /** Some curves do not yet show the latest edit in full. */
  pending: boolean;
}

export const useCurves = create<Curves>(() => ({ drawn: {}, failures: {}, pending: false }));

interface Asked {
  /** What the curves are drawn against. When it changes, the old curves are wrong at once. */
  frame: unknown[];
  inputs: unknown[];
  draft: boolean;
  answered: boolean;
}

const asked = new Map<number, Asked>();
const same = (a: unknown[], b: unknown[]) => a.every((each, i) => each === b[i]);

function publish(id: number, result?: Drawn | string): void {
  useCurves.setState(({ drawn: { [id]: _drawn, ...drawn }, failures: { [id]: _failure, ...failures } }) => ({
    drawn: typeof result === 'object' ? { ...drawn, [id]: result } : drawn,
    failures: typeof result === 'string' ? { ...failures, [id]: result } : failures,
  }));
  updatePending();
}

function updatePending(): void {
  const pending = [...asked.values()].some(({ draft, answered }) => draft || !answered);
  if (pending !== useCurves.getState().pending) useCurves.setState({ pending });
}

function forget(id: number): void {
  if (asked.delete(id)) publish(id);
}

function refresh(): void {
  const workspace = useWorkspace.getState();
  const { models, seed, view } = workspace.document;
  const [summary, quantity] = [shownSummary(workspace), shownQuantity(workspace)];
  const draft = useGesture.getState().active;
  for (const id of asked.keys()) if (!models.some((model) => model.id === id && model.visible)) forget(id);

  for (const own of models.filter(({ visible }) => visible)) {
    const { id } = own;
    const frame = [summary, JSON.stringify(quantity), own.family];
    const inputs = [own.params, own.quantity, seed, view.lags, view.pathLength];
    const before = asked.get(id);
    if (before && !same(before.frame, frame)) forget(id);
    else if (before && same(before.inputs, inputs) && (draft || !before.draft)) continue;

    const model = quantity && comparableTo(own, quantity);
    if (!model) {
      forget(id);
      continue;
    }
    const request: Asked = { frame: asked.get(id)?.frame ?? frame, inputs, draft, answered: false };
    asked.set(id, request);
    const answer = (result: Drawn | string) => {
      request.answered = true;
      if (asked.get(id)?.frame === request.frame) publish(id, result);
    };
    const grids = summary ? { ...gridsOf(summary), acf: undefined } : {};
    const { lags, pathLength } = view;
    runLive(
      `curves/${id}`,
      async (tasks) =>
        answer({ ...(await tasks.curves({ model, seed, lags, pathLength, grids, draft })), draft }),
      (error) => answer(explain(error) ?? 'Cancelled.'),
    );
  }
  updatePending();
}

/** Keeps every visible model's curves up to date with the workspace. */
export function followWorkspace(): void {
  useWorkspace.subscribe(refresh);
  useGesture.subscribe(refresh);
}
