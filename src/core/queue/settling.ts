/**
 * How long a queue that starts empty takes to reach its steady state, and so how long to warm it up and to run it.
 * Lengths are in arrivals, or in slots for a slotted queue.
 */
import { countOf, formatNumber } from '../base/format.ts';

export interface Settling {
  /** Until the servers, or an overloaded buffer, have filled. */
  fill: number;
  /** The relaxation time: what is left of the start falls by a factor of e in each. 0 if there is no steady state. */
  relaxation: number;
}

export interface ServerSystem {
  servers: number;
  /** The offered load in erlangs, which is also the number of arrivals in a mean service time. */
  load: number;
  /** Places to wait; Infinity for no limit. */
  room: number;
  /** Variance over squared mean, of the gaps between arrivals and of the service times. Both are 1 in M/M/c. */
  gapScv?: number;
  serviceScv?: number;
  /** The mean time after which a waiting caller gives up, in service times. */
  patience?: number;
}

/**
 * Two things take time. The busy servers approach the load a as a (1 - exp(-t)), with t in service times, and are
 * within a tenth of their standard deviation √a after t = ln(10 √a). Then the waiting line, which moves as that of
 * M/M/1 at the utilisation ρ, forgets its start at this rate for each arrival, with K places:
 *
 *   1 + 1/ρ - 2 cos(π / (K + 1)) / √ρ,    which is (1/√ρ - 1)² for an endless line
 *
 * More variable gaps or services slow that by the mean of their two squared coefficients of variation.
 *
 * @example serverSettling({ servers: 5000, load: 4950, room: Infinity }) // fill 32,458, relaxation 39,402
 */
export function serverSettling(system: ServerSystem): Settling {
  const { servers, load, room, gapScv = 1, serviceScv = 1, patience = Infinity } = system;
  const [busy, rho] = [Math.min(load, servers), load / servers];
  // The longest services of a very variable law last about 1 + scv times the mean.
  const serversFill = busy * Math.log(1 + 10 * Math.sqrt(busy)) * (serviceScv > 1.01 ? 1 + serviceScv : 1);
  if (room === 0 || (rho >= 1 && room === Infinity && patience === Infinity))
    return { fill: serversFill, relaxation: 0 };
  const rate = (1 / Math.sqrt(rho) - 1) ** 2 + (4 * Math.sin(Math.PI / (2 * room + 2)) ** 2) / Math.sqrt(rho);
  const untilGivingUp = patience * load;
  const relaxation = Math.min(Math.max(1, (gapScv + serviceScv) / 2) / rate, untilGivingUp);
  const lineFill = rho > 1 ? Math.min(room / (1 - 1 / rho), room ** 2, 3 * untilGivingUp) : 0;
  return { fill: serversFill + lineFill, relaxation };
}

/**
 * A backlog is nearly a Brownian motion between 0 and the buffer B. With d the capacity less the mean work of a slot,
 * and σ² the variance of that work, it forgets its start at this rate for each slot:
 *
 *   d² / (2 σ²) + π² σ² / (2 B²)
 *
 * @example backlogSettling(1, 100, Infinity).relaxation // 200
 */
export function backlogSettling(spare: number, variance: number, buffer: number): Settling {
  if (spare <= 0 && buffer === Infinity) return { fill: 0, relaxation: 0 };
  const rate = spare ** 2 / (2 * variance) + (Math.PI ** 2 * variance) / (2 * buffer ** 2);
  return {
    fill: spare < 0 ? Math.min(buffer / -spare, buffer ** 2 / variance) || 0 : 0,
    relaxation: 1 / rate || 0,
  };
}

/** A queue's memory of its start falls a little faster than exponentially, so three leave under 1% of it. */
const RELAXATIONS_TO_WARM_UP = 3;
/** A run sees the queue rise and fall a few times. The interval over the runs tells how precise that is. */
const RELAXATIONS_TO_MEASURE = 5;
/** The longest warm-up, and the longest run, that is chosen without being asked for. */
const LONGEST_UNASKED = 500_000;

export interface RunPlan {
  warmUp: number;
  length: number;
  /** The warm-up that the queue needs. It is more than `warmUp` if that could not be afforded. */
  needed: number;
}

/**
 * The warm-up and the length of a model's run. `usual` is the length for a queue that settles quickly, and `asked` is
 * the user's own, which is kept, and allows a warm-up as long. The warm-up is at least a tenth of the length, for the
 * traffic's own correlation.
 */
export function planRun({ fill, relaxation }: Settling, usual: number, asked?: number): RunPlan {
  const length =
    asked ?? Math.max(usual, Math.ceil(Math.min(RELAXATIONS_TO_MEASURE * relaxation, LONGEST_UNASKED)));
  const needed = Math.ceil(fill + RELAXATIONS_TO_WARM_UP * relaxation);
  const warmUp = Math.max(Math.ceil(length / 10), Math.min(needed, Math.max(length, LONGEST_UNASKED)));
  return { warmUp, length, needed };
}

/** A trace is queued as it is, from an empty queue. */
export const wholeTrace = (length: number): RunPlan => ({ warmUp: 0, length, needed: 0 });

/** What to say of a warm-up that was cut short. `unit` is what the plan counts, such as "arrival". */
export function unsettled({ warmUp, needed }: RunPlan, unit: string, advice: string): string[] {
  if (needed <= warmUp) return [];
  return [
    `This queue takes about ${countOf(needed, unit)} to settle, and was warmed up for only ${formatNumber(warmUp)}. ` +
      `The simulated waits and losses are therefore lower bounds, and not its steady state. ${advice}`,
  ];
}

/** The advice for an experiment, whose run length the user can set. */
export const LONGER_RUN = 'For that, give a `length` as long, or lower the load.';

/** What to say of a trace of `count` arrivals, much of which goes to filling the servers. */
export function startsEmpty({ fill }: Settling, count: number): string[] {
  // A few arrivals fill a small system, and its user can see that it starts empty.
  if (fill <= Math.max(100, count / 10)) return [];
  return [
    `The trace meets an empty system, which takes about ${countOf(Math.ceil(fill), 'arrival')} to fill, and it has ${formatNumber(count)}. ` +
      'One that was already running would do worse. Fit a model to see the steady state.',
  ];
}
