/** The places of a slot's arrivals inside it. */
import { randomStream } from '../numeric/random.ts';
import { blankArrival, type Arrival, type Carry } from './arrival.ts';
import type { WriteOptions } from './writer.ts';

/**
 * Places each slot's arrivals uniformly at random inside it. The first of k uniform places leaves the share
 * U^(1/k) of the rest after it, so they come sorted, one by one, and a slot of any size takes no memory.
 */
export function* spreadCounts(
  next: () => number,
  step: number,
  carry: Carry,
  { seed, duration = Infinity }: WriteOptions,
): Generator<Arrival> {
  const random = randomStream(seed, 'spread');
  const arrival = blankArrival();
  for (let slot = 0; slot * step < duration; slot++) {
    for (let left = next(), rest = 1; left > 0; left--) {
      rest *= (1 - random()) ** (1 / left);
      arrival.time = (slot + 1 - rest) * step;
      carry(arrival);
      yield arrival;
    }
  }
}
