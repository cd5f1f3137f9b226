/** Work in slots from flows that start and stop at any moment. */
import type { Fill } from '../../family.ts';
import { inChunks } from '../../streams.ts';

/** The slots that are made at once. It sets the order of the random draws, so changing it changes every seed's path. */
const STRETCH_SLOTS = 256;

/**
 * A stretch of slots that flows are added to, each in constant time. `steps` holds the changes of the total rate from
 * slot to slot, and `parts` corrects the slots that a flow covers only in part.
 */
export class FlowSlots {
  readonly length: number;
  private readonly steps: Float64Array;
  private readonly parts: Float64Array;
  private largest = 0;

  constructor(length = STRETCH_SLOTS) {
    this.length = length;
    [this.steps, this.parts] = [new Float64Array(length + 1), new Float64Array(length + 1)];
  }

  /** Adds a flow between two times, in slots. Whatever lies outside the stretch is left out. */
  add(from: number, to: number, rate: number): void {
    const start = from > 0 ? from : 0;
    const end = to < this.length ? to : this.length;
    if (!(end > start)) return;
    const first = Math.floor(start);
    const last = Math.floor(end);
    this.steps[first] += rate;
    this.steps[last] -= rate;
    this.parts[first] -= (start - first) * rate;
    this.parts[last] += (end - last) * rate;
    if (rate > this.largest) this.largest = rate;
  }

  /** Adds an amount that arrives all at once. */
  addAt(time: number, amount: number): void {
    this.parts[Math.floor(time)] += amount;
  }

  /** Writes each slot's work, and empties the stretch. */
  drain(work: Float64Array): void {
    // Rates that have stopped leave rounding behind, which must not fill an empty slot.
    const dust = 1e-11 * this.largest;
    for (let i = 0, rate = 0; i < this.length; i++) {
      rate += this.steps[i];
      work[i] = rate + this.parts[i] > dust ? rate + this.parts[i] : 0;
    }
    this.steps.fill(0);
    this.parts.fill(0);
    this.largest = 0;
  }
}

/** `lay` adds the flows of the next stretch, whose times start at 0. */
export function flowPath(lay: (slots: FlowSlots) => void): Fill {
  const slots = new FlowSlots();
  return inChunks((chunk) => {
    lay(slots);
    slots.drain(chunk);
  }, STRETCH_SLOTS);
}
