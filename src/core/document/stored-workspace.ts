import { z } from 'zod';
import { DATE_ORDERS, DECIMAL_MARKS, READ_KINDS, TIME_UNITS } from '../read/reading.ts';
import { documentSchema } from './schema.ts';
import { openStored, stamp } from './versions.ts';

const columnRef = z.union([z.string(), z.number()]);
const column = columnRef.nullable();

/** A trace is stored as its file with the way to read it, so no parsed form ever needs migrating. */
const storedSchema = z.strictObject({
  document: documentSchema,
  trace: z
    .strictObject({
      /** Names the file, which is stored apart so that an edit does not write it again. */
      id: z.string(),
      name: z.string(),
      synthetic: z.boolean(),
      options: z
        .strictObject({
          as: z.enum(READ_KINDS),
          time: column,
          value: column,
          timeUnit: z.enum(TIME_UNITS),
          dateOrder: z.enum(DATE_ORDERS),
          decimalMark: z.enum(DECIMAL_MARKS),
          entry: columnRef,
          part: columnRef,
          where: z.strictObject({ column: columnRef, equals: z.string() }).nullable(),
          counter: z.boolean(),
          columns: z.array(columnRef),
        })
        .partial(),
      choice: z
        .strictObject({
          of: z.enum(['count', 'work', 'gaps', 'sizes']),
          slot: z.number(),
          unit: z.string(),
          from: z.number(),
          to: z.number(),
          sum: z.number(),
        })
        .partial(),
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
