/** Ties the workspace to the address and to the browser's storage. */
import { create } from 'zustand';
import { InputError } from '../core/base/input-error.ts';
import { uniqueId } from '../core/base/unique-id.ts';
import { addModel, removeModels } from '../core/document/edit.ts';
import { decodeLink, encodeLink, summaryForLink } from '../core/document/link.ts';
import type { Document } from '../core/document/schema.ts';
import { followCompared } from './compared.ts';
import { EXAMPLES, exampleWorkspace } from './examples.ts';
import { useJobs } from './jobs/job-list.ts';
import { dismiss, notify, report, type Notice } from './notices.ts';
import { platform, setPlatform, type Platform } from './platform.ts';
import {
  dropOldDrafts,
  newDraftKey,
  OWN_KEY,
  SavedElsewhere,
  WorkspaceStore,
  type SavedWork,
} from './storage.ts';
import { followUnreadTraces } from './traces.ts';
import {
  edit,
  endGesture,
  newWorkspace,
  resetWorkspace,
  sameReading,
  shownSummary,
  useGesture,
  useHistory,
  useWorkspace,
} from './workspace.ts';

interface Session {
  /** The user's own workspace, or one opened from a link and stored apart from it. */
  place: 'starting' | 'own' | 'link';
  /** Whether the browser's storage holds what is on screen. */
  saved: boolean;
}

export const useSession = create<Session>(() => ({ place: 'starting', saved: true }));

/** Where the work on screen is saved, and what was last saved there. */
let open: { store: WorkspaceStore; saved: SavedWork } | undefined;
let saving = Promise.resolve();
let warning: Notice | undefined;
let shownAddress: string;
/** Counts changes of address, so that a slow one does not land after a later one. */
let navigations = 0;

const presentWork = (): SavedWork => ({
  workspace: useWorkspace.getState(),
  displaced: useHistory.getState().displaced,
});

function isSaved(): boolean {
  if (!open) return true;
  const [now, { workspace, displaced }] = [presentWork(), open.saved];
  return (
    now.workspace.document === workspace.document &&
    now.workspace.ranking === workspace.ranking &&
    sameReading(now.workspace.trace, workspace.trace) &&
    now.workspace.compared === workspace.compared &&
    now.displaced === displaced
  );
}

/** Saves run one after another, and each writes the latest work. False if it failed. */
async function save(force = false): Promise<boolean> {
  useSession.setState({ saved: isSaved() });
  if (useGesture.getState().active) return true;
  let succeeded = true;
  await (saving = saving.then(async () => {
    if (!open || isSaved()) return;
    const [target, work] = [open, presentWork()];
    try {
      await target.store.save(work, force);
      target.saved = work;
      useSession.setState({ saved: isSaved() });
      if (warning) dismiss(warning);
      warning = undefined;
    } catch (error) {
      succeeded = false;
      warnUnsaved(error);
    }
  }));
  return succeeded;
}

function forgetDisplaced(): void {
  useHistory.setState({ displaced: [] });
  void save();
}

function warnUnsaved(error: unknown): void {
  const full = error instanceof Error && error.name === 'QuotaExceededError';
  const notice: Notice = {
    tone: 'error',
    text:
      `Not saved: the browser's storage is ${full ? 'full' : 'unavailable'}, so this work will not survive a ` +
      'reload. Export your models or make a link.',
  };
  if (error instanceof SavedElsewhere) {
    notice.text = 'Not saved: the stored workspace was changed by another tab or version of Burstlab.';
    notice.actions = [
      { label: 'Save this one over it', run: () => void save(true) },
      { label: 'Load the stored one', run: () => void followAddress(true) },
    ];
  } else if (full && useHistory.getState().displaced.length > 0) {
    notice.actions = [{ label: 'Make room by dropping earlier workspaces', run: forgetDisplaced }];
  }
  // A choice stays on offer; a plain warning is given once.
  if (notice.actions || warning?.text !== notice.text) notify((warning = notice));
}

/** Shows work that needs no saving yet, and saves its edits in `store`. */
function enter(store: WorkspaceStore, work: SavedWork): void {
  // What the user began before storage answered goes on top of what it held, as one step.
  const early = !open && useWorkspace.getState();
  if (open && open.store !== store) for (const { cancel } of useJobs.getState().jobs) cancel();
  open = { store, saved: work };
  resetWorkspace(work.workspace, work.displaced);
  useSession.setState({ place: store.key === OWN_KEY ? 'own' : 'link' });
  if (!early || early.untouched) return;
  edit(() => early);
  if (work.workspace.untouched) return;
  notify({ tone: 'info', text: 'What you began took the place of the saved work. Undo brings it back.' });
}

async function load(store: WorkspaceStore): Promise<SavedWork | null> {
  try {
    return await store.load();
  } catch (error) {
    if (error instanceof InputError) report(error, 'Your workspace was left in storage, unopened');
    else warnUnsaved(error);
    return null;
  }
}

/** Fills a blank workspace with the first example, unless the user starts on something while it loads. */
async function welcome(store: WorkspaceStore): Promise<void> {
  const [history, { untouched, document }] = [useHistory.getState(), useWorkspace.getState()];
  if (!untouched || document.models.length > 0 || useJobs.getState().jobs.length > 0) return;
  const example = await exampleWorkspace(EXAMPLES[0]);
  if (useHistory.getState() !== history) return;
  const view = { ...useWorkspace.getState().document.view, selected: example.document.view.selected };
  enter(store, { ...presentWork(), workspace: { ...example, document: { ...example.document, view } } });
}

/** Shows the workspace that the address names, and says whether it did. A bad link changes nothing. */
async function followAddress(discardUnsaved = false): Promise<boolean> {
  const { location, history } = platform.window;
  const navigation = ++navigations;
  const fragment = location.hash.slice(1);
  if (!fragment && open?.store.key === OWN_KEY && !discardUnsaved) return true;
  try {
    const linked = fragment ? newWorkspace({ document: await decodeLink(fragment), untouched: false }) : null;
    // The history entry remembers its draft, so a reload keeps the edits and opening the link afresh does not.
    const draft = (history.state as { draft?: string } | null)?.draft;
    const store = new WorkspaceStore(linked ? (draft ?? newDraftKey()) : OWN_KEY);
    const found = linked && !draft ? null : await load(store);
    // Saving comes last, and is repeated, because the user can go on editing during every wait.
    do endGesture();
    while (!discardUnsaved && !isSaved() && (await save()));
    if (navigation !== navigations) return false;
    if (discardUnsaved || isSaved() || platform.window.confirm('This work is not saved. Leave it?')) {
      if (linked) history.replaceState({ draft: store.key }, '');
      shownAddress = location.href;
      enter(store, found ?? { workspace: linked ?? newWorkspace(), displaced: [] });
      if (!linked) welcome(store).catch(report);
      return true;
    }
  } catch (error) {
    report(error);
    if (navigation !== navigations) return false;
  }
  history.replaceState(
    open && open.store.key !== OWN_KEY ? { draft: open.store.key } : null,
    '',
    shownAddress,
  );
  if (!open) await followAddress();
  return false;
}

const bareAddress = () => platform.window.location.href.replace(/#.*/s, '');

export function startSession(given: Platform): void {
  setPlatform(given);
  shownAddress = bareAddress();
  followUnreadTraces();
  followCompared();
  useWorkspace.subscribe(() => void save());
  useGesture.subscribe(() => void save());
  given.window.addEventListener('hashchange', () => void followAddress());
  given.window.addEventListener('beforeunload', (event) => warning && !isSaved() && event.preventDefault());
  // Storage that cannot be opened is reported by the load.
  void followAddress().then(() => dropOldDrafts().catch(() => {}));
}

export function leaveLink(discardUnsaved = false): Promise<boolean> {
  platform.window.history.pushState(null, '', bareAddress());
  return followAddress(discardUnsaved);
}

/** Takes the link's models into the user's own workspace, as one step that can be undone. */
export async function keepLinkModels(): Promise<void> {
  const shared = useWorkspace.getState();
  if (!(await leaveLink(true))) return;
  try {
    edit(({ document, trace }) => {
      const own = removeModels(document, ({ provisional }) => provisional);
      const ownIsEmpty = own.models.length === 0 && (!trace || trace.synthetic);
      if (ownIsEmpty) return { ...shared, id: uniqueId(), untouched: false };
      return { document: shared.document.models.reduce((all, model) => addModel(all, model), own) };
    });
  } catch (error) {
    report(error);
  }
}

/** The address of the present models, inputs and view, with the trace's summary curves if the user agrees. */
export async function linkTo(withSummary: boolean): Promise<string> {
  const workspace = useWorkspace.getState();
  const { document } = workspace;
  const summary = withSummary ? shownSummary(workspace) : null;
  return addressOf({
    ...document,
    models: document.models.map((model) => ({ ...model, provisional: false })),
    summary: summary && summaryForLink(summary, document.inputs.lags),
  });
}

export const addressOf = async (document: Document) => `${bareAddress()}#${await encodeLink(document)}`;
