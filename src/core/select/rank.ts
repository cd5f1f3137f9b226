import { InputError } from '../input-error.ts';
import { DEFAULT_LAGS, type Measured } from '../measure/measures.ts';
import { summarise } from '../measure/summary.ts';
import { gridsOf, misfits, modelCurves } from '../models/curves.ts';
import { FAMILIES } from '../models/families.ts';
import type { Fit, FitOptions } from '../models/family.ts';
import { DEFAULT_SEED, fitFamily } from '../models/model.ts';
import type { Progress } from '../progress.ts';

export interface Ranking {
  /** Best first. */
  ranked: { family: string; fit: Fit; score: number }[];
  failed: { family: string; reason: string }[];
}

/**
 * Fits every family, and ranks them by the sum of their histogram and autocorrelation misfits and a tenth
 * of the peakedness misfit, which is on a logarithmic scale and so runs about ten times higher.
 */
export function rankFamilies(
  target: Measured,
  options: Partial<FitOptions>,
  progress: Progress = () => {},
): Ranking {
  const summary = summarise(target);
  const { lags = DEFAULT_LAGS, seed = DEFAULT_SEED } = options;
  const ranking: Ranking = { ranked: [], failed: [] };
  FAMILIES.forEach(({ id: family }, i) => {
    try {
      const [fit] = fitFamily(family, target, options, (fraction) =>
        progress((i + fraction) / FAMILIES.length),
      );
      const model = { family, quantity: target.quantity, params: fit.params };
      const curves = modelCurves({ model, seed, lags, pathLength: 0, grids: gridsOf(summary), draft: false });
      const { histogram, acf, peakedness } = misfits(summary, curves);
      ranking.ranked.push({ family, fit, score: (histogram ?? 1) + (acf ?? 1) + (peakedness ?? 0) / 10 });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      ranking.failed.push({ family, reason: error.message });
    }
  });
  ranking.ranked.sort((a, b) => a.score - b.score);
  return ranking;
}
