import { temporal } from 'zundo';
import { create, useStore } from 'zustand';
import type { Quantity } from '../core/base/quantity.ts';
import { EMPTY_DOCUMENT, type Document, type WorkspaceModel } from '../core/document/schema.ts';
import type { Summary } from '../core/measure/summary.ts';
import type { ReadOptions } from '../core/read/reading.ts';
import type { SampleOptions } from '../core/trace/sample.ts';
import type { Task } from '../worker/tasks.ts';

/** A file and how to read it: all of a trace that is stored. */
export interface TraceFile {
  id: string;
  name: string;
  synthetic: boolean;
  file: Blob;
  options: ReadOptions;
  choice: SampleOptions;
}

export type Analysis = Awaited<ReturnType<Task['read']>> & Awaited<ReturnType<Task['measure']>>;

export interface OpenTrace extends TraceFile {
  /** Null until a stored trace has been read again. */
  analysis: Analysis | null;
}

export interface Workspace {
  document: Document;
  trace: OpenTrace | null;
}

/** Looking at something else is not an edit, so the view is left out. */
function sameWork(a: Workspace, b: Workspace): boolean {
  const [x, y] = [a.document, b.document];
  return a.trace === b.trace && x.models === y.models && x.seed === y.seed && x.summary === y.summary;
}

export const useWorkspace = create<Workspace>()(
  temporal((): Workspace => ({ document: EMPTY_DOCUMENT, trace: null }), { limit: 200, equality: sameWork }),
);
const history = () => useWorkspace.temporal.getState();

/** A drag, or a run of key presses: one step to undo, and drawn as a draft until it ends. */
export const useGesture = create(() => ({ active: false, dragging: false }));
const KEY_PAUSE_MS = 450;
let keyTimer: number | undefined;

export function beginGesture(): void {
  endGesture();
  useGesture.setState({ active: true, dragging: true });
}

/** Starts or prolongs a gesture that ends by itself when the keys rest. */
export function continueKeyGesture(): void {
  clearTimeout(keyTimer);
  useGesture.setState({ active: true });
  keyTimer = window.setTimeout(endGesture, KEY_PAUSE_MS);
}

export function endGesture(): void {
  clearTimeout(keyTimer);
  history().resume();
  if (useGesture.getState().active) useGesture.setState({ active: false, dragging: false });
}

export function edit(change: (workspace: Workspace) => Partial<Workspace>): void {
  const before = useWorkspace.getState();
  useWorkspace.setState(change(before));
  if (useGesture.getState().active && !sameWork(before, useWorkspace.getState())) history().pause();
}

export function editDocument(change: (document: Document) => Document): void {
  edit(({ document }) => ({ document: change(document) }));
}

export function editView(change: Partial<Document['view']>): void {
  editDocument((document) => ({ ...document, view: { ...document.view, ...change } }));
}

/** Puts another workspace in place, with no way back through undo. */
export function resetWorkspace(workspace: Workspace): void {
  endGesture();
  useWorkspace.setState(workspace);
  history().clear();
}

/** Fills in a stored trace once it has been read, here and in the undo history. It is not an edit. */
export function completeTrace(unread: OpenTrace, analysis: Analysis): void {
  const trace = { ...unread, analysis };
  const complete = (state: Partial<Workspace>) => (state.trace === unread ? { ...state, trace } : state);
  const { isTracking, pastStates, futureStates } = history();
  history().pause();
  useWorkspace.setState(complete);
  useWorkspace.temporal.setState({
    isTracking,
    pastStates: pastStates.map(complete),
    futureStates: futureStates.map(complete),
  });
}

export function undo(): void {
  endGesture();
  history().undo();
}

export function redo(): void {
  endGesture();
  history().redo();
}

export const useCanUndo = () => useStore(useWorkspace.temporal, ({ pastStates }) => pastStates.length > 0);
export const useCanRedo = () =>
  useStore(useWorkspace.temporal, ({ futureStates }) => futureStates.length > 0);

export function selectedModel({ document }: Workspace): WorkspaceModel | undefined {
  return document.models.find(({ id }) => id === document.view.selected);
}

/** The curves that models are drawn against: the trace's, or those that came with a link. */
export function shownSummary({ document, trace }: Workspace): Summary | null {
  return trace?.analysis?.summary ?? document.summary;
}

/** What the charts' axes describe. */
export function shownQuantity(workspace: Workspace): Quantity | null {
  return (shownSummary(workspace) ?? selectedModel(workspace))?.quantity ?? null;
}
