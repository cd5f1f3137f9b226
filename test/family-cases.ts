/**
 * The conformance test's cases. A family is tested from its starter, for every quantity that it suits, and with the
 * parameters below laid over the starter. TES and MMPP have theirs written out in files of their own.
 *
 * `casesOf` gives `extremes`, which draws parameters from all over the schema's ranges, and `cases`. A case has a
 * `name`, a `quantity` and `params` that forget their past within some tens of values, since the test's paths are
 * short. Its `recovers` picks the figures that a fit to its path must find again.
 */
import fc from 'fast-check';
import { withMoments } from '../src/core/measure/summary.ts';
import { modelMoments, parameterAt, simulate, withParameter } from '../src/core/models/model.ts';
import { outerPlace, placesIn } from '../src/core/models/places.ts';
import { familyOf } from '../src/core/models/registry.ts';
import { runningSum } from '../src/core/trace/sample.ts';
import mmppCases from './mmpp-cases.ts';
import { COUNTS, GAPS, magnitude, VALUES } from './odd-data.ts';
import tesCases from './tes-cases.ts';

const WORK = { of: 'work', unit: 'bytes', slot: 0.5 };
const SIZES = { of: 'sizes', unit: 'bytes', slot: null };
const only =
  (...paths) =>
  (params) =>
    Object.fromEntries(paths.map((path) => [path, parameterAt(params, path.split('.'))]));
const period = (law, mean) => ({ law, mean, phases: 3, scv: 3 });
function lagOne(family, params) {
  const [variance, covariance] = familyOf(family).theory(params, COUNTS).autocovariance(1);
  return covariance / variance;
}
const source = (family, quantity, copies) => ({
  family,
  params: familyOf(family).starter(quantity, null),
  copies,
});
const SPARSE = { of: 'count', unit: '', slot: 0.05 };

/** `long` marks memory that outlasts the paths, and `wanders` a model with no steady state. */
const CASES = {
  poisson: [
    [
      COUNTS,
      { rate: 3, swing: 0.5, period: 37, batch: { law: 'geometric', mean: 2 } },
      { long: true, recovers: only('rate', 'swing', 'period', 'batch.mean') },
    ],
    [GAPS, { swing: 0.9, period: 2, batch: { law: 'geometric', mean: 2 } }],
    [WORK, { batch: { law: 'exponential', mean: 50 } }],
  ],
  bernoulli: [[COUNTS, { chance: 0.3, law: 'poisson', size: 4 }, { recovers: only('chance', 'size') }]],
  renewal: [
    [GAPS, { law: 'weibull', scv: 2 }, { recovers: only('mean', 'scv') }],
    [GAPS, { law: 'lognormal', scv: 0.5 }],
    [GAPS, { law: 'pareto', tail: 9 }],
    ...['weibull', 'lognormal', 'pareto'].map((law) => [COUNTS, { law, mean: 2 }]),
    [
      COUNTS,
      {
        law: 'empirical',
        mean: 2,
        marginal: {
          resolution: 4,
          whole: false,
          cells: [
            [0, 1, 5],
            [1, 9, 1],
          ],
        },
      },
    ],
  ],
  'phase-type': [
    [
      GAPS,
      {},
      {
        states: 2,
        recovers: ({ phases }) => ({
          fast: Math.max(...phases.map(({ end }) => end)),
          slow: Math.min(...phases.map(({ end }) => end)),
        }),
      },
    ],
  ],
  'batch-renewal': [[COUNTS, {}, { recovers: only('sigma', 'tau', 'size') }]],
  map: [
    [
      GAPS,
      {},
      {
        states: 2,
        recovers: ({ arriving }) => ({
          busy: Math.max(...arriving.flat()),
          leaving: arriving[0][1] * arriving[1][0],
        }),
      },
    ],
    ...[COUNTS, GAPS].map((quantity) => [
      quantity,
      {
        switching: [
          [0, 2, 0],
          [0, 0, 0.3],
          [0.5, 0, 0],
        ],
        arriving: [
          [1, 0, 0.4],
          [3, 0, 0],
          [0, 0.2, 0.1],
        ],
      },
    ]),
  ],
  'markov-renewal': [
    [GAPS, {}, { states: 2, recovers: only('states.0.mean', 'states.1.mean', 'moves.0.1', 'moves.1.0') }],
  ],
  mmbbp: [
    [
      COUNTS,
      { law: 'poisson' },
      { states: 2, recovers: only('states.0.size', 'states.1.chance', 'moves.0.1', 'moves.1.0') },
    ],
  ],
  'transition-modulated': [
    [
      COUNTS,
      { law: 'poisson' },
      { recovers: only('batches.0.0.size', 'batches.0.1.size', 'batches.1.0.size', 'moves.1.0') },
    ],
  ],
  chain: [
    [
      VALUES,
      {
        states: [1, 5],
        moves: [
          [0, 0.1],
          [0.3, 0],
        ],
      },
      { recovers: only('states.1', 'moves.0.1', 'moves.1.0') },
    ],
  ],
  'three-state': [
    [
      COUNTS,
      {},
      { recovers: ({ places, states }) => ({ busy: places * states[2].intensity, stay: states[0].stay }) },
    ],
  ],
  circulant: [
    [
      COUNTS,
      { rates: [2, 30], jumps: [0, 0.05] },
      {
        states: 2,
        recovers: ({ rates, jumps }) => ({ spread: Math.abs(rates[1] - rates[0]), jump: jumps[1] }),
      },
    ],
  ],
  'on-off-chain': [
    [
      COUNTS,
      { classes: [{ copies: 2, peak: 3, meanOn: 4, meanOff: 12, unit: 1 }] },
      { recovers: only('classes.0.peak', 'classes.0.meanOn', 'classes.0.meanOff') },
    ],
    [
      COUNTS,
      {
        classes: [
          { copies: 40, peak: 1, meanOn: 1.2, meanOff: 1.5, unit: 1 },
          { copies: 1, peak: 9, meanOn: 2, meanOff: 3, unit: 4 },
        ],
      },
    ],
  ],
  'on-off': [
    [
      COUNTS,
      { sources: 2, on: period('exponential', 8), off: period('exponential', 24) },
      { recovers: only('peak', 'on.mean', 'off.mean') },
    ],
    [WORK, { sources: 3, on: period('erlang', 2), off: period('hyperexponential', 3) }],
    [WORK, { sources: 3, peak: 100, cell: 53 }],
    [
      WORK,
      {
        sources: 2,
        on: period('erlang', 2),
        off: period('hyperexponential', 3),
        correlation: { onOff: -0.7, offOn: 0.8 },
      },
    ],
  ],
  ibbp: [
    [
      COUNTS,
      { alpha1: 0.2, alpha2: 0.1, chance: 0.8, size: 2, markers: [1.5, 3, 8] },
      { fitter: 'markers', fitLength: 60_000, recovers: only('alpha1', 'alpha2', 'chance', 'size') },
    ],
  ],
  trains: [
    [GAPS, {}, { recovers: only('cars', 'intercar', 'intertrain') }],
    [GAPS, { cars: 3, pairs: 3 }],
    [GAPS, { cars: 3, pairs: 12 }],
    [SPARSE, { cars: 3, intertrain: 0.2, pairs: 12 }],
  ],
  voice: [
    [GAPS, { sources: 1 }],
    [
      COUNTS,
      { sources: 2, spacing: 0.05, talk: 6, silence: 18 },
      { recovers: only('spacing', 'talk', 'silence') },
    ],
    [SPARSE, { sources: 1, spacing: 0.1, talk: 0.15, silence: 0.3 }],
  ],
  'voice-mmpp': [
    [
      COUNTS,
      { data: 0 },
      {
        recovers: ({ sources, spacing, talk, silence }) => ({
          rate: (sources * talk) / (talk + silence) / spacing,
        }),
      },
    ],
  ],
  'overload-mmpp': [
    [
      COUNTS,
      { meanOn: 5, meanOff: 15 },
      {
        recovers: ({ sources, peak, meanOn, meanOff }) => ({
          rate: (sources * peak * meanOn) / (meanOn + meanOff),
        }),
      },
    ],
  ],
  arma: [
    [
      VALUES,
      { mean: 100, ar: [1.2, -0.5], ma: [] },
      { fitter: 'ar', recovers: only('ar.0', 'ar.1', 'deviation') },
    ],
    [VALUES, { mean: 2, ar: [0.5], ma: [0.4, -0.3, 0.2] }],
    [
      VALUES,
      { mean: -3, negatives: 'keep', ar: [], ma: [0.6] },
      { fitter: 'ma', recovers: only('ma.0', 'mean') },
    ],
    [VALUES, { differences: 1 }, { wanders: true }],
  ],
  video: [
    [
      VALUES,
      {
        mean: 100,
        slow: { deviation: 5, correlation: 0.9 },
        fast: { deviation: 3, correlation: 0 },
        scene: { chance: 0.01, mean: 90, deviation: 9 },
      },
      { recovers: only('mean', 'slow.correlation', 'scene.chance', 'scene.mean') },
    ],
  ],
  fgn: [
    [VALUES, { mean: 100, hurst: 0.7 }, { recovers: only('hurst') }],
    [VALUES, { mean: 1, hurst: 0.3 }],
    [VALUES, { hurst: 0.95 }],
  ],
  farima: [
    [VALUES, { mean: 100, ar: [] }, { fitter: 'pure', recovers: only('d') }],
    [VALUES, { d: -0.2, ar: [0.9, -0.4], ma: [0.5] }],
  ],
  'm-pareto': [
    [COUNTS, { hurst: 0.6, shortest: 2 }, { recovers: only('mean', 'hurst') }],
    [COUNTS, { burstRate: 5, shortest: 0.3, mean: 5, negatives: 'keep' }],
  ],
  'renewal-reward': [
    [COUNTS, { hurst: 0.6 }, { recovers: only('hurst') }],
    [COUNTS, { rewards: 'exponential', shortest: 0.5, sources: 3 }],
  ],
  multiscale: [
    [
      VALUES,
      {},
      {
        fitLength: 2048,
        quick: true,
        recovers: (params) => ({ spread: params.scales[2][14] - params.scales[2][4] }),
      },
    ],
  ],
  'shaped-gaussian': [
    [COUNTS, {}, { recovers: (params) => ({ lagOne: lagOne('shaped-gaussian', params) }) }],
    [VALUES, { base: 'fgn', hurst: 0.7 }, { long: true }],
    [VALUES, { base: 'farima', hurst: 0.6, ar: -0.5 }, { long: true }],
  ],
  hmm: [
    [
      VALUES,
      {
        states: [
          [1, 2],
          [5, 9],
        ].map((ends) => ({ resolution: 4, whole: false, cells: [[...ends, 1]] })),
        moves: [
          [0, 0.02],
          [0.05, 0],
        ],
      },
      { recovers: only('moves.0.1', 'moves.1.0'), states: 2 },
    ],
  ],
  periodic: [
    [COUNTS, { period: 12 }, { recovers: ({ period, profile }) => ({ period, peak: Math.max(...profile) }) }],
    [
      WORK,
      {
        period: 7.3,
        depth: 0.5,
        inner: { family: 'poisson', params: familyOf('poisson').starter(WORK, null) },
      },
    ],
  ],
  sum: [
    [
      COUNTS,
      {},
      { recovers: (params) => ({ mean: modelMoments({ family: 'sum', quantity: COUNTS, params }).mean }) },
    ],
    [WORK, { sources: [source('tes', WORK, 2), source('fgn', WORK, 1), source('mmpp', WORK, 3)] }],
    [
      COUNTS,
      { sources: [source('periodic', COUNTS, 1), source('poisson', COUNTS, 2), source('tes', COUNTS, 0)] },
    ],
  ],
  chaotic: [
    [
      COUNTS,
      { sources: 4, exponent: 1.2, threshold: 0.3, peak: 5 },
      {
        recovers: (params) => ({ mean: modelMoments({ family: 'chaotic', quantity: COUNTS, params }).mean }),
      },
    ],
  ],
};

const LONG = ['fgn', 'farima', 'm-pareto', 'renewal-reward', 'chaotic', 'overload-mmpp', 'video', 'sum'];

/** The starter with a few numbers set to extremes, or choices changed. */
function extremesOf(family) {
  const starter = family.starter(COUNTS, null);
  const places = placesIn(outerPlace({ family: family.id, params: starter })).flatMap((place) => {
    const own = familyOf(place.family);
    const cells = (own.tables?.(place.params, COUNTS) ?? []).flatMap(({ rows }) =>
      rows
        .flat()
        .filter(Boolean)
        .map((path) => ({ path })),
    );
    return [...own.controls(place.params, COUNTS), ...cells].map((each) => ({
      ...each,
      path: [...place.path, ...each.path],
    }));
  });
  const change = fc.tuple(
    fc.nat(),
    fc.oneof(fc.constantFrom(0, 1, 2, -1, 0.5, 0.999), magnitude(-15, 15), magnitude(-3, 3)),
  );
  return fc.array(change, { minLength: 1, maxLength: 3 }).map((changes) =>
    changes.reduce((params, [pick, value]) => {
      const { path, options } = places[pick % places.length];
      return withParameter(params, path, options?.[(pick >> 8) % options.length].value ?? value);
    }, starter),
  );
}

const WRITTEN_OUT = { tes: tesCases, mmpp: mmppCases };

export function casesOf(family) {
  if (family.id in WRITTEN_OUT) return WRITTEN_OUT[family.id];
  const starters = [COUNTS, GAPS, WORK, VALUES, SIZES].filter((quantity) => !family.unsuited(quantity));
  // Most families treat several kinds of quantity alike, so the others get only the quick tests.
  const plain = starters.map((quantity) => [
    quantity,
    {},
    { quick: quantity !== COUNTS && !(quantity === GAPS && family.arrivals) },
  ]);
  const cases = [...plain, ...(CASES[family.id] ?? [])].map(([quantity, params, more], i) => ({
    name: `${i + 1}, ${quantity.of}`,
    quantity,
    params: { ...family.starter(quantity, null), ...params },
    long: LONG.includes(family.id),
    fitLength: 12_000,
    ...more,
  }));
  return { cases, extremes: extremesOf(family) };
}

/** A seed's path as a trace to fit or to measure. */
export const measuredPath = (model, count, seed) =>
  withMoments({ values: simulate(model, count, seed), quantity: model.quantity });

/** A family's starter with some parameters changed. */
export const starterWith = (family, quantity, params = {}) => ({
  family,
  quantity,
  params: { ...familyOf(family).starter(quantity, null), ...params },
});

/** Gaps as the arrivals of so many clients, who take turns to send to one server. Other values stay as they are. */
export function withAddresses(target, clients) {
  if (target.quantity.of !== 'gaps') return target;
  const times = runningSum(target.values);
  const names = Array.from({ length: clients + 1 }, (_, i) => `node ${i}`);
  const [sources, destinations] = [times.map((_, i) => 1 + (i % clients)), times.map(() => 0)];
  return { ...target, addressed: { times, sources, destinations, names } };
}
