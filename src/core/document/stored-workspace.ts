import { z } from 'zod';
import { shapeOf } from '../base/inputs.ts';
import { FILE_INPUTS, nameOrNumber } from '../read/inputs.ts';
import { SAMPLE_INPUTS } from '../trace/inputs.ts';
import { documentSchema } from './schema.ts';
import { openStored, stamp } from './versions.ts';

/** A trace is stored as its file with the way to read it, so no parsed form ever needs migrating. */
const storedSchema = z.strictObject({
  document: documentSchema,
  trace: z
    .strictObject({
      /** Names the file, which is stored apart so that an edit does not write it again. */
      id: z.string(),
      name: z.string(),
      synthetic: z.boolean(),
      options: z.strictObject({ ...shapeOf(FILE_INPUTS), columns: z.array(nameOrNumber).optional() }),
      choice: z.strictObject(shapeOf(SAMPLE_INPUTS)),
    })
    .nullable(),
});

type StoredWorkspace = z.infer<typeof storedSchema>;

export function writeStoredWorkspace(workspace: StoredWorkspace): object {
  return stamp('workspace', workspace);
}

export function readStoredWorkspace(stored: unknown): StoredWorkspace {
  return openStored(stored, 'workspace', storedSchema, 'saved workspace');
}
