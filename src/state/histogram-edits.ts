/** Editing a model's histograms by hand, and the ways back and forth around a fit. */
import { InputError } from '../core/base/input-error.ts';
import type { WorkspaceModel } from '../core/document/schema.ts';
import { changeMarginals, editOf, marginalsOf } from '../core/models/edited-histograms.ts';
import { originalOf, withEdit } from '../core/models/engines/marginal/edit-marginal.ts';
import type { Marginal } from '../core/models/engines/marginal/marginal.ts';
import { setParams, updateModel } from './models.ts';
import { dismiss, notify, type Notice } from './notices.ts';
import { sameJson, useHistory, useWorkspace, type Workspace } from './workspace.ts';

const modelIn = ({ document }: Workspace, id: number) => document.models.find((model) => model.id === id);

/** Parameters that come back to those of an earlier fit get its verdict back, since it holds again. */
function setOrRestore(model: WorkspaceModel, params: unknown): string | null {
  const isSameFit = (earlier?: WorkspaceModel) =>
    earlier?.fit && sameJson([earlier.params, earlier.quantity], [params, model.quantity]);
  const steps = editOf({ ...model, params }) ? [] : useHistory.getState().past;
  const fitted = steps.map((step) => modelIn(step, model.id)).findLast(isSameFit);
  if (!fitted) return setParams(model, params);
  updateModel(model.id, { params: fitted.params, fit: fitted.fit, unfitted: undefined });
  return null;
}

/**
 * Changes each histogram of a model. `changeFor` is given them all, and returns the change to make to each. An edit that
 * cannot be made changes nothing, and the reason is returned.
 */
export function editHistograms(
  id: number,
  changeFor: (marginals: Marginal[]) => (marginal: Marginal) => Marginal,
): string | null {
  const model = modelIn(useWorkspace.getState(), id);
  if (!model) return null;
  try {
    const params = changeMarginals(model, changeFor(marginalsOf(model)));
    return sameJson(params, model.params) ? null : setOrRestore(model, params);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Takes every edit of a model's histograms back. */
export const resetHistograms = (id: number) => editHistograms(id, () => originalOf);

/**
 * A fit takes the trace's histogram. Where that has replaced an edited one, this says so and offers the same edit on
 * the new fit, for as long as the model stays as the fit left it.
 */
export function offerLostEdit(before: WorkspaceModel): void {
  const { id, name, quantity } = before;
  const [edit, fitted] = [editOf(before), modelIn(useWorkspace.getState(), id)];
  if (!edit || !fitted || editOf(fitted)) return;
  const run = () => {
    const problem = editHistograms(id, () => (marginal) => withEdit(marginal, edit));
    if (problem) notify({ tone: 'error', text: problem });
  };
  // An edit names values, which mean something else in another quantity.
  const applies = sameJson(fitted.quantity, quantity) && marginalsOf(fitted).length > 0;
  const notice: Notice = {
    tone: 'info',
    text: `The fit gave ${name} the trace's histogram in place of your edited one.${applies ? '' : ' Undo brings yours back.'}`,
    ...(applies && { actions: [{ label: 'Apply my edit to the fit', run }] }),
  };
  notify(notice);
  const stop = useWorkspace.subscribe((now) => {
    if (modelIn(now, id)?.params === fitted.params) return;
    stop();
    dismiss(notice);
  });
}
