/** Each doubling has 2^5 bins, so a bin is at most 1/32 of its value wide. */
const MANTISSA_BITS = 5;
/** The doublings that are covered: a factor of 16 million on each side of the scale. */
const OCTAVES = 48;
const BINS = OCTAVES << MANTISSA_BITS;

const single = new Float32Array(1);
const bits = new Int32Array(single.buffer);
/** The bin of 2^-24 times the scale. A float's exponent and first bits are a logarithm that costs nothing. */
const FIRST_BIN = (127 - OCTAVES / 2) << MANTISSA_BITS;

/** Weighted values of any size in constant memory, in bins at most 3% wide. `scale` is a typical value. */
export class LogHistogram {
  total = 0;
  private sum = 0;
  private least = Infinity;
  private most = 0;
  private zeros = 0;
  private readonly bins = new Float64Array(BINS);
  private readonly scale: number;

  constructor(scale: number) {
    this.scale = scale;
  }

  add(value: number, weight: number): void {
    this.total += weight;
    if (value <= 0) {
      this.zeros += weight;
      return;
    }
    this.sum += value * weight;
    if (value > this.most) this.most = value;
    if (value < this.least) this.least = value;
    single[0] = value / this.scale;
    const bin = (bits[0] >> (23 - MANTISSA_BITS)) - FIRST_BIN;
    this.bins[bin < 0 ? 0 : bin < BINS ? bin : BINS - 1] += weight;
  }

  get mean(): number {
    return this.sum / this.total;
  }

  private edge(bin: number): number {
    if (bin === BINS) return this.most;
    bits[0] = (bin + FIRST_BIN) << (23 - MANTISSA_BITS);
    return Math.min(this.most, Math.max(this.least, bin && single[0] * this.scale));
  }

  /** The value below which a share p of the weight lies, taking the weight as even inside a bin. */
  quantile(p: number): number {
    if (!(this.total > 0)) return NaN;
    let left = p * this.total - this.zeros;
    if (left <= 0) return 0;
    for (let bin = 0; bin < BINS; left -= this.bins[bin++]) {
      if (left <= this.bins[bin])
        return this.edge(bin) + ((this.edge(bin + 1) - this.edge(bin)) * left) / this.bins[bin];
    }
    return this.most;
  }

  /** The share of the weight above a value. */
  above(value: number): number {
    let weight = 0;
    for (let bin = BINS - 1; bin >= 0 && this.edge(bin + 1) > value; bin--) {
      const [low, high] = [this.edge(bin), this.edge(bin + 1)];
      weight += this.bins[bin] * (low > value ? 1 : (high - value) / (high - low));
    }
    return weight / this.total;
  }
}
