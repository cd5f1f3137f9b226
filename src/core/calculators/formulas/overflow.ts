/** The calls that a group of servers passes on (Jagerman et al., sections 3.5 and 3.6). Loads are in erlangs. */
import { formatNumber } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { solveBetween } from '../../numeric/root.ts';
import { erlangB, logErlangB } from './erlang-b.ts';
import { fortet } from './quadrature.ts';

export interface Stream {
  load: number;
  peakedness: number;
}

/** Poisson traffic at a group of servers, which stands for its overflow. */
export interface Group {
  servers: number;
  load: number;
}

/** One more than the mean number of idle servers: x + 1 - a + a B. */
const slack = ({ servers, load }: Group) => fortet(servers, load, 0, [(y) => y]).means[0];

/**
 * Kosten's moments of what overflows x servers that are offered a erlangs of Poisson calls:
 *
 *   load m = a B(x, a),   peakedness z = 1 - m + a / (x + 1 - a + m)
 *
 * @example overflowOf({ servers: 10, load: 10 }).peakedness // 2.03
 */
export function overflowOf(group: Group): Stream {
  const load = group.load * erlangB(group.servers, group.load);
  return {
    load,
    peakedness: group.servers && group.load ? Math.max(1, 1 - load + group.load / slack(group)) : 1,
  };
}

/** Independent streams together. Their loads add, and so do their variances, load · peakedness. */
export function superpose(streams: Stream[]): Stream {
  const load = streams.reduce((total, each) => total + each.load, 0);
  return { load, peakedness: streams.reduce((total, each) => total + each.load * each.peakedness, 0) / load };
}

/**
 * The equivalent random method: the group whose overflow has the load m and the peakedness z ≥ 1. Kosten's equations
 * give its load for any number of servers x,
 *
 *   a = (x + m + 1)(m + z - 1) / (m + z)
 *
 * which leaves one root to find, a B(x, a) = m.
 *
 * @example equivalentGroup({ load: 5, peakedness: 2 }).servers // 11.9
 */
export function equivalentGroup({ load, peakedness }: Stream): Group {
  if (peakedness < 1)
    throw new InputError(
      `An overflow has a peakedness of at least 1, and this traffic has ${formatNumber(peakedness)}. Hayward's approximation takes smoother traffic.`,
    );
  if (peakedness < 1 + 1e-9) return { servers: 0, load };
  const offered = (servers: number) => ((servers + load + 1) * (load + peakedness - 1)) / (load + peakedness);
  // Both have the sign of the overflow less the load; each keeps its digits where the other cancels.
  const excess = (servers: number) =>
    load > 3 * peakedness
      ? slack({ servers, load: offered(servers) }) - (servers + load + 1) / (load + peakedness)
      : Math.log(offered(servers) / load) + logErlangB(servers, offered(servers));
  // Rapp's estimate, which is low for small loads.
  let most = (load + 3 * peakedness) * peakedness;
  while (excess(most) > 0 && most < 1e16) most *= 4;
  const servers = Math.expm1(solveBetween((u) => excess(Math.expm1(u)), 0, Math.log1p(most)));
  if (Number.isNaN(servers))
    throw new InputError(
      `No group of servers overflows ${formatNumber(load)} erlangs with a peakedness of ${formatNumber(peakedness, 12)}, to the precision of the arithmetic.`,
    );
  return { servers, load: offered(servers) };
}

/**
 * How c = `servers` more cope with a group's overflow. They block B(x + c, a) / B(x, a) of its calls. Time
 * congestion, the share of time for which all c are busy, is less, since overflow comes in bursts; it needs c ≥ 1.
 *
 * @example congestion({ servers: 10, load: 10 }, 6).blocking // 0.104
 */
export function congestion({ servers: x, load: a }: Group, servers: number) {
  const logAll = logErlangB(x + servers, a);
  const c = servers >= 1 ? servers : NaN;
  const timeCongestion = c ? (Math.exp(logAll) * fortet(x, a, c - 1, [(y) => y]).means[0]) / c : NaN;
  const bound = (linear: number, constant: number) => {
    const root = Math.sqrt(linear ** 2 + 4 * constant);
    return Math.exp(logAll) * (linear > 0 ? (linear + root) / 2 : (2 * constant) / (root - linear));
  };
  return {
    blocking: Math.exp(logAll - logErlangB(x, a)),
    timeCongestion,
    timeCongestionLow: bound(1 + (x - a + 1) / c, (c * (a - 1) - x) / c ** 2),
    timeCongestionHigh: bound(1 + (x - a) / c, a / c),
  };
}

/**
 * Hayward's approximation: a erlangs of peakedness z behave like Poisson calls that each take z servers, so
 *
 *   blocking ≈ B(servers / z, a / z)
 *
 * It holds for smooth traffic, z < 1, too.
 *
 * @example hayward({ load: 10, peakedness: 2 }, 20).blocking // 0.0184
 */
export function hayward({ load, peakedness }: Stream, servers: number) {
  const scaled = { servers: servers / peakedness, load: load / peakedness };
  const blocking = erlangB(scaled.servers, scaled.load);
  const overflowPeakedness = peakedness * overflowOf(scaled).peakedness;
  return { blocking, overflowLoad: load * blocking, overflowPeakedness };
}

/**
 * The interrupted Poisson process, which sends at `rate` while it is on, that keeps an endless group as busy as this
 * overflow does, in three moments. With d₀, d₁ and d₂ the ratios of successive factorial moments of the busy
 * servers, `first` is d₁ - d₀ and `second` is d₂ - d₁. Rates are per mean holding time, and NaN for Poisson traffic.
 */
export function threeMomentMatch(group: Group): { rate: number; toOff: number; toOn: number } {
  const { load: d0, peakedness } = overflowOf(group);
  const first = peakedness - 1;
  const second = (2 * group.load) / (slack(group) + peakedness) - d0 - first;
  const rate = d0 + ((first + second) * first) / (first - second);
  const toOn = (d0 * (rate - d0 - first)) / (rate * first);
  const toOff = (toOn * (rate - d0)) / d0;
  return first > 1e-7 && toOn > 0 && toOff > 0 ? { rate, toOff, toOn } : { rate: NaN, toOff: NaN, toOn: NaN };
}
