import { positivePart } from '../numeric/bounds.ts';

/**
 * A queue that serves work at a fixed rate, by Lindley's recursion. With x the work that arrives in a slot and the capacity per slot too,
 *
 *   backlog = max(0, backlog + x - capacity)
 *
 * and whatever then exceeds the buffer is lost. An arrival brings its work x at once, after the queue has drained:
 *
 *   backlog = max(0, backlog - capacity · elapsed) + x
 */
export class WorkQueue {
  backlog = 0;
  lost = 0;
  readonly capacity: number;
  readonly buffer: number;

  constructor(capacity: number, buffer: number) {
    [this.capacity, this.buffer] = [capacity, buffer];
  }

  /** Serves the next slots, or arrivals with the time `elapsed` before each, and writes the backlog after each. */
  serve(work: Float64Array, backlogs: Float64Array, elapsed?: Float64Array): void {
    if (elapsed) this.serveArrivals(work, backlogs, elapsed);
    else this.serveSlots(work, backlogs);
  }

  private serveArrivals(work: Float64Array, backlogs: Float64Array, elapsed: Float64Array): void {
    const { capacity, buffer } = this;
    let { backlog, lost } = this;
    for (let i = 0; i < work.length; i++) {
      backlog = positivePart(backlog - capacity * elapsed[i]) + work[i];
      if (backlog > buffer) {
        lost += backlog - buffer;
        backlog = buffer;
      }
      backlogs[i] = backlog;
    }
    [this.backlog, this.lost] = [backlog, lost];
  }

  private serveSlots(work: Float64Array, backlogs: Float64Array): void {
    const { capacity, buffer } = this;
    let backlog = this.backlog;
    let lost = 0;
    let i = 0;
    // Four slots a turn, because the engine checks both arrays anew on every turn. A shared helper costs a tenth more.
    for (const n = work.length - 3; i < n; i += 4) {
      backlog += work[i] - capacity;
      if (backlog < 0) backlog = 0;
      else if (backlog > buffer) {
        lost += backlog - buffer;
        backlog = buffer;
      }
      backlogs[i] = backlog;
      backlog += work[i + 1] - capacity;
      if (backlog < 0) backlog = 0;
      else if (backlog > buffer) {
        lost += backlog - buffer;
        backlog = buffer;
      }
      backlogs[i + 1] = backlog;
      backlog += work[i + 2] - capacity;
      if (backlog < 0) backlog = 0;
      else if (backlog > buffer) {
        lost += backlog - buffer;
        backlog = buffer;
      }
      backlogs[i + 2] = backlog;
      backlog += work[i + 3] - capacity;
      if (backlog < 0) backlog = 0;
      else if (backlog > buffer) {
        lost += backlog - buffer;
        backlog = buffer;
      }
      backlogs[i + 3] = backlog;
    }
    for (; i < work.length; i++) {
      backlog += work[i] - capacity;
      if (backlog < 0) backlog = 0;
      else if (backlog > buffer) {
        lost += backlog - buffer;
        backlog = buffer;
      }
      backlogs[i] = backlog;
    }
    this.backlog = backlog;
    this.lost += lost;
  }
}
