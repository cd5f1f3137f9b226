/** A rate of going down that is this small counts as none. Dividing by it could overflow. */
const NEGLIGIBLE_RATE = 1e-100;
/** Shares are found relative to the lowest state, and are scaled back well before they overflow. */
const RESCALE_ABOVE = 1e100;
/**
 * A Markov chain that moves at most `lower` states down and `upper` states up, as a queue's backlog does. Only that
 * band of its matrix is stored, so solving it takes about size * lower * upper multiplications.
 */
export class BandedChain {
  private readonly rates: Float64Array;
  private readonly size: number;
  private readonly lower: number;
  private readonly upper: number;

  constructor(size: number, lower: number, upper: number) {
    [this.size, this.lower, this.upper] = [size, lower, upper];
    this.rates = new Float64Array(size * (lower + upper + 1));
  }

  /** Where the row of a state would start in `rates`, if its column 0 were stored. */
  private row(from: number): number {
    return from * (this.lower + this.upper) + this.lower;
  }

  /** Adds a rate or a probability. The diagonal is ignored. */
  add(from: number, to: number, rate: number): void {
    this.rates[this.row(from) + to] += rate;
  }

  /**
   * The stationary distribution π, with π Q = 0 and a sum of 1. It is found as in `stationaryDistribution`, by an
   * elimination that never subtracts and so keeps tiny probabilities. It overwrites the rates, so call it once.
   */
  solve(): Float64Array {
    const { rates, size, lower, upper } = this;
    const down = new Float64Array(size);
    let lowestRecurrent = 0;
    for (let k = size - 1; k > 0 && lowestRecurrent === 0; k--) {
      const own = this.row(k);
      const lowest = Math.max(0, k - lower);
      for (let j = lowest; j < k; j++) down[k] += rates[own + j];
      // Nothing leads below this state, so the states there are passed through only once.
      if (down[k] < NEGLIGIBLE_RATE) lowestRecurrent = k;
      for (let i = Math.max(0, k - upper); i < k && lowestRecurrent === 0; i++) {
        const other = this.row(i);
        const share = rates[other + k] / down[k];
        if (share > 0) for (let j = lowest; j < k; j++) rates[other + j] += share * rates[own + j];
      }
    }
    const shares = new Float64Array(size);
    let total = (shares[lowestRecurrent] = 1);
    for (let k = lowestRecurrent + 1; k < size; k++) {
      for (let i = Math.max(0, k - upper); i < k; i++) shares[k] += shares[i] * rates[this.row(i) + k];
      total += shares[k] /= down[k];
      if (total < RESCALE_ABOVE) continue;
      for (let i = 0; i <= k; i++) shares[i] /= total;
      total = 1;
    }
    return shares.map((share) => share / total);
  }
}
