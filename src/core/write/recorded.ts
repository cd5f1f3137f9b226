/** A trace's own arrivals and values, with all that they carry. */
import { randomStream } from '../numeric/random.ts';
import { withHoles } from '../trace/omitted.ts';
import type { Sample } from '../trace/sample.ts';
import { blocksAt, categoryOf } from '../trace/trace.ts';
import { blankArrival, type Arrival, type Carry } from './arrival.ts';

/** Copies what the trace's arrival in a row carries. A text that the row lacks is empty. */
function rowCarrier({ columns = [], details = {} }: Sample) {
  const { methods, blocks } = details;
  const category = categoryOf(details);
  return (arrival: Arrival, row: number) => {
    for (let i = 0; i < columns.length; i++) arrival.columns[i] = columns[i].values[row];
    if (category) arrival.category = category.names[category.values[row]] ?? '';
    if (methods) arrival.method = methods.names[methods.values[row]] ?? '';
    if (blocks) arrival.blocks = blocksAt(blocks, row);
  };
}

export function* recordedArrivals(sample: Sample, times: Float64Array, finish: Carry): Generator<Arrival> {
  const [arrival, carry] = [blankArrival(), rowCarrier(sample)];
  for (let row = 0; row < times.length; row++) {
    arrival.time = times[row];
    carry(arrival, row);
    finish(arrival);
    yield arrival;
  }
}

/** For a file that was put in slots as it was read, of which only a selection of rows is left: one of them at random. */
export function randomRowCarrier({ columns = [] }: Sample, seed: number): Carry {
  const random = randomStream(seed, 'rows');
  return (arrival) => {
    const place = random();
    for (const [i, { values }] of columns.entries())
      arrival.columns[i] = values[Math.floor(place * values.length)];
  };
}

/** A series on its own clock, with `fill` where a slot is unknown or closed, and 0 after its end. */
export function recordedValues({ values, omitted }: Sample, fill: number): () => number {
  const all = withHoles(values, omitted, fill);
  let slot = 0;
  return () => all[slot++] ?? 0;
}
