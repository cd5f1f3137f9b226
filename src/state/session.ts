/** Ties the workspace to the address and to the browser's storage. */
import { create } from 'zustand';
import { quote } from '../core/base/format.ts';
import { InputError } from '../core/base/input-error.ts';
import { uniqueId } from '../core/base/unique-id.ts';
import { addModel, removeModels } from '../core/document/edit.ts';
import { decodeLink, encodeLink, summaryForLink } from '../core/document/link.ts';
import type { Document } from '../core/document/schema.ts';
import { readAddress, viewAt, writeAddress } from './address.ts';
import { followCompared } from './compared.ts';
import { EXAMPLES, exampleWorkspace } from './examples.ts';
import { greet, useFirstVisit } from './first-visit.ts';
import { useHelp } from './help.ts';
import { useJobs } from './jobs/job-list.ts';
import { dismiss, explain, notify, report, type Notice } from './notices.ts';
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
  type Workspace,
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
/** The address of what is on screen. While the browser's differs, other work is being opened. */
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
    lasting: true,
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

/** Null when nothing is stored, and undefined when what is stored cannot be had. */
async function load(store: WorkspaceStore): Promise<SavedWork | null | undefined> {
  try {
    return await store.load();
  } catch (error) {
    if (error instanceof InputError)
      notify({
        tone: 'error',
        lasting: true,
        text: `Your workspace was left in storage, unopened: ${explain(error)}`,
      });
    else warnUnsaved(error);
    return undefined;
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

/** A workspace turned to the view that an address names. */
function turnedTo(path: string | null, workspace: Workspace): Workspace {
  if (path === null) return workspace;
  const view = viewAt(path, workspace.document.view);
  if (view) return { ...workspace, document: { ...workspace.document, view } };
  notify({
    tone: 'error',
    text: `The address asks for the view ${quote(path)}, and there is none of that name.`,
  });
  return workspace;
}

/** Puts the open view and the page of the manual into the address: as a step for Back to undo, or in place. */
function recordAddress(how: 'pushState' | 'replaceState'): void {
  const { location, history } = platform.window;
  const address = writeAddress(
    location.href,
    useWorkspace.getState().document.view,
    useHelp.getState().topic,
  );
  if (address !== location.href) history[how](history.state, '', address);
  shownAddress = location.href;
}

function recordStep(): void {
  if (open && platform.window.location.href === shownAddress) recordAddress('pushState');
}

const draftInHistory = () => (platform.window.history.state as { draft?: string } | null)?.draft;

/** Follows Back, Forward or a fragment typed into the address. Within one workspace only the view changes. */
function followHistory(): void {
  const { href, hash } = platform.window.location;
  const sameWork = open && open.store.key === (hash ? draftInHistory() : OWN_KEY);
  if (!sameWork) return void followAddress();
  navigations++;
  const { path, topic } = readAddress(href);
  shownAddress = '';
  useHelp.setState({ topic });
  useWorkspace.setState(turnedTo(path ?? 'fit', useWorkspace.getState()));
  recordAddress('replaceState');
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
    const draft = draftInHistory();
    const store = new WorkspaceStore(linked ? (draft ?? newDraftKey()) : OWN_KEY);
    const found = linked && !draft ? null : await load(store);
    // Saving comes last, and is repeated, because the user can go on editing during every wait.
    do endGesture();
    while (!discardUnsaved && !isSaved() && (await save()));
    if (navigation !== navigations) return false;
    if (discardUnsaved || isSaved() || platform.window.confirm('This work is not saved. Leave it?')) {
      if (linked) history.replaceState({ draft: store.key }, '');
      const firstVisit = !open && !linked && found === null;
      const { workspace, displaced } = found ?? { workspace: linked ?? newWorkspace(), displaced: [] };
      const { path, topic } = readAddress(location.href);
      shownAddress = '';
      if (open) useHelp.setState({ topic });
      enter(store, { workspace: turnedTo(path, workspace), displaced });
      recordAddress('replaceState');
      if (firstVisit) greet();
      else useFirstVisit.setState({ greeting: false });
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

const bareAddress = () => writeAddress(platform.window.location.href.replace(/#.*/s, ''), null, null);

export function startSession(given: Platform): void {
  setPlatform(given);
  shownAddress = bareAddress();
  useHelp.setState({ topic: readAddress(given.window.location.href).topic });
  followUnreadTraces();
  followCompared();
  useWorkspace.subscribe((now, before) => now.document.view !== before.document.view && recordStep());
  useHelp.subscribe(recordStep);
  useWorkspace.subscribe(() => void save());
  useGesture.subscribe(() => void save());
  given.window.addEventListener('popstate', followHistory);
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
