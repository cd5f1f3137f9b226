import type { z } from 'zod';
import { InputError } from '../base/input-error.ts';

type StoredKind = 'model' | 'document' | 'workspace';
type Stored = Record<string, unknown>;

const isRecord = (value: unknown): value is Stored =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const withoutUndefined = (record: Stored) =>
  Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined));

/** Version 1 kept the inputs inside the view. Whatever is malformed is passed on, for validation to name. */
function separateInputs(document: unknown): unknown {
  if (!isRecord(document) || !isRecord(document.view)) return document;
  const { lags, burstiness, queue, questions, ...view } = document.view;
  const inputs = { lags, burstiness, queue, questions };
  if (isRecord(burstiness)) {
    const { linear, density, ...settings } = burstiness;
    inputs.burstiness = settings;
    Object.assign(view, { linearPeakedness: linear, burstDensity: density });
  }
  if (isRecord(queue)) {
    const { linear, theory, ...settings } = queue;
    inputs.queue = settings;
    Object.assign(view, { linearOverflow: linear, overflowFormulas: theory });
  }
  return { ...document, inputs: withoutUndefined(inputs), view: withoutUndefined(view) };
}

function toVersion2(stored: Stored, kind: StoredKind): Stored {
  if (kind === 'model') return stored;
  if (kind === 'document') return separateInputs(stored) as Stored;
  // Version 1 did not say whether a workspace had been worked on, so it counts as the user's own.
  return {
    ...stored,
    id: 'version-1',
    untouched: false,
    document: separateInputs(stored.document),
    ranking: null,
  };
}

/**
 * Version 2 kept the goal among the queues' settings, in a view called "queue", and had the ranking in a view of its
 * own. The queues keep their buffer.
 */
function separateTarget(document: unknown): unknown {
  if (!isRecord(document) || !isRecord(document.inputs) || !isRecord(document.view)) return document;
  const [inputs, view] = [{ ...document.inputs }, { ...document.view }];
  if (isRecord(inputs.queue)) {
    const { delay, loss, ...queue } = inputs.queue;
    const { buffer, basis } = queue;
    const goal = delay !== undefined ? 'delay' : buffer !== undefined ? 'buffer' : undefined;
    Object.assign(inputs, { queue, target: withoutUndefined({ goal, buffer, delay, loss, basis }) });
  }
  if (view.open === 'best') Object.assign(view, { open: 'fit', ranking: true });
  if (view.open === 'queue') view.open = 'capacity';
  if (view.experiment !== undefined && view.experiment !== 'sizing') view.capacity = 'queues';
  return { ...document, inputs, view };
}

function toVersion3(stored: Stored, kind: StoredKind): Stored {
  if (kind === 'model') return stored;
  if (kind === 'document') return separateTarget(stored) as Stored;
  return { ...stored, document: separateTarget(stored.document) };
}

/**
 * Links, model files and browser storage share one version. UPGRADERS[v - 1] takes what version v stored to
 * version v + 1, and is pure. A new version adds one here and a folder of frozen fixtures.
 */
const UPGRADERS: readonly ((stored: Stored, kind: StoredKind) => Stored)[] = [toVersion2, toVersion3];

export const VERSION = UPGRADERS.length + 1;

export function stamp<T extends object>(kind: StoredKind, content: T) {
  return { burstlab: kind, version: VERSION, ...content };
}

export function refuseNewer(version: number, what: string): void {
  if (version <= VERSION) return;
  throw new InputError(
    `This ${what} was made by a newer Burstlab (format ${version}; this one reads up to ${VERSION}). ` +
      'Reload the page, or update Burstlab.',
  );
}

/** Upgrades something stored to the present version, and validates it. `what` names it in messages. */
export function openStored<T>(stored: unknown, kind: StoredKind, schema: z.ZodType<T>, what: string): T {
  const { burstlab, version, ...content } = isRecord(stored) ? stored : ({} as Stored);
  if (burstlab !== kind)
    throw new InputError(`This is not a Burstlab ${what}: it lacks "burstlab": "${kind}".`);
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw new InputError(`This ${what} is damaged: its version must be a whole number from 1.`);
  }
  refuseNewer(version, what);
  const current = UPGRADERS.slice(version - 1).reduce((older, upgrade) => upgrade(older, kind), content);
  return validate(current, schema, what);
}

export function validate<T>(content: unknown, schema: z.ZodType<T>, what: string): T {
  const parsed = schema.safeParse(content);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const place = path.length ? ` at ${path.map(String).join('.')}` : '';
  throw new InputError(
    `This ${what} is not valid${place}: ${message.replace(/\p{Cc}/gu, '\uFFFD').slice(0, 300)}`,
  );
}
