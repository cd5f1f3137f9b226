/** One run of a queue with a finite buffer, which finds how much work it loses, and where. */
import { positivePart } from '../numeric/bounds.ts';

/** Runs of steps in rising order: the first step of each, then the step after its last. */
export type Spans = number[];

/**
 * A stretch runs from an empty queue to the last loss before it is empty again. Only the stretches decide the loss,
 * and more capacity only shrinks them. So a pass goes through given spans of the steps alone, each from an empty queue,
 * and notes the spans that a pass with more capacity will need.
 */
export class LossPass {
  lost = 0;
  /** How many stretches there are, and the slots that they last together. */
  stretches = 0;
  slots = 0;
  /** Spans that hold all the stretches. */
  readonly lossy: Spans = [];
  readonly capacity: number;
  readonly buffer: number;
  private readonly spans: Spans;
  private readonly leastGap: number;
  /** The place in `spans`, and the steps in earlier blocks. */
  private next = 0;
  private offset = 0;
  private backlog = 0;
  /** The step at which the queue last began to fill, and the slots since then or since the last loss. */
  private busyFrom = 0;
  private busySlots = 0;
  /** The `busyFrom` of the last stretch. */
  private stretchFrom = -1;

  /** Stretches that are under `leastGap` steps apart share a span. */
  constructor(capacity: number, buffer: number, spans: Spans, leastGap: number) {
    this.capacity = capacity;
    this.buffer = buffer;
    this.spans = spans;
    this.leastGap = leastGap;
  }

  /** Serves the next block of slots, or of arrivals with the time `elapsed` before each. */
  serve(work: Float64Array, elapsed?: Float64Array): void {
    const { spans, offset } = this;
    for (; this.next < spans.length; this.next += 2) {
      const from = spans[this.next] - offset;
      const to = spans[this.next + 1] - offset;
      if (from >= work.length) break;
      if (from >= 0) {
        this.backlog = this.busySlots = 0;
        this.busyFrom = offset + from;
      }
      if (elapsed) this.serveArrivals(work, elapsed, Math.max(0, from), Math.min(to, work.length));
      else this.serveSlots(work, Math.max(0, from), Math.min(to, work.length));
      if (to > work.length) break;
    }
    this.offset += work.length;
  }

  private serveSlots(work: Float64Array, from: number, to: number): void {
    const { capacity, buffer, offset } = this;
    let { backlog } = this;
    let busyFrom = this.busyFrom - offset;
    // The slots before this one are in `busySlots`, or the queue has been empty since.
    let counted = from;
    for (let i = from; i < to; i++) {
      backlog += work[i] - capacity;
      if (backlog <= 0) {
        backlog = 0;
        busyFrom = i + 1;
      } else if (backlog > buffer) {
        const slots = busyFrom > counted ? i + 1 - busyFrom : this.busySlots + i + 1 - counted;
        this.lose(backlog - buffer, slots, offset + busyFrom, offset + i);
        backlog = buffer;
        counted = i + 1;
      }
    }
    this.busySlots = busyFrom > counted ? to - busyFrom : this.busySlots + to - counted;
    this.backlog = backlog;
    this.busyFrom = offset + busyFrom;
  }

  private serveArrivals(work: Float64Array, elapsed: Float64Array, from: number, to: number): void {
    const { capacity, buffer, offset } = this;
    let { backlog, busySlots } = this;
    let busySteps = offset + from - 1 - this.busyFrom;
    for (let i = from; i < to; i++) {
      const left = backlog - capacity * elapsed[i];
      const busy = Number(left > 0);
      busySlots = (busySlots + elapsed[i]) * busy;
      busySteps = (busySteps + 1) * busy;
      backlog = positivePart(left) + work[i];
      if (backlog > buffer) {
        this.lose(backlog - buffer, busySlots, offset + i - busySteps, offset + i);
        backlog = buffer;
        busySlots = 0;
      }
    }
    this.backlog = backlog;
    this.busySlots = busySlots;
    this.busyFrom = offset + to - 1 - busySteps;
  }

  /** Notes a loss at `step`, which makes a stretch longer by `slots`. */
  private lose(work: number, slots: number, busyFrom: number, step: number): void {
    const { lossy } = this;
    this.lost += work;
    this.slots += slots;
    this.busySlots = 0;
    if (busyFrom !== this.stretchFrom) this.stretches++;
    this.stretchFrom = busyFrom;
    if (lossy.length > 0 && busyFrom < lossy[lossy.length - 1] + this.leastGap)
      lossy[lossy.length - 1] = step + 1;
    else lossy.push(busyFrom, step + 1);
  }
}
