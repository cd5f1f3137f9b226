/** Packet trains (Jain and Routhier; Lu et al., section 3.5). */
import { randomBinomial } from 'd3-random';
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { between, wholeBetween } from '../../../base/ranges.ts';
import { exponential, type Random } from '../../../numeric/random.ts';
import { count, logAround, preset } from '../../controls.ts';
import { defineFamily, fitted, rounded, timeUnit } from '../../define-family.ts';
import { arrivalBehaviour, markovianBehaviour, processOf } from '../../engines/arrivals/behaviour.ts';
import { guessStates, HiddenChain, type StateStatistics } from '../../engines/chains/hidden-chain.ts';
import { gammaEmission } from '../../engines/chains/laws.ts';
import { asGaps } from '../../fit-data.ts';
import { sumTheory } from '../../theory.ts';
import { FEWEST_CARS, fitPairTrains, meanGapOf, MOST_PAIRS } from './pair-trains-fit.ts';

const time = between(1e-14, 1e14);
const schema = z.strictObject({
  cars: between(FEWEST_CARS, 1e9),
  intercar: time,
  intertrain: time,
  /** The pairs of nodes, each of which sends such trains independently; one by default. */
  pairs: wholeBetween(1, MOST_PAIRS).optional(),
});
type Trains = z.infer<typeof schema>;

/** Up to this many pairs, the chain of how many are between trains is small enough for matrix formulas. */
const MOST_MARKOVIAN = 8;
const isFew = ({ pairs = 1 }: Trains) => pairs <= MOST_MARKOVIAN;

/** The state is the number of pairs that are between trains. After its arrival, a pair is so with chance 1 / cars. */
const few = markovianBehaviour(({ cars, intercar, intertrain, pairs = 1 }: Trains) => {
  const states = Array.from({ length: pairs + 1 }, (_, resting) => resting);
  const [goesOn, ends] = [1 - 1 / cars, 1 / cars];
  const rateOf = (resting: number, next: number) => {
    const sending = pairs - resting;
    if (next === resting) return (sending * goesOn) / intercar + (resting * ends) / intertrain;
    if (next === resting + 1) return (sending * ends) / intercar;
    return next === resting - 1 ? (resting * goesOn) / intertrain : 0;
  };
  return processOf(
    states.map(() => states.map(() => 0)),
    states.map((resting) => states.map((next) => rateOf(resting, next))),
  );
});

/** The same chain without its matrices, so that an arrival costs the same for any number of pairs. */
function manyGaps(params: Trains, random: Random, atRandomTime: boolean): () => number {
  const { cars, intercar, intertrain, pairs = 1 } = params;
  const restsNext = () => Number(random() < 1 / cars);
  // At an arrival, its own pair has just chosen, and the others are as at a random moment.
  const others = randomBinomial.source(random)(
    pairs - Number(!atRandomTime),
    intertrain / cars / meanGapOf(params),
  );
  let resting = others() + (atRandomTime ? 0 : restsNext());
  return () => {
    const waking = resting / intertrain;
    const rate = waking + (pairs - resting) / intercar;
    resting += restsNext() - Number(random() * rate < waking);
    return exponential(random) / rate;
  };
}

const many = arrivalBehaviour<Trains>((params) => (params.pairs ?? 1) / meanGapOf(params), manyGaps);
const behaviourOf = (params: Trains) => (isFew(params) ? few : many);
const onePair = ({ pairs: _, ...params }: Trains): Trains => params;

/** More pairs with the same trains, and the gap between trains that keeps the rate. */
function spreadOver(pairs: number, params: Trains): Trains {
  const { cars, intercar } = params;
  const intertrain = (cars * meanGapOf(params) * pairs) / (params.pairs ?? 1) - (cars - 1) * intercar;
  return rounded({ ...params, pairs, intertrain }, 7);
}

export const trains = defineFamily<Trains>({
  id: 'trains',
  label: 'Packet trains',
  group: 'On-off sources',
  summary: 'Runs of closely spaced packets, with long gaps between the runs.',
  schema,
  arrivals: true,
  unsuited: few.unsuited,
  problems: (params, quantity) => behaviourOf(params).problems(params, quantity),
  generator: (params, ...rest) => behaviourOf(params).generator(params, ...rest),
  effort: (params, quantity) => behaviourOf(params).effort(params, quantity),
  mean: (params, quantity) => behaviourOf(params).mean(params, quantity),
  markovian: (params) => (isFew(params) ? few.markovian(params) : null),
  theory(params, quantity) {
    if (isFew(params)) return few.theory(params, quantity);
    // The counts of independent pairs add, but their gaps do not.
    const theory = quantity.of !== 'gaps' && few.theory(onePair(params), quantity);
    return theory ? sumTheory([{ theory, copies: params.pairs ?? 1 }]) : null;
  },
  structure(params, quantity) {
    if (isFew(params)) return few.structure(params, quantity);
    const { cumulant } = few.structure(onePair(params), quantity);
    return { cumulant: cumulant && ((theta) => (params.pairs ?? 1) * cumulant(theta)) };
  },
  start: ({ rate }) => ({ cars: 10, intercar: 0.2 / rate, intertrain: 8.2 / rate }),
  controls: ({ cars, intercar, intertrain, pairs }, quantity) => [
    ...(pairs
      ? [
          count(
            'pairs',
            'Node pairs',
            Math.min(MOST_PAIRS, 10 ** Math.ceil(Math.log10(pairs) + 1)),
            'Each sends such trains, independently of the others.',
          ),
        ]
      : []),
    logAround('cars', 'Cars in a train', cars, 'The mean of a geometric number of packets.', '', 1.01),
    logAround(
      'intercar',
      'Gap between cars',
      intercar,
      'The mean of an exponential gap inside a train.',
      timeUnit(quantity),
    ),
    logAround(
      'intertrain',
      'Gap between trains',
      intertrain,
      "The mean of the exponential gap after a train's last car.",
      timeUnit(quantity),
    ),
  ],
  presets: [
    {
      ...preset(
        'Pairs',
        'Shares the trains among ten times as many pairs of nodes, and adds a slider for their number.',
        (params: Trains) => spreadOver(Math.min(MOST_PAIRS, 10 * (params.pairs ?? 1)), params),
      ),
      more: 'several pairs of nodes',
    },
  ],
  fitters: [
    {
      id: 'em',
      help: 'Tells gaps inside trains from gaps between them, by EM.',
      fit(target, options) {
        const { values, stretch, warnings } = asGaps(target, 50_000, options);
        const model = {
          emission: (stats: StateStatistics) => gammaEmission(stats, 1),
          constrain: (flows: Float64Array) => flows.set([0, 1, 0, 1].map((to) => flows[to] + flows[2 + to])),
        };
        const { stateStats, converged } = new HiddenChain(
          values,
          2,
          model,
          guessStates(values, 2, 1, () => 0.8),
        ).run(options.rough ? 30 : 150, 1e-7);
        const [inside, outside] = stateStats.toSorted((a, b) => a.mean - b.mean);
        const params = {
          cars: Math.max(FEWEST_CARS, values.length / outside.weight),
          intercar: inside.mean * stretch,
          intertrain: outside.mean * stretch,
        };
        if (outside.mean < 2 * inside.mean)
          warnings.push('The two kinds of gap hardly differ, so the trace has no clear trains.');
        return [fitted(params, `Trains of ${formatNumber(params.cars)} cars`, {}, warnings, converged)];
      },
    },
    {
      id: 'pairs',
      label: 'Fit by node pair',
      help: "Follows the trains between each source and destination. It needs the arrivals' addresses.",
      from: 'pairs',
      fit: (target, { cuts }) => [fitPairTrains(target, cuts?.trainGap)],
    },
  ],
});
