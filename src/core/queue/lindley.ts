/** The slotted queue: q = max(0, q + x - capacity), and what exceeds the buffer is lost. */
export class SlottedQueue {
  backlog = 0;
  lost = 0;
  readonly capacity: number;
  readonly buffer: number;

  constructor(capacity: number, buffer: number) {
    [this.capacity, this.buffer] = [capacity, buffer];
  }

  /** Serves the next slots, and writes the backlog at the end of each. */
  serve(work: Float64Array, backlogs: Float64Array): void {
    const { capacity, buffer } = this;
    let backlog = this.backlog;
    let lost = 0;
    for (let i = 0; i < work.length; i++) {
      // This is max(0, next) without a branch, which would be mispredicted at the end of most busy periods.
      const next = backlog + (work[i] - capacity);
      backlog = (next + Math.abs(next)) * 0.5;
      if (backlog > buffer) {
        lost += backlog - buffer;
        backlog = buffer;
      }
      backlogs[i] = backlog;
    }
    this.backlog = backlog;
    this.lost += lost;
  }
}
