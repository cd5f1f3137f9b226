/** A trace's own arrivals, with all that they carry. */
import type { Sample } from '../trace/sample.ts';
import { blankArrival, type Arrival } from './arrival.ts';

/** Copies what the trace's arrival in a row carries. */
function rowCarrier({ columns = [], details = {} }: Sample) {
  const { paths } = details;
  return (arrival: Arrival, row: number) => {
    for (let i = 0; i < columns.length; i++) arrival.columns[i] = columns[i].values[row];
    if (paths) arrival.category = paths.names[paths.values[row]];
  };
}

export function* recordedArrivals(sample: Sample, times: Float64Array): Generator<Arrival> {
  const [arrival, carry] = [blankArrival(), rowCarrier(sample)];
  for (let row = 0; row < times.length; row++) {
    arrival.time = times[row];
    carry(arrival, row);
    yield arrival;
  }
}
