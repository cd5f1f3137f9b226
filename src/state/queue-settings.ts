/** The Queue view's settings, between the document and the core. */
import type { Document } from '../core/document/schema.ts';
import { significant } from '../core/numeric/grid.ts';
import type { TrafficStats } from '../core/queue/resolved-settings.ts';
import { QUEUE_INPUTS, type QueueSettings } from '../core/queue/settings.ts';
import { editInputs, useWorkspace } from './workspace.ts';

export type StoredQueue = NonNullable<Document['inputs']['queue']>;

/** The settings that mean something only for traffic of one kind and size: amounts of it, times, and how many fit on a link. */
const OF_ONE_TRAFFIC = Object.entries(QUEUE_INPUTS)
  .filter(([key, { kind }]) => ['work', 'perSlot', 'time'].includes(kind) || key === 'sources')
  .map(([key]) => key);

/** A stored rate keeps all the digits that a number reliably has. */
const STORED_DIGITS = 15;
/** Fewer, so that the rounding of the way there and back does not show. */
const SHOWN_DIGITS = 12;

export const basisOf = ({ quantity: { of, unit, slot } }: Pick<TrafficStats, 'quantity'>) =>
  `${of} ${unit} ${slot === null ? 'slots' : 's'}`;

function keptFor(traffic: TrafficStats, stored: StoredQueue = {}): StoredQueue {
  if (stored.basis === basisOf(traffic)) return stored;
  return Object.fromEntries(Object.entries(stored).filter(([key]) => !OF_ONE_TRAFFIC.includes(key)));
}

/** Stored rates are per unit of time, so that they hold when the slot changes. */
function withRates<T extends QueueSettings>(settings: T, factor: number, digits: number): T {
  const { capacity, link } = settings;
  return {
    ...settings,
    ...(capacity && { capacity: significant(capacity * factor, digits) }),
    ...(link && { link: significant(link * factor, digits) }),
  };
}

export function settingsFor(traffic: TrafficStats, stored?: StoredQueue): QueueSettings {
  const { basis: _basis, ...settings } = keptFor(traffic, stored);
  return withRates(settings, traffic.quantity.slot ?? 1, SHOWN_DIGITS);
}

export function editQueue(traffic: TrafficStats, change: StoredQueue): void {
  const stored = keptFor(traffic, useWorkspace.getState().document.inputs.queue);
  editInputs({
    queue: {
      ...stored,
      ...withRates(change, 1 / (traffic.quantity.slot ?? 1), STORED_DIGITS),
      basis: basisOf(traffic),
    },
  });
}
