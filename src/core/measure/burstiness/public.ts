/** The burstiness measures as the command line and the library give them: plain data, with null and a note for what is missing. */
import type { Quantity } from '../../base/quantity.ts';
import { mapValues, pick } from '../../base/records.ts';
import { HURST_NAMES } from '../hurst/estimators.ts';
import { levelMoves } from '../stationarity/stationarity.ts';
import type { Burstiness, Points } from './public-types.ts';
import type { Sections } from './sections.ts';
import { isGiven, type OrReason, type Plot } from './traffic-forms.ts';
import type { Verdict } from './verdict.ts';

const points = ({ x, y }: Plot): Points => ({ x, y });

export function publicBurstiness(
  sections: Sections,
  verdict: Verdict,
  quantity: Quantity,
  notes: string[],
): Burstiness {
  const missing = new Map<string, string[]>();
  function given<T extends object, R>(name: string, result: OrReason<T>, take: (result: T) => R): R | null {
    if (isGiven(result)) return take(result);
    missing.set(result.reason, [...(missing.get(result.reason) ?? []), name]);
    return null;
  }
  const plot = (name: string, result: OrReason<Plot>) => given(name, result, points);
  const { distribution, correlation, peakedness, selfSimilarity, bursts, stationarity } = sections;
  const ownRuns = peakedness.simulated?.[quantity.of === 'gaps' ? 'arrivals' : 'slots'];
  const hurst = mapValues(selfSimilarity.estimates, (estimate, method) =>
    given(`Hurst estimate (${HURST_NAMES[method]})`, estimate, (found) =>
      pick(found, ['h', 'low', 'high', 'range']),
    ),
  );

  const result: Burstiness = {
    summary: [verdict.level, verdict.scales, verdict.stationarity],
    memory: verdict.memory,
    firstOrder: {
      scv: given('squared coefficient of variation', distribution.scv, ({ value }) => value),
      skewness: given('skewness', distribution.skewness, ({ value }) => value),
      quantiles: points(distribution.quantiles),
      tail: plot('tail', distribution.tail),
      peakToMean: plot('peak-to-mean ratio', distribution.peakToMean),
    },
    secondOrder: {
      pacf: given('partial autocorrelation', correlation.pacf, ({ y }) => [1, ...y]),
      spectrum: plot('spectrum', correlation.spectrum),
      varianceTime: plot('variance-time plot', correlation.varianceTime),
      idc: plot('IDC', correlation.idc),
      idi: plot('IDI', correlation.idi),
      rateCorrelation: plot('rate correlation', correlation.rateCorrelation),
    },
    holding: {
      slots: plot('peakedness in slots', peakedness.slots),
      modified: plot('modified peakedness', peakedness.modified),
      fromIdc: plot('peakedness from the IDC', peakedness.fromIdc),
      slope: given('peakedness slope', peakedness.slope, ({ value }) => value),
      arrivals: plot('peakedness in continuous time', peakedness.arrivals),
      changed: plot('change of holding distribution', peakedness.changed),
      simulated: ownRuns ? given('simulated peakedness', ownRuns, (runs) => runs) : null,
    },
    countSlot: correlation.idcSlot,
    hurst,
    bursts: given('bursts', bursts, ({ maig, minimum, found }) =>
      given('bursts', found, ({ couples, figures, trains, correlations }) => {
        const spreads = mapValues(figures, (figure) => ({ ...figure, density: points(figure.density) }));
        return { maig, minimum, couples, ...spreads, trains, correlations };
      }),
    ),
    stationarity: given('test of stationarity', stationarity, (found) =>
      pick(found, ['steady', 'trend', 'shifts', 'wanders', 'halves', 'cycles', 'window']),
    ),
  };
  for (const [reason, names] of missing) notes.push(`No ${names.join(', ')}: ${reason}.`);
  notes.push(...selfSimilarity.warnings);
  if (result.stationarity && levelMoves(result.stationarity))
    notes.push('The series is not stationary, so its Hurst estimates mislead.');
  return result;
}
