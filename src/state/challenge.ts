/** The first example is a challenge: to fit its model by hand. */
import { create } from 'zustand';
import type { WorkspaceModel } from '../core/document/schema.ts';
import { byHand, updateModel } from './models.ts';
import { selectedModel, useWorkspace, type Workspace } from './workspace.ts';

export const CHALLENGE = {
  trace: 'Video frames',
  family: 'tes',
  /** A walk that forgets far sooner than the trace does. */
  params: { sign: '+', stitching: 0.5, steps: [{ left: -0.14, right: 0.18, weight: 1 }] },
};

/** The id of the workspace in which the user has hidden the challenge. */
export const useHiddenChallenge = create<{ workspace?: string }>(() => ({}));

export const hideChallenge = () => useHiddenChallenge.setState({ workspace: useWorkspace.getState().id });

/** The model to fit, if the challenge is open. It follows from the workspace, so it outlasts a reload or an undo. */
export function challengeModel(workspace: Workspace): WorkspaceModel | undefined {
  const { trace } = workspace;
  const model = selectedModel(workspace);
  return trace?.synthetic && trace.name === CHALLENGE.trace && model?.family === CHALLENGE.family
    ? model
    : undefined;
}

export function restartChallenge(model: WorkspaceModel): void {
  const params = { ...(model.params as object), ...CHALLENGE.params };
  updateModel(model.id, { ...byHand(model), params, unfitted: 'starter' });
}
