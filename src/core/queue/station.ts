/** Servers with places to wait, which serve the arrivals of one or several classes. */
import FlatQueue from 'flatqueue';
import { countOf } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { ranksOf, settingsOfClasses } from './classes.ts';
import { Fifo } from './fifo.ts';
import { LogHistogram } from './log-histogram.ts';
import type { ResolvedSettings } from './resolved-settings.ts';
import type { RunPlan } from './settling.ts';

/** One system that the arrivals are offered to: the user's own, or a point of a curve. */
export interface Variant {
  room: number;
  /** The factor on the service times. */
  stretch: number;
  /** In arrivals of the main traffic. */
  plan: RunPlan;
}

/** The first `size` entries of each column are arrivals, in the order of time. */
export interface ArrivalBlock {
  size: number;
  times: Float64Array;
  services: Float64Array;
  /** 0 for the main traffic. */
  classes: Uint8Array;
  /** How many of the main traffic's arrivals came before. */
  before: Float64Array;
}

/** What became of one class's arrivals after the warm-up. */
export class Tally {
  blocked = 0;
  readonly waits: LogHistogram;

  constructor(serviceTime: number) {
    this.waits = new LogHistogram(serviceTime);
  }

  get blocking(): number {
    return this.blocked / (this.blocked + this.waits.total);
  }
}

export abstract class Station {
  /** One for each class. */
  readonly tallies: Tally[];
  protected readonly variant: Variant;
  /** When each server is next free. */
  protected readonly free = new FlatQueue<number>();

  constructor(settings: ResolvedSettings, variant: Variant) {
    for (let server = 0; server < settings.servers; server++) this.free.push(server, 0);
    this.variant = variant;
    this.tallies = settingsOfClasses(settings).map(({ serviceTime }) => new Tally(serviceTime));
  }

  /** Arrivals past the end of its own run are ignored. */
  abstract serve(block: ArrivalBlock): void;

  /** Serves whoever still waits when the arrivals end. */
  finish(): void {}
}

/** Nobody is overtaken, so a wait is known on arrival, and no waiting line has to be held. */
class FirstComeStation extends Station {
  /** When each of the latest customers starts its service, oldest first from `oldest`. */
  private readonly starts = this.variant.room === Infinity ? null : new Float64Array(this.variant.room);
  private oldest = 0;

  serve({ size, times, services, classes, before }: ArrivalBlock): void {
    const { free, starts, tallies } = this;
    const { stretch, plan } = this.variant;
    const { warmUp, length } = plan;
    for (let i = 0; i < size && before[i] < warmUp + length; i++) {
      const start = Math.max(times[i], free.peekValue() ?? 0);
      if (starts && (starts.length > 0 ? starts[this.oldest] : start) > times[i]) {
        if (before[i] >= warmUp) tallies[classes[i]].blocked++;
        continue;
      }
      if (starts?.length) {
        starts[this.oldest] = start;
        if (++this.oldest === starts.length) this.oldest = 0;
      }
      free.push(free.pop() ?? 0, start + stretch * services[i]);
      if (before[i] >= warmUp) tallies[classes[i]].waits.add(start - times[i], 1);
    }
  }
}

/** Each takes 24 bytes, and only an overloaded queue comes near so many. */
const MOST_WAITING = 2_000_000;

/**
 * A server that comes free takes the oldest arrival of the best-ranked class that waits. A service is never
 * interrupted (the priority is non-preemptive), and an arrival of any class that finds no place is turned away.
 */
class PriorityStation extends Station {
  private waiting = 0;
  private readonly ranks: number[];
  /** By rank. Each arrival is three numbers: its time, its service time, and its weight, which is 0 in the warm-up. */
  private readonly lines: { line: Fifo; tally: Tally }[] = [];

  constructor(settings: ResolvedSettings, variant: Variant) {
    super(settings, variant);
    this.ranks = ranksOf(settings);
    this.ranks.forEach((rank, i) => (this.lines[rank] = { line: new Fifo(), tally: this.tallies[i] }));
  }

  private startServicesUntil(time: number): void {
    const { free, lines } = this;
    for (let start; this.waiting > 0 && (start = free.peekValue() ?? 0) <= time; this.waiting--) {
      let rank = 0;
      while (lines[rank].line.length === 0) rank++;
      const { line, tally } = lines[rank];
      const wait = start - line.shift();
      free.push(free.pop() ?? 0, start + line.shift());
      if (line.shift() > 0) tally.waits.add(wait, 1);
    }
  }

  serve({ size, times, services, classes, before }: ArrivalBlock): void {
    const { free, lines, ranks } = this;
    const { room, stretch, plan } = this.variant;
    for (let i = 0; i < size && before[i] < plan.warmUp + plan.length; i++) {
      this.startServicesUntil(times[i]);
      const { line, tally } = lines[ranks[classes[i]]];
      const weight = before[i] >= plan.warmUp ? 1 : 0;
      if ((free.peekValue() ?? 0) <= times[i]) {
        free.push(free.pop() ?? 0, times[i] + stretch * services[i]);
        tally.waits.add(0, weight);
      } else if (this.waiting < room) {
        line.push(times[i]);
        line.push(stretch * services[i]);
        line.push(weight);
        this.waiting++;
      } else tally.blocked += weight;
    }
    if (this.waiting > MOST_WAITING)
      throw new InputError(
        `More than ${countOf(MOST_WAITING, 'arrival')} wait at once. Lower the load, or limit the places to wait.`,
      );
  }

  override finish(): void {
    this.startServicesUntil(Infinity);
  }
}

export const hasPriority = (settings: ResolvedSettings) => ranksOf(settings).some((rank) => rank > 0);

export const stationFor = (settings: ResolvedSettings, variant: Variant): Station =>
  hasPriority(settings) ? new PriorityStation(settings, variant) : new FirstComeStation(settings, variant);
