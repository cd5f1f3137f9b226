/** M/Pareto's burst rate, searched against the trace's overflow curve. Neame et al. left this to trial and error. */
import { formatNumber, formatPercent } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import type { Measured } from '../measure/measures.ts';
import { fitted } from '../models/define-family.ts';
import { paretoFor, paretoMean } from '../models/engines/flows/pareto.ts';
import { LEAST_BURST_RATE, mostBurstRate, type MPareto } from '../models/families/self-similar/m-pareto.ts';
import { requireNonNegative } from '../models/fit-data.ts';
import { describeModel, simulate } from '../models/model.ts';
import { logGrid, significant } from '../numeric/grid.ts';
import { sum } from '../numeric/matrix.ts';
import { WorkQueue } from '../queue/lindley.ts';
import { LogHistogram } from '../queue/log-histogram.ts';

/** The loads at which the search is repeated, to show how its answer moves. */
const LOADS = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
/** Paths for each burst rate, and their most slots. Together they bound the time of a search. */
const PATHS = 8;
const LONGEST = 30_000;
/** A miss of about a factor of 2, in the natural logarithm, is worth a warning. */
const MOST_MISS = 0.7;
/** The trace's curve is matched where the backlog is exceeded for these shares of its busy slots. */
const SHARES = [0.8, 0.6, 0.4, 0.25, 0.15, 0.08, 0.04, 0.02, 0.01];

function backlogsOf(path: Float64Array, capacity: number): LogHistogram {
  const [histogram, backlogs] = [new LogHistogram(capacity), new Float64Array(path.length)];
  new WorkQueue(capacity, Infinity).serve(path, backlogs);
  for (let t = 0; t < path.length; t++) histogram.add(backlogs[t], 1);
  return histogram;
}

/** Weights of 1, 2 and 1, so that one lucky point of the grid does not win. */
const smoothed = (values: number[]) =>
  values.map((value, i) => ((values[i - 1] ?? value) + 2 * value + (values[i + 1] ?? value)) / 4);

/** Where a parabola through the least error and its neighbours is lowest, on a logarithmic grid. */
function lowest(grid: number[], errors: number[]): number {
  const i = errors.indexOf(Math.min(...errors));
  if (i === 0 || i === grid.length - 1) return grid[i];
  const shift = (errors[i - 1] - errors[i + 1]) / (2 * (errors[i - 1] - 2 * errors[i] + errors[i + 1]));
  return significant(grid[i] * (grid[i + 1] / grid[i]) ** (shift || 0), 3);
}

/**
 * Finds the burst rate λ with the least root mean square of ln(model's overflow / trace's overflow) at this load.
 * Every λ keeps the mean, the variance and the Hurst parameter: a low one gives a few large bursts, and a high one
 * nearly Gaussian traffic. The same search at other loads shows how the answer moves with the capacity.
 */
export function searchAggregation(
  target: Measured,
  params: MPareto,
  load: number,
  seed: number,
  progress: Progress = () => {},
) {
  requireNonNegative(target);
  const { values, mean, count, quantity } = target;
  const queues = [...new Set([...LOADS, load])]
    .sort((a, b) => b - a)
    .flatMap((each) => {
      const backlogs = backlogsOf(values, mean / each);
      const busy = backlogs.above(0);
      // A share that fewer than five slots reach says little.
      const shares = SHARES.filter((share) => share * busy * count >= 5);
      const thresholds = shares.map((share) => backlogs.quantile(1 - share * busy));
      const trace = thresholds.map((x) => backlogs.above(x));
      return thresholds.length < 2 ? [] : [{ load: each, capacity: mean / each, thresholds, trace }];
    });
  const chosen = queues.findIndex((queue) => queue.load === load);
  if (chosen < 0)
    throw new InputError(
      `At a load of ${formatPercent(load, 3)} the trace hardly queues, so there is no curve to match. Choose a higher load.`,
    );

  const length = Math.min(count, LONGEST);
  const model = (burstRate: number) => ({ family: 'm-pareto', quantity, params: { ...params, burstRate } });
  const pathsAt = (burstRate: number) =>
    Array.from({ length: PATHS }, (_, i) => simulate(model(burstRate), length, (seed % 2 ** 40) + 1000 + i));
  const curve = (paths: Float64Array[], { capacity, thresholds }: (typeof queues)[number]) => {
    // One endless burst can rule a mean, so this is the geometric mean: what a typical path does.
    const backlogs = paths.map((path) => backlogsOf(path, capacity));
    return thresholds.map((x) =>
      Math.exp(sum(backlogs.map((each) => Math.log(each.above(x) + 1 / length))) / PATHS),
    );
  };
  const error = (chances: number[], trace: number[]) =>
    sum(chances.map((chance, i) => Math.log(chance / trace[i]) ** 2)) / trace.length;
  // From one burst under way in a hundred slots, to hundreds at once.
  const perActive = 1 / paretoMean(paretoFor(params.hurst, params.shortest));
  const most = Math.min(30, 300 * perActive, 0.99 * mostBurstRate(params));
  const grid = logGrid(Math.max(LEAST_BURST_RATE, 0.01 * perActive), most, 3);
  const errors = grid.map((burstRate, i) => {
    progress((i / grid.length) ** 3);
    const paths = pathsAt(burstRate);
    return queues.map((queue) => error(curve(paths, queue), queue.trace));
  });
  const best = queues.map((_, q) => lowest(grid, smoothed(errors.map((row) => Math.sqrt(row[q])))));
  const [burstRate, { thresholds, trace, capacity }] = [best[chosen], queues[chosen]];
  const own = curve(pathsAt(burstRate), queues[chosen]);
  const miss = Math.sqrt(error(own, trace));
  const warnings: string[] = [];
  if (burstRate === grid[0] || burstRate === grid.at(-1))
    warnings.push(
      `λ lies at the end of the range that was searched, ${formatNumber(grid[0])} to ${formatNumber(grid[grid.length - 1])}.`,
    );
  if (miss > MOST_MISS)
    warnings.push(
      `Even the best λ misses the overflow curve by a factor of ${formatNumber(Math.exp(miss), 2)}.`,
    );
  warnings.push(...describeModel(model(burstRate)).notes);
  const label = `λ matched to the overflow curve at a load of ${formatPercent(load, 3)}`;
  return {
    fit: fitted(model(burstRate).params, label, { load, overflowError: miss }, warnings),
    overflow: { capacity, thresholds, trace, model: own },
    byCapacity: { x: queues.map((queue) => queue.capacity), y: best },
  };
}
