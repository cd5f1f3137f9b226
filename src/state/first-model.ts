/** The last stage of opening a long trace: its first model, whose making would hold up the trace's own capacity. */
import { firstLook } from './first-look.ts';
import { runJob } from './jobs/pool.ts';
import { currentSample } from './models.ts';
import { traceNeed } from './needs.ts';
import { recompute, type Requests } from './recompute.ts';
import { starterFor, withStarter } from './traces.ts';
import { useTraffic } from './traffic.ts';
import { useWorkspace } from './workspace.ts';

const awaitsCapacity = () => useTraffic.getState().pending || traceNeed.useStore.getState().pending;

function planFirstModel(): Requests<void> {
  const [{ trace, document }, ref, look] = [useWorkspace.getState(), currentSample(), firstLook()];
  const analysis = trace?.analysis;
  if (!analysis || !ref || !look?.lacksModel || awaitsCapacity()) return {};
  const run = async (signal: AbortSignal) => {
    const starter = await runJob(
      'first-model',
      'Making a first model',
      (tasks) => starterFor(tasks, analysis, ref),
      signal,
    );
    if (signal.aborted) return;
    look.lacksModel = false;
    const now = useWorkspace.getState().document;
    // A model that the user has added meanwhile is the first, and stays selected.
    if (now.models.length <= document.models.length)
      useWorkspace.setState({ document: withStarter(now, starter) });
  };
  return { only: { subject: [analysis], reportAs: 'The first model', run } };
}

/** It completes the opening of the trace, so it is no step to undo. */
export const { follow: followFirstModel } = recompute(
  planFirstModel,
  useWorkspace,
  useTraffic,
  traceNeed.useStore,
);
