/** A Markov chain that moves at most `lower` states down and `upper` states up. */
export class BandedChain {
  private readonly rates: Float64Array;
  private readonly size: number;
  private readonly lower: number;
  private readonly upper: number;

  constructor(size: number, lower: number, upper: number) {
    [this.size, this.lower, this.upper] = [size, lower, upper];
    this.rates = new Float64Array(size * (lower + upper + 1));
  }

  private row(from: number): number {
    return from * (this.lower + this.upper) + this.lower;
  }

  /** Adds a rate or a probability. The diagonal is ignored. */
  add(from: number, to: number, rate: number): void {
    this.rates[this.row(from) + to] += rate;
  }

  /**
   * The stationary distribution, by an elimination that never subtracts and so keeps tiny probabilities
   * (Grassmann, Taksar and Heyman). It uses up the chain.
   */
  solve(): Float64Array {
    const { rates, size, lower, upper } = this;
    const down = new Float64Array(size);
    let first = 0;
    for (let k = size - 1; k > 0 && first === 0; k--) {
      const own = this.row(k);
      const lowest = Math.max(0, k - lower);
      for (let j = lowest; j < k; j++) down[k] += rates[own + j];
      // Nothing leads below this state, so the states there are passed through only once.
      if (down[k] < 1e-100) first = k;
      for (let i = Math.max(0, k - upper); i < k && first === 0; i++) {
        const other = this.row(i);
        const share = rates[other + k] / down[k];
        if (share > 0) for (let j = lowest; j < k; j++) rates[other + j] += share * rates[own + j];
      }
    }
    const shares = new Float64Array(size);
    let total = (shares[first] = 1);
    for (let k = first + 1; k < size; k++) {
      for (let i = Math.max(0, k - upper); i < k; i++) shares[k] += shares[i] * rates[this.row(i) + k];
      total += shares[k] /= down[k];
      if (total < 1e100) continue;
      for (let i = 0; i <= k; i++) shares[i] /= total;
      total = 1;
    }
    return shares.map((share) => share / total);
  }
}
