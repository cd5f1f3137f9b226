/** The checks and notes that traces and models share on their way into a queue. */
import { formatDuration, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Quantity } from '../base/quantity.ts';
import type { TrafficStats } from './resolved-settings.ts';

export const isCounts = ({ of, unit }: Quantity) =>
  of === 'count' || (of === 'values' && !/^(bytes|bits)$/.test(unit));
export const counted = (slot: number): Quantity => ({ of: 'count', unit: '', slot });
export const slotNote = (slot: number) =>
  `Arrivals were queued in slots of ${formatDuration(slot)}, so bursts inside a slot are unseen. Give no slot to queue them at their own times.`;
export const TIMED_NOTE = 'Arrivals are queued at their own times, whatever the slot.';

export function requireTraffic(mean: number, what = 'mean'): void {
  if (!(mean > 0))
    throw new InputError(`The ${what} is ${formatNumber(mean)}, so there is no traffic to queue.`);
}

export function checked(traffic: TrafficStats): TrafficStats {
  if (traffic.quantity.of === 'sizes')
    throw new InputError(
      'Sizes have no time, so they cannot be queued. Choose work per slot, counts or gaps.',
    );
  requireTraffic(traffic.mean);
  return traffic;
}
