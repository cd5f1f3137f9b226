import { expect, test } from 'vitest';
import { expectClose, referenceCases } from '../../../../test/reference.ts';
import { range, total } from '../../../../test/statistics.ts';
import { markovian } from '../../models/engines/mmpp/structure.ts';
import { slotKernel } from '../../models/structure.ts';
import { arrivalCumulant, fluidCumulant } from '../../numeric/markov-arrivals.ts';
import { bernoulliCrossbar } from '../experiments/crossbar.ts';
import { WorkQueue } from '../lindley.ts';
import { exponentialServers, singleServer } from './finite-markov.ts';
import { fluidBacklog, fluidModes, periodicTail } from './fluid.ts';
import { longRangeTail, meanExcess, shortRangeTail } from './gaussian.ts';
import { modulatedWaits } from './mean-wait.ts';
import { modulatedBacklog } from './slotted-markov.ts';

const twoStates = ({ lambda1, lambda2, r1, r2 }) =>
  markovian({
    rates: [lambda1, lambda2],
    switching: [
      [0, r1],
      [r2, 0],
    ],
  });
const named = ({ blocking, inSystem, wait }) => ({
  loss_probability: blocking,
  mean_in_system: inSystem,
  mean_wait: wait,
});
const lasting = (mean, phases) => [{ weight: 1, mean, phases }];

const TOPICS = {
  mmpp2_m_1_k: (given) =>
    named(exponentialServers(twoStates(given), 1 / given.service_rate, 1, given.capacity_including_server)),
  mmpp2_d_1_k: (given) =>
    named(
      singleServer(twoStates(given), lasting(given.service_time, Infinity), given.capacity_including_server),
    ),
  mmpp2_g_1_mean_wait({ service, ...rates }) {
    const mixture = service.rates?.map((rate, i) => ({
      weight: service.probs[i],
      mean: 1 / rate,
      phases: 1,
    }));
    const branches = mixture ?? lasting(service.mean, service.phases ?? Infinity);
    return modulatedWaits([{ process: twoStates(rates), service: branches }])[0];
  },
  effective_bandwidth_mmpp({ generator, arrival_rates: rates, deltas }) {
    const process = markovian({ rates, switching: generator.map((row, i) => row.with(i, 0)) });
    return deltas.map((delta) => arrivalCumulant(process, Math.exp(delta)) / delta);
  },
  effective_bandwidth_fluid: ({ generator, fluid_rates: rates, deltas }) =>
    deltas.map((delta) => fluidCumulant(generator, rates, delta) / delta),
  ams_fluid({
    sources,
    off_to_on_rate: up,
    on_to_off_rate: down,
    peak_rate: peak,
    capacity,
    buffer_levels: levels,
  }) {
    const fluid = { sources, peak, base: 0, meanOn: 1 / down, meanOff: 1 / up, cell: 0 };
    const { above, mean } = fluidBacklog(fluid, capacity, levels);
    return {
      prob_buffer_exceeds: above,
      mean_buffer: mean,
      decay_rate: fluidModes(fluid, capacity)[0].decay,
    };
  },
  'queue.lindley'({ arrivals, servicePerSlot }) {
    const backlogAfterEachSlot = new Float64Array(arrivals.length);
    new WorkQueue(servicePerSlot, Infinity).serve(Float64Array.from(arrivals), backlogAfterEachSlot);
    return { backlogAfterEachSlot };
  },
  'gaussian.psi': ({ x, sigma }) => meanExcess(x, sigma),
  'gaussian.shortRange': ({ netMean, sigma, asymptoticVarianceRate, threshold }) =>
    shortRangeTail(netMean, sigma, asymptoticVarianceRate, threshold),
  'gaussian.longRange': ({ netMean, sigma, hurst, threshold }) =>
    longRangeTail(netMean, sigma, hurst, threshold),
  'crossbar.bernoulli'({ ports, load }) {
    const { meanDelay, meanQueue } = bernoulliCrossbar(ports, load);
    return { meanDelayWithTransmission: meanDelay, meanCellsPerCrosspoint: meanQueue };
  },
};

test.each(Object.keys(TOPICS).flatMap(referenceCases))(
  '$topic, case %#',
  ({ topic, input, expected, rtol }) => expectClose(TOPICS[topic](input), expected, rtol),
);

test.each(referenceCases('mmpp2_m_1_k').slice(0, 2))(
  'the chain at departures also gives MMPP/M/1/K, case %#',
  ({ input, expected }) =>
    expectClose(
      named(
        singleServer(twoStates(input), lasting(1 / input.service_rate, 1), input.capacity_including_server),
      ),
      expected,
      1e-8,
    ),
);

test('a walk of single steps has a geometric backlog', () => {
  const outcomes = [
    [0, 0.6],
    [2, 0.4],
  ].map(([value, p]) => ({ value, moves: Float64Array.of(p) }));
  const { above, mean, exact } = modulatedBacklog({ states: 1, outcomes, exact: true }, 1, [0.5, 1, 50]);
  expectClose({ above, mean }, { above: [2 / 3, (2 / 3) ** 2, (2 / 3) ** 51], mean: 2 }, 1e-8);
  expect(exact).toBe(true);
});

test('Poisson slots at a capacity of one have the mean backlog of M/D/1', () => {
  const input = slotKernel({ d0: [[-0.9]], d1: [[0.9]] }, 1, { mean: 1, scv: 0 });
  expectClose(modulatedBacklog(input, 1, [1]).mean, 0.81 / 0.2, 1e-8);
});

test('periodic sources are busy for their share of the time, and two of them collide as geometry says', () => {
  expect(total(range(5).map((i) => Math.abs(periodicTail(i + 1, 7.5, 0) - (i + 1) / 7.5)))).toBeLessThan(
    1e-12,
  );
  // More than 1.5 cells of work needs both cells within the last half of a cell time.
  expectClose(periodicTail(2, 10, 1.5), 0.05 ** 2, 1e-12);
});
