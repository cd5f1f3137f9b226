import { create } from 'zustand';
import { InputError } from '../core/base/input-error.ts';
import { addModel, removeModels } from '../core/document/edit.ts';
import { decodeLink, encodeLink, summaryForLink } from '../core/document/link.ts';
import { EMPTY_DOCUMENT, type Document } from '../core/document/schema.ts';
import { EXAMPLES, exampleWorkspace } from './examples.ts';
import { cancelJobs } from './jobs/pool.ts';
import { dismiss, notify, report, type Notice } from './notices.ts';
import { dropOldDrafts, newDraftKey, OWN_KEY, SavedElsewhere, WorkspaceStore } from './storage.ts';
import { rereadTrace } from './traces.ts';
import { edit, resetWorkspace, shownSummary, useGesture, useWorkspace, type Workspace } from './workspace.ts';

interface Session {
  /** The user's own workspace, or one opened from a link and stored apart from it. */
  place: 'starting' | 'own' | 'link';
  /** Whether the browser's storage holds what is on screen. */
  saved: boolean;
}

export const useSession = create<Session>(() => ({ place: 'starting', saved: true }));

let shelf: WorkspaceStore | undefined;
let stored: Workspace | undefined;
let saving = Promise.resolve();
let warning: Notice | undefined;

/** Saves run one after another, and each writes the latest workspace. */
function save(force = false): Promise<void> {
  if (!shelf || useWorkspace.getState() === stored) return saving;
  useSession.setState({ saved: false });
  if (useGesture.getState().active) return saving;
  const target = shelf;
  return (saving = saving.then(async () => {
    const workspace = useWorkspace.getState();
    if (target !== shelf || workspace === stored) return;
    try {
      await target.save(workspace, force);
      stored = workspace;
      useSession.setState({ saved: workspace === useWorkspace.getState() });
      if (warning) dismiss(warning);
      warning = undefined;
    } catch (error) {
      warnUnsaved(error);
    }
  }));
}

function warnUnsaved(error: unknown): void {
  const full = error instanceof Error && error.name === 'QuotaExceededError';
  const notice: Notice =
    error instanceof SavedElsewhere
      ? {
          tone: 'error',
          text: 'Not saved: the stored workspace was changed by another tab or version of Burstlab.',
          actions: [
            { label: 'Save this one over it', run: () => void save(true) },
            { label: 'Load the stored one', run: () => void followAddress(true) },
          ],
        }
      : {
          tone: 'error',
          text:
            `Not saved: the browser's storage is ${full ? 'full' : 'unavailable'}, so this work will not survive a ` +
            'reload. Export your models or make a link.',
        };
  // A choice stays on offer; a plain warning is given once.
  if (notice.actions || warning?.text !== notice.text) notify((warning = notice));
}

function enter(place: Session['place'], target: WorkspaceStore, workspace: Workspace): void {
  cancelJobs();
  shelf = undefined;
  resetWorkspace(workspace);
  [shelf, stored] = [target, useWorkspace.getState()];
  useSession.setState({ place, saved: true });
  if (workspace.trace && !workspace.trace.analysis) void rereadTrace(workspace.trace);
}

async function load(target: WorkspaceStore): Promise<Workspace | null> {
  try {
    return await target.load();
  } catch (error) {
    if (error instanceof InputError) report(error, 'Your workspace was left in storage, unopened');
    else warnUnsaved(error);
    return null;
  }
}

async function enterOwn(): Promise<void> {
  const own = new WorkspaceStore(OWN_KEY);
  const found = await load(own);
  enter('own', own, found ?? { document: EMPTY_DOCUMENT, trace: null });
  if (found) return;
  try {
    const example = await exampleWorkspace(EXAMPLES[0]);
    if (shelf === own && useWorkspace.getState() === stored) enter('own', own, example);
  } catch (error) {
    report(error);
  }
}

async function enterLink(fragment: string): Promise<void> {
  const document = await decodeLink(fragment);
  // The history entry remembers its draft, so a reload keeps the edits and opening the link afresh does not.
  const known = (history.state as { draft?: string } | null)?.draft;
  const draft = new WorkspaceStore(known ?? newDraftKey());
  history.replaceState({ draft: draft.key }, '');
  enter('link', draft, (known ? await load(draft) : null) ?? { document, trace: null });
}

let shownAddress = location.pathname + location.search;

/** Shows the workspace that the address names. A bad link changes nothing. */
async function followAddress(discardUnsaved = false): Promise<void> {
  if (!discardUnsaved) await save();
  const fragment = location.hash.slice(1);
  try {
    if (fragment) await decodeLink(fragment);
    const leaving =
      discardUnsaved || useSession.getState().saved || confirm('This work is not saved. Leave it?');
    if (!leaving) return restoreAddress();
    await (fragment ? enterLink(fragment) : enterOwn());
    shownAddress = location.href;
  } catch (error) {
    report(error);
    restoreAddress();
    if (!shelf) await enterOwn();
  }
}

function restoreAddress(): void {
  history.replaceState(shelf && shelf.key !== OWN_KEY ? { draft: shelf.key } : null, '', shownAddress);
}

export function startSession(): void {
  useWorkspace.subscribe(() => void save());
  useGesture.subscribe(() => void save());
  addEventListener('hashchange', () => void followAddress());
  addEventListener(
    'beforeunload',
    (event) => warning && !useSession.getState().saved && event.preventDefault(),
  );
  // Storage that cannot be opened is reported by the load.
  void followAddress().then(() => dropOldDrafts().catch(() => {}));
}

export async function leaveLink(discardUnsaved = false): Promise<void> {
  history.pushState(null, '', location.pathname + location.search);
  await followAddress(discardUnsaved);
}

/** Takes the link's models into the user's own workspace, as one step that can be undone. */
export async function keepLinkModels(): Promise<void> {
  const shared = useWorkspace.getState();
  await leaveLink(true);
  try {
    edit(({ document, trace }) => {
      const own = removeModels(document, ({ provisional }) => provisional);
      if (own.models.length === 0 && (!trace || trace.synthetic)) return shared;
      return { document: shared.document.models.reduce((all, model) => addModel(all, model), own) };
    });
  } catch (error) {
    report(error);
  }
}

/** The address of the present models and view, with the trace's summary curves if the user agrees. */
export async function linkTo(withSummary: boolean): Promise<string> {
  const workspace = useWorkspace.getState();
  const { document } = workspace;
  const summary = withSummary ? shownSummary(workspace) : null;
  return addressOf({
    ...document,
    models: document.models.map((model) => ({ ...model, provisional: false })),
    summary: summary && summaryForLink(summary, document.view.lags),
  });
}

export const addressOf = async (document: Document) =>
  `${location.href.replace(/#.*/s, '')}#${await encodeLink(document)}`;
