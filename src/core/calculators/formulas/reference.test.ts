import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClose, referenceCases } from '../../../../test/reference.ts';
import burstiness from '../../../../test/reference/burstiness.json';
import teletraffic from '../../../../test/reference/teletraffic.json';
import { arrivalCumulant, fluidCumulant } from '../../numeric/markov-arrivals.ts';
import { engsetDelay, engsetLoss } from './engset.ts';
import { erlangB, logErlangB, lossApproximations, lossGroup } from './erlang-b.ts';
import { erlangA, erlangC } from './erlang-delay.ts';
import { generalWaits, throughOne, throughTwo } from './general-waits.ts';
import { onOffBandwidth } from './on-off-bandwidth.ts';
import { congestion, equivalentGroup, hayward, overflowOf, threeMomentMatch } from './overflow.ts';
import { integrate } from './quadrature.ts';

const waits = (at, { times, service_rate: mu }) => ({
  prob_empty: at(0).emptyProbability,
  prob_wait: at(0).waitProbability,
  mean_wait: at(0).meanWait / mu,
  wait_variance: (at(0).waitDeviation / mu) ** 2,
  prob_wait_exceeds: times.map((time) => at(time * mu).waitsLonger),
  mean_in_system: at(0).meanInSystem,
  mean_busy_sources: at(0).meanInSystem,
  request_rate: at(0).carriedLoad * mu,
});
const congested = (group, servers) => {
  const { blocking, timeCongestion } = congestion(group, servers);
  return { call_congestion: blocking, time_congestion: timeCongestion };
};
const GAPS = {
  erlang: ({ phases, mean }) => [mean, (s) => (1 + (s * mean) / phases) ** -phases],
  deterministic: ({ mean }) => [mean, (s) => Math.exp(-s * mean)],
  hyperexponential: ({ probs: [p, q], rates: [a, b] }) => [
    p / a + q / b,
    (s) => (p * a) / (a + s) + (q * b) / (b + s),
  ],
};

const TOPICS = {
  erlang_b: (input) => erlangB(input.servers, input.offered_load),
  erlang_b_sensitivities(input) {
    const group = lossGroup(input.servers, input.offered_load);
    return {
      d_blocking_d_load: group.blockingPerErlang,
      d_blocking_d_servers: group.blockingPerServer,
      carried_load: group.carriedLoad,
      last_server_load: group.lastServerLoad,
      d_carried_d_load: group.carriedPerErlang,
      d_last_server_load_d_rho: group.lastPerOffered,
      d_last_server_load_d_eta: group.lastPerCarried,
      busy_variance: group.busyVariance,
    };
  },
  erlang_c: (input) =>
    waits((time) => erlangC(input.servers, input.arrival_rate / input.service_rate, time), input),
  engset_delay: (input) =>
    waits(
      (time) => engsetDelay(input.sources, input.servers, input.idle_source_rate / input.service_rate, time),
      input,
    ),
  gi_m_k(input) {
    const [mean, transform] = GAPS[input.interarrival.type](input.interarrival);
    const load = 1 / mean / input.service_rate;
    const z = (rate) => 1 / (1 - transform(rate * input.service_rate)) - load / rate;
    return waits((time) => generalWaits(input.servers, load, z, time), input);
  },
  overflow_moments(input) {
    const { load, peakedness } = overflowOf({ servers: input.servers, load: input.offered_load });
    return { overflow_load: load, peakedness };
  },
  overflow_congestion: (input) =>
    congested({ servers: input.primary_servers, load: input.offered_load }, input.secondary_servers),
  equivalent_random(input) {
    const group = equivalentGroup(input);
    return {
      equivalent_servers: group.servers,
      equivalent_load: group.load,
      ...congested(group, input.servers),
    };
  },
  hayward(input) {
    const { blocking, overflowLoad, overflowPeakedness } = hayward(input, input.servers);
    return { blocking, overflow_load: overflowLoad, overflow_peakedness: overflowPeakedness };
  },
  ipp_three_moment_match(input) {
    const { rate, toOff, toOn } = threeMomentMatch({
      servers: input.primary_servers,
      load: input.offered_load,
    });
    return { on_arrival_rate: rate, on_to_off_rate: toOff, off_to_on_rate: toOn };
  },
};

for (const [topic, compute] of Object.entries(TOPICS))
  test.for(referenceCases(topic))(`${topic} %#`, ({ input, expected, rtol }) =>
    expectClose(compute(input), expected, rtol),
  );

test('each of the 150 reference cases has a test', () => {
  const cases = [...teletraffic.cases, ...burstiness.cases];
  const tests = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => readFileSync(`src/${name}`, 'utf8'))
    .filter((text) => text.includes('referenceCases'))
    .join('');
  expect(cases).toHaveLength(150);
  expect(cases.filter(({ topic }) => !new RegExp(`\\b${topic}\\b`).test(tests))).toEqual([]);
});

const logUniform = (low, high) =>
  fc.double({ min: Math.log(low), max: Math.log(high), noNaN: true }).map(Math.exp);
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 8, numRuns: 150 });

test('Erlang B follows its recurrence from no servers to a million', () => {
  for (const load of [1e-6, 0.3, 40, 9000, 999_000, 3e6]) {
    let inverse = 1;
    expect(erlangB(0, load)).toBe(1);
    for (let servers = 1, next = 1; servers <= 1e6 && inverse < 1e300; servers++) {
      inverse = 1 + (inverse * servers) / load;
      if (servers < next && servers < 1e6) continue;
      next = Math.ceil(next * 1.2);
      expectClose(Math.exp(logErlangB(servers, load) + Math.log(inverse)), 1, 1e-10, `${servers} at ${load}`);
    }
  }
});

test('the quadrature takes as many points for a narrow peak as for a wide one', () => {
  const points = [1e2, 1e4, 1e6, 1e8].map((shape) => {
    let count = 0;
    const logWeight = (y) => shape * Math.log(y / shape) - y + shape;
    const { log } = integrate(logWeight, shape, 0.2 / Math.sqrt(shape), [() => count++]);
    // The integral is Γ(shape) (e / shape)^shape, which Stirling's series gives.
    expectClose(log, Math.log((2 * Math.PI) / shape) / 2 + 1 / (12 * shape), 1e-8);
    return count;
  });
  expect(Math.max(...points)).toBeLessThan(100);
});

test('each approximation is close in its own regime', () => {
  expectClose(lossApproximations(100, 50).light, erlangB(100, 50), 1e-8);
  expectClose(lossApproximations(1e4, 10_050).medium, erlangB(1e4, 10_050), 1e-6);
  expectClose(lossApproximations(1000, 2000).heavy, erlangB(1000, 2000), 1e-7);
  expectClose(lossApproximations(20.4, 15).interpolated, erlangB(20.4, 15), 1e-3);
  expect(lossApproximations(100, 50).heavy).toBeNaN();
  for (const load of [0.5, 1, 1.3]) {
    const { emptyProbability, asymptoticEmpty } = engsetDelay(2000, 1, load / 2000, 0);
    expectClose(asymptoticEmpty, emptyProbability, 1e-3);
  }
});

test('the cases that have tripped similar tools', () => {
  expectClose(erlangC(144, 143, 0).waitProbability, 0.9012833014, 1e-10);
  expectClose(erlangB(144, 143), 0.0596225332, 1e-9);
  expect(() => erlangC(14.01, 15.91, 0)).toThrow('unstable');
  expectClose(erlangC(14, 10, 20 / 180), { serviceLevel: 0.88835, waitProbability: 0.174132 }, 3e-6);
});

test('Erlang A agrees with its birth and death chain', () => {
  check(
    fc.integer({ min: 1, max: 60 }),
    logUniform(0.2, 2),
    logUniform(0.01, 20),
    (servers, rho, patience) => {
      const load = rho * servers;
      const weights = [1];
      for (let j = 1; j < 4000; j++)
        weights.push((weights[j - 1] * load) / (Math.min(j, servers) + Math.max(0, j - servers) / patience));
      const mean = (of) =>
        weights.reduce((total, weight, j) => total + weight * of(j), 0) / weights.reduce((a, b) => a + b);
      const queue = mean((j) => Math.max(0, j - servers));
      const expected = {
        waitProbability: mean((j) => Number(j >= servers)),
        meanQueue: queue,
        abandonment: queue / patience / load,
      };
      expectClose(erlangA(servers, load, patience, 0), expected, 1e-8);
      expectClose(erlangA(servers, load, patience, 1e4).serviceLevel, 1 - expected.abandonment, 1e-8);
    },
  );
});

test('Erlang A lies between B and C, and Engset tends to them', () => {
  const { waitProbability, serviceLevel, waitsLonger, meanWait } = erlangC(12, 9, 0.3);
  expectClose(erlangA(12, 9, 1e7, 0.3), { waitProbability, serviceLevel, waitsLonger, meanWait }, 1e-5);
  expectClose(erlangA(12, 9, 1e-8, 0.3).abandonment, erlangB(12, 9), 1e-5);
  expectClose(engsetLoss(1e6, 12, 9e-6).blocking, erlangB(12, 9), 1e-4);
  expectClose(engsetLoss(4, 2, 0.5), { blocking: 0.75 / 3.25, timeCongestion: 1.5 / 4.5 }, 1e-12);
  expect(engsetLoss(3, 3, 1)).toMatchObject({ blocking: 0, timeCongestion: expect.closeTo(1 / 8, 12) });
});

test('the equivalent group overflows what it was asked for, within the bounds on time congestion', () => {
  check(logUniform(1e-3, 1e6), logUniform(1e-4, 1e4), logUniform(1, 3), (load, excess, margin) => {
    const stream = { load, peakedness: 1 + excess };
    const group = equivalentGroup(stream);
    expectClose(overflowOf(group), stream, 1e-6);
    const { timeCongestion, timeCongestionLow, timeCongestionHigh } = congestion(
      group,
      Math.ceil(1 + margin * Math.sqrt(load) + load),
    );
    expect(timeCongestionLow).toBeLessThanOrEqual(timeCongestion * (1 + 1e-8));
    expect(timeCongestionHigh).toBeGreaterThanOrEqual(timeCongestion * (1 - 1e-8));
  });
});

test('one or two values give the curve of an interrupted Poisson process', () => {
  const group = { servers: 5, load: 4 };
  const [stream, { rate, toOn, toOff }] = [overflowOf(group), threeMomentMatch(group)];
  const z = (s) => 1 + (rate - stream.load) / (toOn + toOff + s);
  for (const curve of [throughOne(stream), throughTwo(z(1), z(0.2), 0.2)])
    expectClose([0.1, 1, 7].map(curve), [0.1, 1, 7].map(z), 1e-8);
  expect(() => throughTwo(2, 9, 0.2)).toThrow('between 2 and 6');
});

test('the bandwidth of an on-off source is its leading eigenvalue', () => {
  const source = { peak: 3, on: 0.5, off: 2 };
  const generator = [
    [-2, 2],
    [0.5, -0.5],
  ];
  const process = {
    d0: [
      [-32, 2],
      [0.5, -0.5],
    ],
    d1: [
      [30, 0],
      [0, 0],
    ],
  };
  for (const decay of [0.01, 1, 20]) {
    expectClose(
      onOffBandwidth({ ...source, packet: 0 }, decay),
      fluidCumulant(generator, [3, 0], decay) / decay,
      1e-9,
    );
    expectClose(
      onOffBandwidth({ ...source, packet: 0.1 }, decay),
      arrivalCumulant(process, Math.exp(0.1 * decay)) / decay,
      1e-9,
    );
  }
});
