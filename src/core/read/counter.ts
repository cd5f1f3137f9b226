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
