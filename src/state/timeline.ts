/** The trace's outline and its detail for the timeline, and the window that the timeline's brush sets. */
import { create } from 'zustand';
import type { Outline, Tile } from '../api/timeline.ts';
import type { Window } from '../core/trace/window-ends.ts';
import { firstLook } from './first-look.ts';
import { runLive } from './jobs/live-lane.ts';
import { currentSample } from './models.ts';
import { report } from './notices.ts';
import { followAll, recompute, type Requests } from './recompute.ts';
import { loadTrace } from './traces.ts';
import { sameJson, useWorkspace } from './workspace.ts';

/** From one place along the trace to another: in seconds, or in values for a series with no slot. */
export type Stretch = [from: number, to: number];

/** The stretch that the timeline is zoomed to, or null for the whole trace. It is not stored, and is no step to undo. */
export const useZoom = create<{ stretch: Stretch | null }>(() => ({ stretch: null }));

/** With the margins, that leaves at least 1,300 for the stretch on show. */
const DETAIL_BLOCKS = 4096;
/** Detail reaches this share of the stretch beyond each end, so that a pan finds it there already. */
const MARGIN = 0.25;

function planOutline(): Requests<Outline> | null {
  const [{ trace }, ref] = [useWorkspace.getState(), currentSample()];
  if (!trace) return {};
  const subject = [trace.id, JSON.stringify(trace.options)];
  // Undoing a window has the file read again, and meanwhile the outline still holds.
  if (!ref) return outlining.isAbout('only', subject) ? null : {};
  const inputs = [ref.packed.id, JSON.stringify({ ...ref.choice, from: undefined, to: undefined })];
  const run = async (signal: AbortSignal) =>
    firstLook()?.outline ?? runLive('outline', (tasks) => tasks.timeline(ref), signal);
  return { only: { subject, inputs, run } };
}

const outlining: ReturnType<typeof recompute<Outline>> = recompute(planOutline, useWorkspace);

function planDetail(): Requests<Tile> | null {
  const [outline, { stretch }] = [outlining.useStore.getState().results.only, useZoom.getState()];
  if (!outline || !stretch) return {};
  const ref = currentSample();
  if (!ref) return null;
  const margin = MARGIN * (stretch[1] - stretch[0]);
  const [from, to] = [stretch[0] - margin, stretch[1] + margin];
  const run = (signal: AbortSignal) =>
    runLive('detail', (tasks) => tasks.timelineDetail(ref, from, to, DETAIL_BLOCKS), signal);
  return { only: { subject: [outline], inputs: stretch, reportAs: 'The timeline', run } };
}

const detailing = recompute(planDetail, useZoom, outlining.useStore, useWorkspace);

// Another trace, or another slot for a series with no times of its own, gives places another meaning.
outlining.useStore.subscribe(({ results: { only: now } }, { results: { only: before } }) => {
  if (now?.grain !== before?.grain || now?.timed !== before?.timed) useZoom.setState({ stretch: null });
});

export const useOutline = outlining.useStore;
export const useDetail = detailing.useStore;
export const followTimeline = () => followAll(outlining, detailing);

/** One step to undo. An end that is left out is the trace's own. If the window cannot be used, the user is told why. */
export async function setWindow({ from, to }: Window): Promise<void> {
  const { trace } = useWorkspace.getState();
  if (!trace || sameJson([from, to], [trace.choice.from, trace.choice.to])) return;
  await loadTrace({ ...trace, choice: { ...trace.choice, from, to } }).catch((error: unknown) =>
    report(error, 'The window was left as it was'),
  );
}
