/** How near a model's autocorrelation is to the trace's, for the challenge of the first example. */
import { autocorrelationNoise } from '../../core/measure/autocorrelation.ts';
import { clamp } from '../../core/numeric/bounds.ts';

/** The words for a warmth below 1, in equal shares. */
const WARMTHS = ['Cold', 'Cool', 'Warm', 'Hot'];

/**
 * `gap` is the root mean square difference over the lags that both curves have. They meet when it is no larger than
 * `noise`, the gap that chance leaves between the trace and the very process that made it.
 *
 * `warmth` is 0 at the gap of a model with no correlation, and 1 where the curves meet. It follows the logarithm of
 * the gap, so that the last small gains show as much as the first large ones.
 */
export function closeness(trace: number[], count: number, model: number[]) {
  const lags = Math.min(trace.length, model.length) - 1;
  const gapTo = (at: (lag: number) => number) =>
    Math.hypot(...Array.from({ length: lags }, (_, i) => trace[i + 1] - at(i + 1))) / Math.sqrt(lags);
  const [gap, coldest] = [gapTo((lag) => model[lag]), gapTo(() => 0)];
  const noise = autocorrelationNoise(trace, count, lags);
  if (gap <= noise) return { gap, noise, met: true, warmth: 1, word: 'Met' };
  const warmth = gap < coldest ? Math.log(coldest / gap) / Math.log(coldest / noise) : 0;
  const word = WARMTHS[clamp(Math.floor(warmth * WARMTHS.length), 0, WARMTHS.length - 1)];
  return { gap, noise, met: false, warmth, word };
}
