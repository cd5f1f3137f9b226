import { measureSections } from '../src/core/measure/burstiness/sections.ts';
import { HURST_METHODS } from '../src/core/measure/burstiness/settings.ts';
import { measured, traceForms } from '../src/core/measure/burstiness/traffic-forms.ts';
import { HURST_NAMES, hurstEstimates } from '../src/core/measure/hurst/estimators.ts';
import { exponential, randomStream } from '../src/core/numeric/random.ts';
import { runningSum, takeSample } from '../src/core/trace/sample.ts';
import { fgn } from '../test/fgn.ts';
import { median, seconds } from './timing.ts';

/** Counts with their arrivals, so that the measures in continuous time run too. */
function burstyArrivals(count) {
  const random = randomStream(1, 'bench');
  let busy = false;
  const gaps = Float64Array.from({ length: count }, () => {
    if (random() < 0.02) busy = !busy;
    return exponential(random) / (busy ? 8 : 1);
  });
  return takeSample(
    { kind: 'arrivals', times: runningSum(gaps), gaps: null, sizes: null, columns: [] },
    { slot: 0.5 },
  );
}

export async function* burstiness() {
  const samples = [100_000, 1_000_000].map(burstyArrivals);
  const runs = [[], []];
  for (let run = 0; run < 6; run++) {
    for (const [i, { values, quantity, times }] of samples.entries()) {
      runs[i].push(
        await seconds(() => measureSections(traceForms(measured(values, quantity), times), { lags: 50 })),
      );
    }
  }
  const [small, large] = runs.map((each) => median(each.slice(1)));
  yield {
    work: "the Burstiness view's measures, a million arrivals",
    ours: `${large.toFixed(2)} s`,
    baseline: `a tenth of the data, ${small.toFixed(2)} s`,
    ratio: large / small,
    target: 'at most 15',
    holds: large / small <= 15,
  };
}

/** Prints each estimator's bias, spread and coverage on exact fractional Gaussian noise. */
export function printHurstTable() {
  const [paths, length] = [400, 8192];
  console.log(
    `| H | ${HURST_METHODS.map((method) => HURST_NAMES[method]).join(' | ')} |\n${'| --- '.repeat(6)}|`,
  );
  for (const h of [0.5, 0.6, 0.7, 0.8, 0.9]) {
    const found = Array.from({ length: paths }, (_, seed) =>
      hurstEstimates(measured(fgn(h, length, seed), { of: 'values', unit: '', slot: null })),
    );
    const cells = HURST_METHODS.map((method) => {
      const { mean, variance } = measured(Float64Array.from(found, (each) => each[method].h - h));
      const covered = found.filter(({ [method]: { low, high } }) => low <= h && h <= high).length / paths;
      return `${mean < 0 ? '−' : '+'}${Math.abs(mean).toFixed(3)} ± ${Math.sqrt(variance).toFixed(3)} (${Math.round(100 * covered)}%)`;
    });
    console.log(`| ${h} | ${cells.join(' | ')} |`);
  }
}
