/** A finite number of sources (Jagerman et al., section 3.4). `ratio` is the mean holding time over the mean idle time. */
import { sum } from '../../numeric/matrix.ts';
import { poissonMass } from '../../numeric/special.ts';

/**
 * The chance of each number j of busy sources, up to `most`, from the balance of calls that start and end:
 *
 *   p(j) / p(j - 1) = (sources - j + 1) · ratio / min(j, servers)
 */
function busySources(sources: number, servers: number, ratio: number, most = sources): Float64Array {
  const logs = new Float64Array(Math.min(most, sources) + 1);
  let top = 0;
  for (let j = 1; j < logs.length; j++) {
    logs[j] = logs[j - 1] + Math.log(((sources - j + 1) * ratio) / Math.min(j, servers));
    top = Math.max(top, logs[j]);
  }
  const weights = logs.map((log) => Math.exp(log - top));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

const meanOf = (chances: Float64Array, of: (j: number) => number) =>
  chances.reduce((total, chance, j) => total + chance * of(j), 0);

/** For one server and many sources, from the three regimes of Erlang B. */
function asymptoticEmpty(sources: number, ratio: number): number {
  const load = sources * ratio;
  if (Math.abs(load - 1) < 1e-9) return Math.sqrt(2 / (Math.PI * sources)) - 4 / (3 * Math.PI * sources);
  const chance =
    load > 1 ? poissonMass(sources, 1 / ratio) : 1 - load + (load * load) / (sources * (1 - load));
  return chance <= 1 ? chance : NaN;
}

/**
 * Sources that wait for a server, in times of one mean holding time. An arrival sees the other sources as an
 * outsider would. If it finds k calls waiting, its own wait is Erlang with k + 1 phases of rate `servers`.
 *
 * @example engsetDelay(40, 10, 0.2, 0).waitProbability // 0.118
 */
export function engsetDelay(sources: number, servers: number, ratio: number, within: number) {
  const inTime = busySources(sources, servers, ratio);
  // Entry k: the arrival must see k + 1 services end.
  const ahead = busySources(sources - 1, servers, ratio).subarray(servers);
  const meanWait = meanOf(ahead, (k) => k + 1) / servers;
  let [logMass, fewer] = [-servers * within, 0];
  const waitsLonger = meanOf(ahead, (k) => {
    fewer += Math.exp(logMass);
    logMass += Math.log((servers * within) / (k + 1));
    return Math.min(1, fewer);
  });
  const carriedLoad = meanOf(inTime, (j) => Math.min(j, servers));
  return {
    waitProbability: Math.min(1, sum(ahead)),
    waitsLonger,
    serviceLevel: Math.max(0, 1 - waitsLonger),
    meanWait,
    waitDeviation: Math.sqrt(meanOf(ahead, (k) => (k + 1) * (k + 2)) / servers ** 2 - meanWait ** 2),
    meanInSystem: meanOf(inTime, (j) => j),
    carriedLoad,
    occupancy: carriedLoad / servers,
    emptyProbability: inTime[0],
    asymptoticEmpty: servers === 1 ? asymptoticEmpty(sources, ratio) : NaN,
  };
}

/**
 * Sources that go back to being idle when they are blocked. Time congestion is the share of time with every server
 * busy. Blocking is the same for one source fewer, since a source that calls is not itself in service.
 *
 * @example engsetLoss(4, 2, 0.5).blocking // 0.231
 */
export function engsetLoss(sources: number, servers: number, ratio: number) {
  const inTime = busySources(sources, servers, ratio, servers);
  const carriedLoad = meanOf(inTime, (j) => j);
  return {
    blocking: busySources(sources - 1, servers, ratio, servers)[servers] ?? 0,
    timeCongestion: inTime[servers] ?? 0,
    offeredLoad: ratio * meanOf(inTime, (j) => sources - j),
    carriedLoad,
    occupancy: carriedLoad / servers,
  };
}
