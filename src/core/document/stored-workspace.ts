import { z } from 'zod';
import { shapeOf } from '../base/inputs.ts';
import { FILE_INPUTS, nameOrNumber } from '../read/inputs.ts';
import { SAMPLE_INPUTS } from '../trace/inputs.ts';
import { documentSchema } from './schema.ts';
import { storedRankingSchema } from './stored-ranking.ts';
import { openStored, stamp } from './versions.ts';

/** A trace is stored as its file with the way to read it, so no parsed form ever needs migrating. */
const traceSchema = z.strictObject({
  /** Names the files, which are stored apart so that an edit does not write them again. */
  id: z.string(),
  name: z.string(),
  synthetic: z.boolean(),
  options: z.strictObject({ ...shapeOf(FILE_INPUTS), columns: z.array(nameOrNumber).optional() }),
  choice: z.strictObject(shapeOf(SAMPLE_INPUTS)),
});

const storedSchema = z.strictObject({
  /** Stays the same through edits, and changes when other work takes this one's place. */
  id: z.string(),
  /** A blank workspace or an example, with nothing of the user's in it. */
  untouched: z.boolean(),
  document: documentSchema,
  /** The finished search for this trace's best model. It can be run again, so a damaged one is dropped. */
  ranking: storedRankingSchema.nullable().catch(null),
  trace: traceSchema.nullable(),
  /** A second trace, or a second window of the same one, that is drawn beside it. */
  compared: traceSchema.extend({ visible: z.boolean() }).nullish(),
});

export type StoredWorkspace = z.infer<typeof storedSchema>;
export type StoredTrace = z.infer<typeof traceSchema>;

/** The page's traces also have their files and their parsed form. */
function storedPart({ id, name, synthetic, options, choice }: StoredTrace): StoredTrace {
  return { id, name, synthetic, options, choice };
}

export function writeStoredWorkspace({ trace, compared, ...rest }: StoredWorkspace): object {
  return stamp('workspace', {
    ...rest,
    trace: trace && storedPart(trace),
    ...(compared && { compared: { ...storedPart(compared), visible: compared.visible } }),
  });
}

export function readStoredWorkspace(stored: unknown): StoredWorkspace {
  return openStored(stored, 'workspace', storedSchema, 'saved workspace');
}
