/** Jagerman et al., section 3.2, for any number of servers, whole or not. */
import { normalBelow, normalDensity, poissonMass } from '../../numeric/special.ts';
import { fortet } from './quadrature.ts';

export function logErlangB(servers: number, load: number): number {
  if (servers === 0) return 0;
  return load === 0 ? -Infinity : Math.min(0, -fortet(servers, load, 0).log);
}

export const erlangB = (servers: number, load: number) => Math.exp(logErlangB(servers, load));

/** Each figure is written as a mean over Fortet's integrand, which does not cancel in heavy traffic. */
export function lossGroup(servers: number, load: number) {
  const blocking = erlangB(servers, load);
  const [kept, passed, growth] =
    load === 0
      ? [0, 1, 0]
      : fortet(servers, load, 0, [
          (y) => load / (load + y),
          (y) => y / (load + y),
          (y) => Math.log1p(y / load),
        ]).means;
  const carriedLoad = servers * kept;
  const lastServerLoad = servers > 0 ? load && (load * blocking * passed) / kept : NaN;
  const busyVariance = servers && (1 - lastServerLoad) * carriedLoad;
  const rho = load / servers;
  return {
    blocking,
    carriedLoad,
    overflowLoad: load * blocking,
    occupancy: servers > 0 ? kept : NaN,
    lastServerLoad,
    busyVariance,
    blockingPerErlang: (blocking * servers * passed) / load,
    blockingPerServer: -blocking * growth,
    carriedPerErlang: busyVariance / load,
    lastPerOffered: (servers * blocking * (servers * (rho - kept ** 2) * passed - kept ** 2)) / kept ** 2,
    lastPerCarried:
      ((lastServerLoad / kept) * (servers * passed ** 2 - kept + lastServerLoad)) /
      ((1 - lastServerLoad) * passed),
  };
}

/** Each is NaN where it gives no probability. */
export function lossApproximations(servers: number, load: number) {
  const chance = (value: number) => (value >= 0 && value <= 1 ? value : NaN);
  const [root, ratio] = [Math.sqrt(servers), load / servers];
  const c = (load - servers) / root;
  const a0 = normalBelow(-c) / normalDensity(c);
  const a1 = (2 + c ** 2 - c ** 3 * a0) / 3;
  const a2 = -(c ** 5) / 18 - (7 * c ** 3) / 36 + c / 12 + (c ** 6 / 18 + c ** 4 / 4 + 1 / 12) * a0;
  const over = ratio > 1 ? ratio - 1 : NaN;
  const part = servers % 1;
  const [at, next, after] = [0, 1, 2].map((more) =>
    part ? logErlangB(Math.floor(servers) + more, load) : NaN,
  );
  return {
    light: poissonMass(servers, load),
    medium: chance(1 / (a0 * root + a1 + a2 / root)),
    heavy: chance(
      1 / (ratio / over - ratio / over ** 3 / servers + (2 * ratio ** 2 + ratio) / over ** 5 / servers ** 2),
    ),
    interpolated: Math.exp(
      (1 - part) * at + part * next + ((part * (1 - part)) / 2) * (2 * next - at - after),
    ),
  };
}
