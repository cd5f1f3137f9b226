/** The work on screen, its edits, and the way back from them. */
import { create } from 'zustand';
import type { Quantity } from '../core/base/quantity.ts';
import { uniqueId } from '../core/base/unique-id.ts';
import { withValidSelection } from '../core/document/edit.ts';
import { EMPTY_DOCUMENT, type Document, type WorkspaceModel } from '../core/document/schema.ts';
import type { StoredTrace, StoredWorkspace } from '../core/document/stored-workspace.ts';
import type { Summary } from '../core/measure/summary.ts';
import type { NamedBlob, Task } from '../worker/tasks.ts';

/** The files that join into a trace, and how to read them: all of a trace that undo and storage keep. */
export type TraceFile = StoredTrace & { files: NamedBlob[] };

export const bytesOf = ({ files }: TraceFile) => files.reduce((total, { blob }) => total + blob.size, 0);

export type Analysis = Awaited<ReturnType<Task['read']>> & Awaited<ReturnType<Task['measure']>>;

export interface OpenTrace extends TraceFile {
  /** Null until a trace that came back from storage or undo has been read again. */
  analysis: Analysis | null;
}

/** Its reading follows the main trace's quantity, so it is a result (see compared.ts) and no part of the workspace. */
export type ComparedFile = TraceFile & { visible: boolean };

export interface Workspace extends StoredWorkspace {
  trace: OpenTrace | null;
  compared: ComparedFile | null;
}

/** Enough for a long sitting. Steps share what they have in common, so each costs little. */
const MOST_STEPS = 200;
/** Each may keep a large file in the browser's storage, so there are only a few. */
export const MOST_DISPLACED = 5;
/** Key presses closer than this are one gesture. A key that is held down prolongs it. */
export const KEY_PAUSE_MS = 450;

export function newWorkspace(content: Partial<Workspace> = {}): Workspace {
  return {
    id: uniqueId(),
    untouched: true,
    document: EMPTY_DOCUMENT,
    trace: null,
    compared: null,
    ranking: null,
    ...content,
  };
}

export const useWorkspace = create<Workspace>(() => newWorkspace());

interface History {
  past: Workspace[];
  future: Workspace[];
  /** The user's own workspaces that another took the place of, oldest first. They are stored; the steps are not. */
  displaced: Workspace[];
}

export const useHistory = create<History>(() => ({ past: [], future: [], displaced: [] }));

/** A drag, or a run of key presses: one step to undo, and drawn as a draft until it ends. */
export const useGesture = create(() => ({ active: false, dragging: false }));
let keyTimer: ReturnType<typeof setTimeout> | undefined;
let keyIsHeld = false;
let gestureHasStep = false;

export function beginGesture(): void {
  endGesture();
  useGesture.setState({ active: true, dragging: true });
}

/** Starts or prolongs a gesture that ends by itself when the keys rest. */
export function continueKeyGesture(): void {
  clearTimeout(keyTimer);
  useGesture.setState({ active: true });
  keyTimer = setTimeout(() => (keyIsHeld ? continueKeyGesture() : endGesture()), KEY_PAUSE_MS);
}

/** A held key may take a second to start repeating, and its gesture must outlast that. */
export function setKeyHeld(held: boolean): void {
  keyIsHeld = held;
}

export function endGesture(): void {
  clearTimeout(keyTimer);
  gestureHasStep = false;
  if (useGesture.getState().active) useGesture.setState({ active: false, dragging: false });
}

export const sameJson = (a: unknown, b: unknown) => a === b || JSON.stringify(a) === JSON.stringify(b);

/** Whether two traces are the same file, read in the same way. */
export function sameReading(a: TraceFile | null, b: TraceFile | null): boolean {
  return a?.id === b?.id && sameJson(a?.options, b?.options) && sameJson(a?.choice, b?.choice);
}

/** A workspace as history keeps it: without the parsed columns, which can be far larger than the file. */
function unparsed(workspace: Workspace): Workspace {
  return { ...workspace, trace: workspace.trace && { ...workspace.trace, analysis: null } };
}

/** Shows a workspace. If it takes the place of other work of the user's, that work is kept. */
function show(next: Workspace): void {
  const before = useWorkspace.getState();
  if (next.id !== before.id) {
    const others = useHistory.getState().displaced.filter(({ id }) => id !== next.id);
    const displaced = before.untouched ? others : [...others, unparsed(before)];
    useHistory.setState({ displaced: displaced.slice(-MOST_DISPLACED) });
  }
  useWorkspace.setState(next);
}

type Change = (workspace: Workspace) => Partial<Workspace>;

/** Makes a change that can be undone: a step of its own, or part of the present gesture's. */
export function edit(change: Change): void {
  const before = useWorkspace.getState();
  const changed = change(before);
  const { trace, compared, document } = { ...before, ...changed };
  const swaps = trace?.id === before.compared?.id && compared?.id === before.trace?.id;
  const losesTrace = before.trace
    ? trace?.id !== before.trace.id && !swaps
    : document.summary !== before.document.summary;
  if (!gestureHasStep) {
    useHistory.setState(({ past }) => ({ past: [...past, unparsed(before)].slice(-MOST_STEPS), future: [] }));
  }
  gestureHasStep = useGesture.getState().active;
  show({
    id: losesTrace ? uniqueId() : before.id,
    untouched: false,
    ranking: sameReading(trace, before.trace) ? before.ranking : null,
    trace,
    compared,
    document,
    ...changed,
  });
}

/** For a job's result, which may arrive in the middle of a gesture and is no part of it. */
export function editApart(change: Change): void {
  gestureHasStep = false;
  edit(change);
  gestureHasStep = false;
}

export function editDocument(change: (document: Document) => Document): void {
  edit(({ document }) => ({ document: change(document) }));
}

export function editInputs(change: Partial<Document['inputs']>): void {
  const { inputs } = useWorkspace.getState().document;
  const changed = { ...inputs, ...change };
  if (!sameJson(changed, inputs)) editDocument((document) => ({ ...document, inputs: changed }));
}

/** Looking at something else is not an edit, so it makes no step. */
export function editView(change: Partial<Document['view']>): void {
  useWorkspace.setState(({ document }) => ({
    document: { ...document, view: { ...document.view, ...change } },
  }));
}

/** Starts afresh from a workspace. Undo then leads only to the ones that it displaced. */
export function resetWorkspace(workspace: Workspace, displaced: Workspace[]): void {
  endGesture();
  useHistory.setState({ past: displaced, future: [], displaced });
  useWorkspace.setState(workspace);
}

function travel(from: 'past' | 'future', to: 'past' | 'future'): void {
  endGesture();
  const [now, history] = [useWorkspace.getState(), useHistory.getState()];
  const step = history[from].at(-1);
  if (!step) return;
  useHistory.setState({ [from]: history[from].slice(0, -1), [to]: [...history[to], unparsed(now)] });
  const kept = sameReading(step.trace, now.trace) && {
    trace: now.trace,
    ranking: now.ranking ?? step.ranking,
    untouched: step.untouched && !now.ranking,
  };
  show({ ...step, ...kept, document: withValidSelection({ ...step.document, view: now.document.view }) });
}

export const undo = () => travel('past', 'future');
export const redo = () => travel('future', 'past');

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
