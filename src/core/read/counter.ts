/** Running totals, as Prometheus and SNMP keep them. */
import { countOf } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';

/**
 * The increase before each reading but the first. A fall is a restart from zero, so the reading after it is
 * its own increase.
 */
export function increases(readings: Float64Array): { values: Float64Array; notes: string[] } {
  if (readings.length < 2) throw new InputError('A counter needs at least two readings to give an increase.');
  let resets = 0;
  const values = readings.subarray(1).map((reading, i) => {
    if (reading < 0 || readings[i] < 0)
      throw new InputError('The values go below zero, so they are not a counter.');
    if (reading >= readings[i]) return reading - readings[i];
    resets++;
    return reading;
  });
  const notes = ['The values are a running total, so their increases were taken.'];
  if (resets) notes.push(`The counter fell ${countOf(resets, 'time')}, which was taken as a reset to zero.`);
  return { values, notes };
}

/**
 * Makes an increase unknown (NaN), in place, where the counter restarted while readings were missing: whatever it
 * had counted in that stretch until then is lost. The three arrays have one entry for each reading.
 */
export function forgetUnseenRestarts(
  amounts: Float64Array,
  readings: Float64Array,
  times: Float64Array,
  slot: number,
): void {
  for (let i = 1; i < readings.length; i++) {
    if (readings[i] < readings[i - 1] && Math.round((times[i] - times[i - 1]) / slot) > 1) amounts[i] = NaN;
  }
}
