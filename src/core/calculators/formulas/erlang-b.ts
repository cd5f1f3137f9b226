/** Jagerman et al., section 3.2, for any number of servers, whole or not. */
import { normalBelow, normalDensity, poissonMass } from '../../numeric/special.ts';
import { fortet } from './quadrature.ts';

/** ln B, which is still a number where B itself is too small for one. */
export function logErlangB(servers: number, load: number): number {
  if (servers === 0) return 0;
  return load === 0 ? -Infinity : Math.min(0, -fortet(servers, load, 0).log);
}

/**
 * Erlang B: the share of Poisson calls that find all x servers busy and are lost, at an offered load of a erlangs
 * (the arrival rate times the mean holding time). For any x ≥ 0 and a ≥ 0, by equation 57:
 *
 *   1 / B(x, a) = ∫ exp(-y) (1 + y / a)^x dy, over y > 0
 *
 * @example erlangB(14, 10) // 0.0568
 */
export const erlangB = (servers: number, load: number) => Math.exp(logErlangB(servers, load));

/**
 * What a group of x servers does with a erlangs, and how that changes with each (equations 49 to 54 and 60, with the
 * misprints of 52 and 60 corrected). The carried load is a (1 - B). If calls try the servers in order, the last
 * carries a (B(x - 1, a) - B(x, a)).
 *
 * Each figure is written through means over Fortet's integrand, which do not cancel in heavy traffic: that of a / (a
 * + y) is the share of the time that a server is busy, and that of ln(1 + y / a) is -∂ ln B / ∂x.
 *
 * @example lossGroup(14, 10).carriedLoad // 9.43
 */
export function lossGroup(servers: number, load: number) {
  const blocking = erlangB(servers, load);
  const [busy, idle, logSlope] =
    load === 0
      ? [0, 1, 0]
      : fortet(servers, load, 0, [
          (y) => load / (load + y),
          (y) => y / (load + y),
          (y) => Math.log1p(y / load),
        ]).means;
  const carriedLoad = servers * busy;
  const lastServerLoad = servers > 0 ? load && (load * blocking * idle) / busy : NaN;
  const busyVariance = servers && (1 - lastServerLoad) * carriedLoad;
  const rho = load / servers;
  return {
    blocking,
    carriedLoad,
    overflowLoad: load * blocking,
    occupancy: servers > 0 ? busy : NaN,
    lastServerLoad,
    busyVariance,
    blockingPerErlang: (blocking * servers * idle) / load,
    blockingPerServer: -blocking * logSlope,
    carriedPerErlang: busyVariance / load,
    lastPerOffered: (servers * blocking * (servers * (rho - busy ** 2) * idle - busy ** 2)) / busy ** 2,
    lastPerCarried:
      ((lastServerLoad / busy) * (servers * idle ** 2 - busy + lastServerLoad)) /
      ((1 - lastServerLoad) * idle),
  };
}

/**
 * For a load near the servers, a = x + c √x, as x grows (equation 68, which is misprinted: it expands 1 / B, and the
 * bracket of a₂ starts with c⁶). With Φ and φ the normal distribution and density, and a₀ = Φ(-c) / φ(c),
 *
 *   1 / B ≈ a₀ √x + a₁ + a₂ / √x
 */
function mediumTraffic(servers: number, load: number): number {
  const root = Math.sqrt(servers);
  const c = (load - servers) / root;
  const a0 = normalBelow(-c) / normalDensity(c);
  const a1 = (2 + c ** 2 - c ** 3 * a0) / 3;
  const a2 = -(c ** 5) / 18 - (7 * c ** 3) / 36 + c / 12 + (c ** 6 / 18 + c ** 4 / 4 + 1 / 12) * a0;
  return 1 / (a0 * root + a1 + a2 / root);
}

/**
 * For a load of c > 1 erlangs on each server, as x grows (equation 70):
 *
 *   1 / B ≈ c / (c - 1) - c / ((c - 1)³ x) + (2 c² + c) / ((c - 1)⁵ x²)
 */
function heavyTraffic(servers: number, load: number): number {
  const c = load / servers;
  const over = c > 1 ? c - 1 : NaN;
  return 1 / (c / over - c / over ** 3 / servers + (2 * c ** 2 + c) / over ** 5 / servers ** 2);
}

/** For a fraction of a server: a parabola through ln B at the whole number below it and the next two (equation 67). */
function betweenWholeServers(servers: number, load: number): number {
  const part = servers % 1;
  if (part === 0) return NaN;
  const [at, next, after] = [0, 1, 2].map((more) => logErlangB(Math.floor(servers) + more, load));
  return Math.exp((1 - part) * at + part * next + ((part * (1 - part)) / 2) * (2 * next - at - after));
}

/**
 * Quick approximations of B, each NaN where it gives no probability. In light traffic hardly a call is lost, so the
 * busy servers are nearly Poisson and B ≈ exp(-a) a^x / x! (equation 63).
 *
 * @example lossApproximations(14, 10).medium // 0.0575
 */
export function lossApproximations(servers: number, load: number) {
  const chance = (value: number) => (value >= 0 && value <= 1 ? value : NaN);
  return {
    light: poissonMass(servers, load),
    medium: chance(mediumTraffic(servers, load)),
    heavy: chance(heavyTraffic(servers, load)),
    interpolated: betweenWholeServers(servers, load),
  };
}
