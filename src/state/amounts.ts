/** Stored settings that are amounts of traffic, between the document and the core. */
import type { Inputs } from '../core/base/inputs.ts';
import { mapValues } from '../core/base/records.ts';
import { significant } from '../core/numeric/grid.ts';
import type { TrafficStats } from '../core/queue/resolved-settings.ts';

type Traffic = Pick<TrafficStats, 'quantity'>;

/** A stored rate keeps all the digits that a number reliably has. */
const STORED_DIGITS = 15;
/** Fewer, so that the rounding of the way there and back does not show. */
const SHOWN_DIGITS = 12;

export const basisOf = ({ quantity: { of, unit, slot } }: Traffic) =>
  `${of} ${unit} ${slot === null ? 'slots' : 's'}`;

/**
 * Amounts of traffic and times, and the settings in `alsoOfOneTraffic`, mean something only for traffic of one kind,
 * which `basis` names. Stored rates are per unit of time, so that they hold when the slot changes.
 */
export function storedAmounts<Settings extends object>(inputs: Inputs, alsoOfOneTraffic: string[]) {
  type Stored = Settings & { basis?: string };
  const ofOneTraffic = (key: string) =>
    ['work', 'perSlot', 'time'].includes(inputs[key].kind) || alsoOfOneTraffic.includes(key);

  function keptFor(traffic: Traffic, stored?: Stored): Settings {
    const same = stored?.basis === basisOf(traffic);
    const kept = Object.entries(stored ?? {}).filter(
      ([key]) => key !== 'basis' && (same || !ofOneTraffic(key)),
    );
    return Object.fromEntries(kept) as Settings;
  }

  const withRates = (settings: Settings, factor: number, digits: number) =>
    mapValues(settings as Record<string, unknown>, (value, key) =>
      inputs[key].kind === 'perSlot' && typeof value === 'number'
        ? significant(value * factor, digits)
        : value,
    ) as Settings;

  return {
    read: (traffic: Traffic, stored?: Stored) =>
      withRates(keptFor(traffic, stored), traffic.quantity.slot ?? 1, SHOWN_DIGITS),
    changed: (traffic: Traffic, stored: Stored | undefined, change: Settings): Stored => ({
      ...keptFor(traffic, stored),
      ...withRates(change, 1 / (traffic.quantity.slot ?? 1), STORED_DIGITS),
      basis: basisOf(traffic),
    }),
  };
}
