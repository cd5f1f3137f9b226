/** The arrivals of one user of a model that keeps what its trace's arrivals carried, and how they clumped. */
import { timesInSlots } from '../models/carried/clumping.ts';
import { carryAlong } from '../models/carried/draw-carried.ts';
import type { Carried } from '../models/carried/schema.ts';
import type { Model } from '../models/model.ts';
import { randomStream } from '../numeric/random.ts';
import { blankArrival, type Arrival, type SizeOf } from './arrival.ts';
import type { WriteOptions } from './writer.ts';

export type CarryingModel = Model & { carried: Carried };

export const carries = (model: Model): model is CarryingModel => model.carried !== undefined;

/** `next` gives the gaps if `step` is null, and else each slot's whole count; both already at `scale` times the rate. */
interface Timing {
  next: () => number;
  step: number | null;
  scale: number;
  /** The counts are of mean sizes of work. */
  ofWork?: boolean;
}

function timesAfterGaps(next: () => number, duration: number): () => number {
  // The sum is kept in two parts, so that a long export does not lose its nanoseconds.
  let [whole, part] = [0, 0];
  return () => {
    part += next();
    whole += Math.floor(part);
    part %= 1;
    return whole + part < duration ? whole + part : Infinity;
  };
}

export function carriedArrivals(
  { carried, columns = [] }: CarryingModel,
  { next, step, scale, ofWork }: Timing,
  size: SizeOf | null,
  { seed, duration = Infinity }: WriteOptions,
): Generator<Arrival> {
  const times =
    step === null
      ? timesAfterGaps(next, duration)
      : timesInSlots({ next, step, duration, scale }, carried.clumping ?? [], randomStream(seed, 'spread'));
  return carryAlong(carried, columns, times, blankArrival(), {
    seed,
    pace: step === null ? scale : 1,
    workSlot: ofWork && step !== null ? step : undefined,
    finish: size ? (arrival) => (arrival.size = size(arrival)) : undefined,
  });
}
