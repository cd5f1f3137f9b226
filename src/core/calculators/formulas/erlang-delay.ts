/** Erlang C (Jagerman et al., section 3.3) and Erlang A. Times are in mean holding times. */
import { formatNumber } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { solveBetween } from '../../numeric/root.ts';
import { gammaln } from '../../numeric/special.ts';
import { logErlangB } from './erlang-b.ts';
import { integrate } from './quadrature.ts';

export function requireStable(servers: number, load: number): void {
  if (load < servers) return;
  throw new InputError(
    `The queue is unstable: a load of ${formatNumber(load, 6)} erlangs needs more servers than that, and there are ${formatNumber(servers, 6)}. Waits grow without end.`,
  );
}

/**
 * Erlang C: Poisson calls of a erlangs that wait as long as it takes for one of n > a exponential servers. With B
 * the Erlang B blocking, the chance of waiting (equation 71) and the wait W are
 *
 *   C = n B / (n - a + a B),   P(W > t) = C exp(-(n - a) t)
 *
 * The service level is P(W ≤ `within`).
 *
 * @example erlangC(14, 10, 20 / 180).serviceLevel // 0.888
 */
export function erlangC(servers: number, load: number, within: number) {
  requireStable(servers, load);
  const [logB, spare] = [logErlangB(servers, load), servers - load];
  const logC = logB + Math.log(servers / (spare + load * Math.exp(logB)));
  const waitProbability = Math.exp(logC);
  const meanQueue = (waitProbability * load) / spare;
  return {
    waitProbability,
    waitsLonger: Math.exp(logC - spare * within),
    serviceLevel: -Math.expm1(logC - spare * within),
    meanWait: waitProbability / spare,
    meanWaitIfDelayed: 1 / spare,
    waitDeviation: Math.sqrt(waitProbability * (2 - waitProbability)) / spare,
    meanQueue,
    meanInSystem: load + meanQueue,
    occupancy: load / servers,
    emptyProbability:
      load && servers
        ? Math.exp(gammaln(servers + 1) - servers * Math.log(load) + logC) * (spare / servers)
        : 1,
  };
}

/**
 * The wait of a caller who never gives up has a density in proportion to exp(y (1 - exp(-s)) - x s), in units of the
 * mean patience. This is its integral beyond `from`, and the mean there of the chance to have left since.
 */
function offeredWait(x: number, y: number, from: number) {
  const later = y * Math.exp(-from);
  const peak = Math.exp(solveBetween((w) => Math.exp(-w) + later * Math.exp(-Math.exp(w)) - x, -80, 80));
  const width = 1 / Math.sqrt(1 + peak * peak * later * Math.exp(-peak));
  const { log, means } = integrate(
    (s) => Math.log(s) - later * Math.expm1(-s) - x * s,
    peak,
    Math.min(width / 5, 0.3 / Math.log(Math.E + later)),
    [(s) => -Math.expm1(-s)],
  );
  return { log: log - y * Math.expm1(-from) - x * from, leaves: means[0] };
}

/**
 * Erlang A: as Erlang C, but callers give up after an exponential time with mean `patience`, so any load is stable.
 * The states with a free server are those of Erlang B, and the rest add up to the integral J of `offeredWait`, so
 *
 *   P(wait) / P(no wait) = x J B / (1 - B)
 *
 * where x and y are the calls that the servers could end, and the calls that arrive, in one mean patience.
 *
 * @example erlangA(10, 10, 1, 0).abandonment // 0.125
 */
export function erlangA(servers: number, load: number, patience: number, within: number) {
  const [x, y] = [servers * patience, load * patience];
  if (Math.max(x, y) > 1e10)
    throw new InputError('The patience is so long that over ten billion calls pass within it. Use Erlang C.');
  const logB = logErlangB(servers, load);
  const all = offeredWait(x, y, 0);
  const logOdds = logB - Math.log(-Math.expm1(logB)) + Math.log(x) + all.log;
  const waitProbability = 1 / (1 + Math.exp(-logOdds));
  const abandonment = waitProbability * all.leaves;
  const time = within / patience;
  const beyond = (extra: number, from: number) =>
    Number.isNaN(from) ? NaN : Math.exp(offeredWait(x + extra, y, from).log - all.log);
  return {
    waitProbability,
    abandonment,
    waitsLonger: waitProbability * Math.exp(-time) * beyond(0, time),
    serviceLevel: 1 / (1 + Math.exp(logOdds)) + waitProbability * Math.max(0, beyond(1, 0) - beyond(1, time)),
    meanWait: abandonment * patience,
    meanQueue: abandonment * y,
    occupancy: Math.min(1, (load * (1 - abandonment)) / servers),
  };
}
