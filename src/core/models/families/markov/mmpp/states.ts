import { significant } from '../../../../numeric/grid.ts';
import { sum, twoStateMoves, unreachablePair } from '../../../../numeric/matrix.ts';
import { withoutState } from '../../../engines/chains/modulated.ts';
import { longRun, type Mmpp } from '../../../engines/mmpp/schema.ts';
import { withoutRowAndColumn } from '../../../tables.ts';

/** Adds a state that is busier than the others, entered from each of them and left for each of them. */
export function addState(params: Mmpp): Mmpp {
  const { switchRate } = longRun(params);
  const [enter, leave] = [switchRate / 5, (2 * switchRate) / params.rates.length].map((rate) =>
    significant(rate, 2),
  );
  return {
    ...params,
    rates: [...params.rates, significant(1.5 * Math.max(...params.rates), 3)],
    switching: [...params.switching.map((row) => [...row, enter]), [...params.rates.map(() => leave), 0]],
  };
}

/** Removes a state. If that would cut the chain in two, routes that led through it become direct. */
export function removeState(params: Mmpp, state: number): Mmpp {
  const plain = withoutRowAndColumn(params.switching, state);
  const bridged = withoutState(params.switching, state).map((row) => row.map((rate) => significant(rate, 6)));
  return {
    ...params,
    rates: params.rates.toSpliced(state, 1),
    switching: unreachablePair(plain) ? bridged : plain,
  };
}

/** Leaves a state at another rate in all, for each of the others as often as before. */
export function withLeavingRate(params: Mmpp, state: number, rate: number): Mmpp {
  const row = params.switching[state];
  const scaled = row.map((each) => each && significant((each * rate) / sum(row), 7));
  return { ...params, switching: params.switching.with(state, scaled) };
}

/** The interrupted Poisson process with the same mean rate, which is on while this model is in its busiest state. */
export function toIpp(params: Mmpp): Mmpp {
  const { shares, rate } = longRun(params);
  const busiest = params.rates.indexOf(Math.max(...params.rates));
  const off = sum(params.switching[busiest]);
  const on = (off * shares[busiest]) / sum(shares.toSpliced(busiest, 1));
  return {
    ...params,
    rates: [significant(rate / shares[busiest], 6), 0],
    switching: twoStateMoves(significant(off, 6), significant(on, 6)),
  };
}
