import { createStore, delMany, get, keys, promisifyRequest } from 'idb-keyval';
import { InputError } from '../core/base/input-error.ts';
import { readStoredWorkspace, writeStoredWorkspace } from '../core/document/stored-workspace.ts';
import { uniqueId } from './unique-id.ts';
import type { Workspace } from './workspace.ts';

/** What is stored under a key. The trace's file is under `<key>/file`. */
interface StoredRecord {
  /** Changes with every save, which shows when another tab has saved in between. */
  revision: string;
  fileId: string | null;
  workspace: unknown;
}

export class SavedElsewhere extends Error {}

let database: ReturnType<typeof createStore> | undefined;
const store = () => (database ??= createStore('burstlab', 'workspaces'));

export const OWN_KEY = 'own';
const DRAFT_LIFE_MS = 30 * 86_400_000;

/** Where edits to an opened link are kept, apart from the user's own workspace. */
export function newDraftKey(): string {
  return `draft/${Date.now()}/${uniqueId()}`;
}

export async function dropOldDrafts(): Promise<void> {
  const old = (key: string) =>
    key.startsWith('draft/') && Date.now() - Number(key.split('/')[1]) > DRAFT_LIFE_MS;
  await delMany((await keys<string>(store())).filter(old), store());
}

/** One stored workspace, as this tab last saw it. */
export class WorkspaceStore {
  readonly key: string;
  private revision: string | undefined;

  constructor(key: string) {
    this.key = key;
  }

  /** Null when nothing is stored. What cannot be opened throws, and a later save will not overwrite it unasked. */
  async load(): Promise<Workspace | null> {
    const entry = await get<StoredRecord>(this.key, store());
    if (!entry) return null;
    const { document, trace } = readStoredWorkspace(entry.workspace);
    const file = trace && (await get<Blob>(`${this.key}/file`, store()));
    if (file === undefined)
      throw new InputError("The saved workspace is damaged: its trace's file is missing.");
    this.revision = entry.revision;
    return { document, trace: trace && file && { ...trace, file, analysis: null } };
  }

  /** Throws SavedElsewhere rather than replace what this tab has not seen, unless `force` is set. */
  save({ document, trace }: Workspace, force = false): Promise<void> {
    return store()('readwrite', async (objects) => {
      const old = await promisifyRequest<StoredRecord | undefined>(objects.get(this.key));
      if (old && old.revision !== this.revision && !force) throw new SavedElsewhere();
      if (!trace) objects.delete(`${this.key}/file`);
      else if (old?.fileId !== trace.id) objects.put(trace.file, `${this.key}/file`);

      const kept = trace && {
        id: trace.id,
        name: trace.name,
        synthetic: trace.synthetic,
        options: trace.options,
        choice: trace.choice,
      };
      const workspace = writeStoredWorkspace({ document, trace: kept });
      const entry: StoredRecord = { revision: uniqueId(), fileId: trace?.id ?? null, workspace };
      objects.put(entry, this.key);
      await promisifyRequest(objects.transaction);
      this.revision = entry.revision;
    });
  }
}
