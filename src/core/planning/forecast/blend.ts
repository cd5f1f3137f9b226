/** The higher it is, the more the best forecast decides alone: with 10% more loss, a forecast has about half the weight. */
const SHARPNESS = 6;

/**
 * A weighted mean of forecasts of one quantile p, whose weights follow their record. A forecast that is short by e
 * loses p e, and one that is over by e loses (1 - p) e; the true quantile loses least by that measure. Then
 *
 *   weight = ((the blend's loss + prior) / (the forecast's loss + prior)) ^ SHARPNESS
 *
 * with both losses summed over the cases in which that forecast spoke. `prior` keeps a short record from deciding much.
 */
export class Blend {
  private readonly level: number;
  private readonly prior: number;
  private readonly losses: Float64Array;
  private readonly blendLosses: Float64Array;
  private readonly weights: Float64Array;

  constructor(count: number, level: number, prior: number) {
    [this.level, this.prior] = [level, prior];
    [this.losses, this.blendLosses] = [new Float64Array(count), new Float64Array(count)];
    this.weights = new Float64Array(count).fill(1);
  }

  /** Forecasts that are NaN are left out. */
  of(forecasts: number[]): number {
    let total = 0;
    let weight = 0;
    for (let i = 0; i < forecasts.length; i++) {
      if (Number.isNaN(forecasts[i])) continue;
      total += this.weights[i] * forecasts[i];
      weight += this.weights[i];
    }
    return total / weight;
  }

  /** Adds a case that counts for a `share` of an independent one, after the record has faded to the fraction `kept`. */
  learn(forecasts: number[], blended: number, outcome: number, share: number, kept: number): void {
    const { losses, blendLosses, prior } = this;
    const blendLoss = share * this.lossOf(outcome - blended);
    for (let i = 0; i < forecasts.length; i++) {
      if (Number.isNaN(forecasts[i])) continue;
      losses[i] = kept * losses[i] + share * this.lossOf(outcome - forecasts[i]);
      blendLosses[i] = kept * blendLosses[i] + blendLoss;
      this.weights[i] = ((blendLosses[i] + prior) / (losses[i] + prior)) ** SHARPNESS;
    }
  }

  private lossOf(shortfall: number): number {
    return shortfall > 0 ? this.level * shortfall : (this.level - 1) * shortfall;
  }
}
