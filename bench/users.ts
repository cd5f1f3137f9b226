/** How well growth predicts what more users need, beside two simple rules; and how long its curve takes. */
import { readFileSync } from 'node:fs';
import { growthCurve } from '../src/api/growth.ts';
import { inline } from '../src/api/parts.ts';
import { size } from '../src/api/size.ts';
import { capacitiesOf } from '../src/core/measure/required-capacity.ts';
import { randomStream } from '../src/core/numeric/random.ts';
import { takeSample } from '../src/core/trace/sample.ts';
import { counted, daily, DAY, onOffTimes, series, sessions } from '../test/populations.ts';
import { hasPublicTraces, NO_PUBLIC_TRACES, publicTrace } from '../test/public-traces.ts';
import { median, seconds } from './timing.ts';

const RUN = { runner: inline };
const SEEDS = [1, 2, 3, 4];
const RUNS = 9;
const average = (values) => values.reduce((a, b) => a + b) / values.length;
const percent = (share) => `${(100 * share).toFixed(1)}%`;
/** Buffers of 0, 2 and 8 mean slots. */
const targetsOf = (values) =>
  [
    [0, 1e-2],
    [2, 1e-2],
    [8, 1e-3],
  ].map(([slots, loss]) => ({ buffer: slots * average(values), loss }));

/** Whole copies, and one that is multiplied by the fraction. */
function shiftedCopies(values, growth, random) {
  const total = new Float64Array(values.length);
  for (let copy = 0; copy < growth; copy++) {
    const shift = copy && Math.floor(random() * values.length);
    values.forEach((value, t) => (total[(t + shift) % values.length] += Math.min(1, growth - copy) * value));
  }
  return total;
}

const METHODS = {
  Burstlab: (today, growth, targets) =>
    targets.map((target) => size({ trace: today }, { ...target, growth, replications: RUNS }, RUN).capacity),
  'multiplied values': ({ values }, growth, targets) =>
    capacitiesOf(
      values.map((value) => growth * value),
      targets,
    ),
  'shifted copies'({ values }, growth, targets) {
    const random = randomStream(1, 'shifts');
    const runs = Array.from({ length: RUNS }, () =>
      capacitiesOf(shiftedCopies(values, growth, random), targets),
    );
    return targets.map((_, point) => median(runs.map((run) => run[point])));
  },
};

/** `cases` are today's sample, the growth, and the values that so many users really sent. */
function printRow(name, cases) {
  const cells = Object.values(METHODS).map((method) => {
    const errors = cases.flatMap(([today, growth, truth]) => {
      const needs = capacitiesOf(truth, targetsOf(truth));
      return method(today, growth, targetsOf(truth)).map((capacity, point) => capacity / needs[point] - 1);
    });
    const bias = average(errors);
    return `${percent(average(errors.map(Math.abs)))} (${bias > 0 ? '+' : ''}${percent(bias)})`;
  });
  console.log(`| ${[name, ...cells].join(' | ')} |`);
}

const simulated = (growths, make, slot = 60) =>
  SEEDS.flatMap((seed) => {
    const random = randomStream(seed, 'users');
    const today = series(make(random, 1), slot);
    return growths.map((growth) => [today, growth, make(random, growth)]);
  });

/** Random shares of a web log's clients, each with the ratio of all requests to theirs, and all of them. */
function clientShares() {
  const lines = readFileSync(publicTrace('planning/nasa-clients.csv'), 'utf8').trim().split('\n').slice(1);
  const rows = lines.map((line) => line.split(','));
  const countsOf = (some) =>
    counted(
      some.map(([time]) => Number(time)),
      2,
      Math.floor(Number(rows.at(-1)[0]) / 2),
    );
  const random = randomStream(1, 'clients');
  return [2, 4, 8].flatMap((share) =>
    Array.from({ length: 8 }, () => {
      const chosen = new Set(
        [...new Set(rows.map(([, client]) => client))].filter(() => random() < 1 / share),
      );
      const some = rows.filter(([, client]) => chosen.has(client));
      return [countsOf(some), rows.length / some.length, countsOf(rows)];
    }),
  );
}

export function printUsersTable() {
  console.log(`| traffic | ${Object.keys(METHODS).join(' | ')} |\n| --- | --- | --- | --- |`);
  if (hasPublicTraces) {
    const shares = clientShares();
    printRow(
      'Web log, from 1/2, 1/4 or 1/8 of its clients to all',
      shares.map(([some, growth, all]) => [series(some, 2), growth, all]),
    );
    printRow(
      'The same, from all to that share',
      shares.map(([some, growth, all]) => [series(all, 2), 1 / growth, some]),
    );
  } else console.log(`| Web log | ${NO_PUBLIC_TRACES} |`);
  const officeHours = (time) =>
    (time / DAY) % 7 < 5 && (time % DAY) / 3600 > 9 && (time % DAY) / 3600 < 17 ? 2 : 0.2;
  const drifting = (time) =>
    daily(0.6)(time) * (0.5 + time / (14 * DAY)) * (1 + 0.3 * Math.sin(time / 50_000));
  for (const [name, { perMinute = 1, ...options }] of Object.entries({
    'Sessions, daily swing of 80%': {},
    'Sparse sessions, swing of 50%': { perMinute: 0.2, shape: daily(0.5) },
    'Sessions, no cycle': { shape: daily(0) },
    'Sessions of unequal rates': { unequal: true },
    'Sessions in office hours': { shape: officeHours },
    'Sessions with a trend and a slow swing': { shape: drifting, peak: 3.2 },
  }))
    printRow(
      `${name}, × 1.5, 3, 10`,
      simulated([1.5, 3, 10], (random, growth) => sessions(random, growth * perMinute, options)),
    );
  printRow(
    'Sessions, daily swing of 80%, × 0.2, 0.5',
    simulated([0.2, 0.5], (random, growth) => sessions(random, growth)),
  );
  printRow(
    '10 on/off users for an hour, × 1.5, 10, 100',
    simulated([1.5, 10, 100], (random, growth) => counted(onOffTimes(random, 10 * growth, 3600), 1, 3600), 1),
  );
}

/** The curve as the page asks for it, at three times the users. */
export async function* users() {
  const random = randomStream(1, 'users');
  const times = onOffTimes(random, 10, 2400).subarray(0, 10_000);
  const log = {
    kind: 'arrivals',
    times: times.map((time) => time - times[0]),
    gaps: null,
    sizes: null,
    columns: [],
  };
  const minutes = sessions(random, 1, { days: 7 });
  for (const { work, trace, goal } of [
    { work: '10,000 arrivals, a loss goal', trace: takeSample(log), goal: { delay: 1, loss: 0.01 } },
    { work: '10,080 slots, a loss goal', trace: series(minutes), goal: { delay: 60, loss: 0.01 } },
    {
      work: '10,000 arrivals, a waiting goal',
      trace: takeSample(log),
      goal: { service: 1, wait: 1, percentile: 99 },
    },
  ]) {
    const time = await seconds(() => growthCurve({ trace }, { ...goal, growth: 3 }, RUN));
    yield {
      work: `the growth curve of ${work}`,
      ours: `${time.toFixed(2)} s`,
      baseline: '',
      target: 'under 1.5 s',
      holds: time < 1.5,
    };
  }
}
