/**
 * Gamma, binomial and Poisson draws whose parameters change from one draw to the next. Stored models' paths rest on
 * d3-random's draws, so these use the same uniforms and give the same bits. They are several times faster, since they
 * make no function for each draw, and take fewer logarithms.
 */
import type { Random } from './random.ts';

/** Gamma draws of scale 1, by Marsaglia and Tsang's method. */
export class GammaDraws {
  private readonly random: Random;
  /** The polar method makes normal draws in pairs: a point's two coordinates, times `stretch`. NaN once it is used. */
  private spare = NaN;
  private stretch = NaN;

  constructor(random: Random) {
    this.random = random;
  }

  private normal(): number {
    const { spare, random } = this;
    if (!Number.isNaN(spare)) {
      this.spare = NaN;
      return spare * this.stretch;
    }
    for (;;) {
      const x = random() * 2 - 1;
      const y = random() * 2 - 1;
      const square = x * x + y * y;
      if (square === 0 || square > 1) continue;
      this.spare = x;
      this.stretch = Math.sqrt((-2 * Math.log(square)) / square);
      return y * this.stretch;
    }
  }

  /** The sum of `count` exponential draws with mean 1. The count is at least 1. */
  sumOf(count: number): number {
    if (count === 1) return -Math.log1p(-this.random());
    const centre = count - 1 / 3;
    const spread = 1 / (3 * Math.sqrt(centre));
    for (;;) {
      const z = this.normal();
      const root = 1 + spread * z;
      if (root <= 0) continue;
      const cube = root * (root * root);
      const u = 1 - this.random();
      const rejected =
        u >= 1 - 0.0331 * z * z * z * z && Math.log(u) >= 0.5 * z * z + centre * (1 - cube + Math.log(cube));
      if (!rejected) return centre * cube;
    }
  }
}

/** Up to this mean, arrivals and successes are drawn one by one. */
const ONE_BY_ONE = 16;
/** A product this near its bound might lie on the other side of it but for rounding, which moves it by under 1e-13. */
const DOUBT = 1e-12;
/** The uniform draws of the count that is being made. */
const uniforms = new Float64Array(256);

/** The number of exponential gaps, -ln(1 - U), that fit in the `mean`. The first `drawn` of the U are in `uniforms`. */
function countBySum(mean: number, random: Random, drawn: number): number {
  for (let count = 0, time = 0; ; count++) {
    time -= Math.log1p(-(count < drawn ? uniforms[count] : random()));
    if (!(time <= mean)) return count;
  }
}

export class PoissonDraws {
  private readonly random: Random;
  private readonly ofArrivals: GammaDraws;
  private readonly ofTrials: GammaDraws;
  /** exp(-mean) for the last mean, which is often the next one too. */
  private lastMean = NaN;
  private bound = NaN;

  constructor(random: Random) {
    this.random = random;
    this.ofArrivals = new GammaDraws(random);
    this.ofTrials = new GammaDraws(random);
  }

  /**
   * A large mean is cut down in leaps. The time of the n-th arrival is a gamma draw. If that is past the end, the
   * arrivals before it are uniform, so the number of those in time is binomial.
   */
  count(mean: number): number {
    let count = 0;
    let left = mean;
    while (left > ONE_BY_ONE) {
      const leap = Math.floor(0.875 * left);
      const time = this.ofArrivals.sumOf(leap);
      if (time > left) return count + this.successes(leap - 1, left / time);
      count += leap;
      left -= time;
    }
    return count + this.countByProduct(left);
  }

  /** The count of `countBySum`: the gaps fit for as long as the product of their 1 - U is at least exp(-mean). */
  private countByProduct(mean: number): number {
    if (mean !== this.lastMean) {
      this.lastMean = mean;
      this.bound = Math.exp(-mean);
    }
    const { random, bound } = this;
    const above = bound * (1 + DOUBT);
    let product = 1;
    let drawn = 0;
    do product *= 1 - (uniforms[drawn++] = random());
    while (product > above && drawn < uniforms.length);
    return product < bound * (1 - DOUBT) ? drawn - 1 : countBySum(mean, random, drawn);
  }

  /** A binomial draw. Many trials are split at the one of a given rank, whose place has a beta distribution. */
  private successes(allTrials: number, firstChance: number): number {
    if (firstChance >= 1) return allTrials;
    let count = 0;
    let trials = allTrials;
    let chance = firstChance;
    while (trials * chance > ONE_BY_ONE && trials * (1 - chance) > ONE_BY_ONE) {
      const rank = Math.floor((trials + 1) * chance);
      const before = this.ofTrials.sumOf(rank);
      const place = before / (before + this.ofTrials.sumOf(trials - rank + 1));
      if (place <= chance) {
        count += rank;
        trials -= rank;
        chance = (chance - place) / (1 - place);
      } else {
        trials = rank - 1;
        chance /= place;
      }
    }
    return count + (chance < 0.5 ? this.rare(trials, chance) : trials - this.rare(trials, 1 - chance));
  }

  /** How often an outcome of a `chance` up to a half comes in so many trials, by the geometric gaps between them. */
  private rare(trials: number, chance: number): number {
    if (chance === 0) return 0;
    const logOfMiss = Math.log1p(-chance);
    for (let count = 0, at = 0; ; count++) {
      at += 1 + Math.floor(Math.log1p(-this.random()) / logOfMiss);
      if (!(at <= trials)) return count;
    }
  }
}
