/** How workspaces and their files lie in the browser's storage. */
import { InputError } from '../core/base/input-error.ts';
import { uniqueId } from '../core/base/unique-id.ts';
import {
  readStoredWorkspace,
  writeStoredWorkspace,
  type StoredTrace,
} from '../core/document/stored-workspace.ts';
import type { NamedBlob } from '../worker/tasks.ts';
import { report } from './notices.ts';
import { platform } from './platform.ts';
import type { Workspace } from './workspace.ts';

/** What is stored under a key. */
interface StoredRecord {
  /** Changes with every save, which shows when another tab has saved in between. */
  revision: string;
  workspace: unknown;
  displaced?: unknown[];
  /** Each trace's files are under `<key>/file/<id>`. Format 1 has no list, and a bare Blob under `<key>/file`. */
  fileIds?: string[];
}

export interface SavedWork {
  workspace: Workspace;
  displaced: Workspace[];
}

const areFiles = (stored: unknown): stored is NamedBlob[] =>
  Array.isArray(stored) &&
  stored.length > 0 &&
  stored.every(
    (each: Partial<NamedBlob> | null) => typeof each?.name === 'string' && each.blob instanceof Blob,
  );

export class SavedElsewhere extends Error {}

export const OWN_KEY = 'own';
/** A draft belongs to one tab's history entry, which is seldom open after 30 days. */
const DRAFT_LIFE_MS = 30 * 86_400_000;

/** Where edits to an opened link are kept, apart from the user's own workspace. */
export function newDraftKey(): string {
  return `draft/${Date.now()}/${uniqueId()}`;
}

export async function dropOldDrafts(): Promise<void> {
  const isOld = (key: string) =>
    key.startsWith('draft/') && Date.now() - Number(key.split('/')[1]) > DRAFT_LIFE_MS;
  const old = (await platform.storage.keys()).filter(isOld);
  await platform.storage.update(OWN_KEY, () => old.map((key) => [key, undefined]));
}

/** One stored workspace with those that it displaced, as this tab last saw them. */
export class WorkspaceStore {
  readonly key: string;
  private revision: string | undefined;

  constructor(key: string) {
    this.key = key;
  }

  /** Null when nothing is stored. What cannot be opened throws, and a later save will not overwrite it unasked. */
  async load(): Promise<SavedWork | null> {
    const record = (await platform.storage.get(this.key)) as StoredRecord | undefined;
    if (!record) return null;
    const withFiles = async <Trace extends StoredTrace>(trace: Trace) => {
      const found = await platform.storage.get(`${this.key}/file${record.fileIds ? `/${trace.id}` : ''}`);
      const files = found instanceof Blob ? [{ name: trace.name, blob: found }] : found;
      if (areFiles(files)) return { ...trace, files };
      throw new InputError("The saved workspace is damaged: its trace's file is missing.");
    };
    const open = async (stored: unknown): Promise<Workspace> => {
      const { trace, compared, ...rest } = readStoredWorkspace(stored);
      return {
        ...rest,
        trace: trace && { ...(await withFiles(trace)), analysis: null },
        compared: compared ? await withFiles(compared) : null,
      };
    };
    const workspace = await open(record.workspace);
    const displaced: Workspace[] = [];
    for (const stored of record.displaced ?? []) {
      try {
        displaced.push(await open(stored));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        report(error, 'Undo cannot bring back one earlier workspace');
      }
    }
    this.revision = record.revision;
    return { workspace, displaced };
  }

  /** Throws SavedElsewhere rather than replace what this tab has not seen, unless `force` is set. */
  async save({ workspace, displaced }: SavedWork, force = false): Promise<void> {
    const files = new Map(
      [workspace, ...displaced]
        .flatMap(({ trace, compared }) => [trace, compared])
        .flatMap((trace) => (trace ? [[trace.id, trace.files] as const] : [])),
    );
    const record: StoredRecord = {
      revision: uniqueId(),
      workspace: writeStoredWorkspace(workspace),
      displaced: displaced.map(writeStoredWorkspace),
      fileIds: [...files.keys()],
    };
    await platform.storage.update(this.key, (stored) => {
      const old = stored as StoredRecord | undefined;
      if (old && old.revision !== this.revision && !force) throw new SavedElsewhere();
      const had = old?.fileIds ?? [];
      // A file is written when it comes and deleted when it goes, so an edit does not write it again.
      const comeOrGone = [...had, ...files.keys()].filter((id) => had.includes(id) !== files.has(id));
      return [
        [`${this.key}/file`, undefined],
        ...comeOrGone.map((id): [string, unknown] => [`${this.key}/file/${id}`, files.get(id)]),
        [this.key, record],
      ];
    });
    this.revision = record.revision;
  }
}
