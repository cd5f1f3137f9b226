/** A trace's own arrivals, with all that they carry. */
import type { Sample } from '../trace/sample.ts';
import { blocksAt, categoryOf } from '../trace/trace.ts';
import { blankArrival, type Arrival } from './arrival.ts';

/** Copies what the trace's arrival in a row carries. */
function rowCarrier({ columns = [], details = {} }: Sample) {
  const { methods, blocks } = details;
  const category = categoryOf(details);
  return (arrival: Arrival, row: number) => {
    for (let i = 0; i < columns.length; i++) arrival.columns[i] = columns[i].values[row];
    if (category) arrival.category = category.names[category.values[row]];
    if (methods) arrival.method = methods.names[methods.values[row]];
    if (blocks) arrival.blocks = blocksAt(blocks, row);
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
