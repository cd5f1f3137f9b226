/** What all families of single arrivals do alike: from a stream of gaps they give either gaps or counts. */
import type { Quantity } from '../../../base/quantity.ts';
import {
  arrivalFlows,
  arrivalRate,
  generatorOf,
  type MarkovArrivals,
} from '../../../numeric/markov-arrivals.ts';
import { stationaryDistribution, sum, weightedSum } from '../../../numeric/matrix.ts';
import { cumulative, exponential, locate, type Random } from '../../../numeric/random.ts';
import { eventLimitProblems, singleArrivals } from '../../define-family.ts';
import type { Family, Fill } from '../../family.ts';
import { countsFromGaps, fillWith } from '../../streams.ts';
import { UNIT_SIZES } from '../mmpp/sizes.ts';
import { arrivalStructure } from '../mmpp/structure.ts';
import { mapGapTheory, mapSlotTheory } from './map-theory.ts';

/** Successive gaps. A stream starts at an arrival; or, `atRandomTime`, at a random moment, with the time to the first. */
type GapStream<P> = (params: P, random: Random, atRandomTime: boolean) => () => number;

type ArrivalBehaviour<P> = Required<
  Pick<Family<P>, 'arrivals' | 'unsuited' | 'problems' | 'generator' | 'effort' | 'mean'>
>;

/**
 * The members of a family that follow from its `rate` of arrivals in a unit of time and its `gaps`. `events` is the
 * number of random events that simulating one arrival takes, on average.
 */
export function arrivalBehaviour<P>(
  rate: (params: P) => number,
  gaps: GapStream<P>,
  events: (params: P) => number = () => 1,
): ArrivalBehaviour<P> {
  const arrivals = (params: P, { of, slot }: Quantity) => (of === 'gaps' ? 1 : rate(params) * (slot ?? 1));
  return {
    arrivals: true,
    unsuited: singleArrivals,
    problems: (params, quantity) =>
      eventLimitProblems(arrivals(params, quantity) * events(params), 'arrivals and changes of state'),
    generator(params, { of, slot }, random): Fill {
      const gap = gaps(params, random, of !== 'gaps');
      return fillWith(of === 'gaps' ? gap : countsFromGaps(gap, slot ?? 1));
    },
    effort: (params, quantity) => 1 + 3 * arrivals(params, quantity) * events(params),
    mean: (params, quantity) => (quantity.of === 'gaps' ? 1 / rate(params) : arrivals(params, quantity)),
  };
}

/** Simulates a Markovian arrival process: an exponential stay, then a move, until a move brings an arrival. */
function markovGaps(process: MarkovArrivals, random: Random, atRandomTime: boolean): () => number {
  const { d0, d1 } = process;
  const m = d0.length;

  const routes = d0.map((row, i) => cumulative([...d1[i], ...row.with(i, 0)]));
  const start = atRandomTime ? stationaryDistribution(generatorOf(process)) : arrivalFlows(process);
  let state = locate(cumulative(start), random());
  return () => {
    for (let gap = 0; ;) {
      gap -= exponential(random) / d0[state][state];
      const route = locate(routes[state], random());
      state = route % m;
      if (route < m) return gap;
    }
  };
}

/** D0 with its diagonal, from the rates of changing state with and without an arrival. */
export function processOf(switching: number[][], d1: number[][]): MarkovArrivals {
  return { d0: switching.map((row, i) => row.with(i, -sum(row.with(i, 0)) - sum(d1[i]))), d1 };
}

/** `arrivalBehaviour` for a Markovian arrival process, which also has theory and a structure for queueing formulas. */
export function markovianBehaviour<P>(
  markovian: (params: P) => MarkovArrivals,
): ArrivalBehaviour<P> & Required<Pick<Family<P>, 'theory' | 'structure' | 'markovian'>> {
  const events = (params: P) => {
    const process = markovian(params);
    const shares = stationaryDistribution(generatorOf(process));
    return -weightedSum(shares, process.d0, (row, i) => row[i]) / arrivalRate(process);
  };
  return {
    ...arrivalBehaviour<P>(
      (params) => arrivalRate(markovian(params)),
      (params, random, atRandomTime) => markovGaps(markovian(params), random, atRandomTime),
      events,
    ),
    markovian,
    theory: (params, { of, slot }) =>
      of === 'gaps' ? mapGapTheory(markovian(params)) : mapSlotTheory(markovian(params), slot ?? 1),
    structure: (params, { slot }) => arrivalStructure(markovian(params), slot ?? 1, UNIT_SIZES),
  };
}
