/** The Queue view's settings, between the document and the core. */
import type { Document } from '../core/document/schema.ts';
import { significant } from '../core/numeric/grid.ts';
import type { TrafficStats } from '../core/queue/resolved-settings.ts';
import type { QueueSettings } from '../core/queue/settings.ts';
import { editView, useWorkspace } from './workspace.ts';

export type StoredQueue = NonNullable<Document['view']['queue']>;

/** The settings that mean something only for traffic of one kind and size. */
const AMOUNTS = [
  'capacity',
  'buffer',
  'delay',
  'arrivalSize',
  'cutoff',
  'serviceTime',
  'link',
  'sources',
  'essential',
  'cell',
] as const;

export const basisOf = ({ quantity: { of, unit, slot } }: Pick<TrafficStats, 'quantity'>) =>
  `${of} ${unit} ${slot === null ? 'slots' : 's'}`;

function meantFor(traffic: TrafficStats, stored: StoredQueue = {}): StoredQueue {
  if (stored.basis === basisOf(traffic)) return stored;
  return Object.fromEntries(
    Object.entries(stored).filter(([key]) => !AMOUNTS.some((amount) => amount === key)),
  );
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
  const { basis: _basis, theory: _theory, linear: _linear, ...settings } = meantFor(traffic, stored);
  return withRates(settings, traffic.quantity.slot ?? 1, 12);
}

export function editQueue(traffic: TrafficStats, change: StoredQueue): void {
  const stored = meantFor(traffic, useWorkspace.getState().document.view.queue);
  editView({
    queue: { ...stored, ...withRates(change, 1 / (traffic.quantity.slot ?? 1), 15), basis: basisOf(traffic) },
  });
}
