import { beforeAll, expect, test } from 'vitest';
import { EXPERIMENT_IDS } from '../src/core/queue/settings.ts';
import { burstyCounts, lines, workspace } from './built-cli.ts';

const { burstlab, run, write } = workspace();

function json(...args) {
  const { status, stdout, stderr } = burstlab(...args, '--json');
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

beforeAll(() => {
  write('trace.txt', lines(burstyCounts(3000)));
  burstlab('fit', 'trace.txt', '--slot', 0.5, '--of', 'count', '--model', 'mmpp', '-o', 'model.json');
});

test('a queue at the required capacity loses just what the target allows', () => {
  const { capacity, poisson } = json('size', 'trace.txt', '--buffer', 40, '--loss', 0.01);
  expect(json('queue', 'trace.txt', '--capacity', capacity, '--buffer', 40).figures.loss.value).toBeCloseTo(
    0.01,
    9,
  );
  expect(poisson).toBeLessThan(capacity);
});

test('a model is sized on paths as long as its trace, and both commands agree', () => {
  const sized = json('size', 'model.json', '--delay', 2, '--loss', 0.01);
  expect(sized).toMatchObject({
    slots: 3000,
    paths: 31,
    perSecond: 2 * sized.capacity,
    buffer: 4 * sized.capacity,
  });
  const { figures } = json('queue', 'model.json', '--experiment', 'sizing', '--delay', 2, '--loss', 0.01);
  expect(figures.capacity).toEqual({ value: sized.capacity, low: sized.low, high: sized.high });
});

test('a seed gives the same result with any number of workers', () => {
  const [one, three] = [1, 3].map((workers) =>
    json('queue', 'model.json', '--length', 3000, '--workers', workers),
  );
  expect(three).toEqual(one);
  expect(json('queue', 'model.json', '--length', 3000, '--seed', 99)).not.toEqual(one);
});

test.each(EXPERIMENT_IDS)('%s prints its settings and a table', (experiment) => {
  const { stdout, status } = burstlab(
    'queue',
    'model.json',
    '--experiment',
    experiment,
    '--replications',
    2,
    '--length',
    2000,
  );
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^--[a-z]+ .*\n\n +Simulated +Interval/)]);
  expect(stdout).not.toMatch(/NaN|undefined|null/);
});

test('amounts take their units, and are refused where the traffic gives them no meaning', () => {
  const bytes = ['trace.txt', '--unit', 'bytes', '--slot'];
  expect(json('queue', ...bytes, '500ms', '--capacity', '0.2kbit/s', '--buffer', '0.04kB')).toEqual(
    json('queue', ...bytes, 0.5, '--capacity', 12.5, '--buffer', 40),
  );
  expect(burstlab('size', 'trace.txt', '--delay', '200ms', '--loss', '1%')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"200ms" needs the length of a slot'),
  });
});

test('other classes are rates or model files, each with its own service', () => {
  const servers = [
    'queue',
    'model.json',
    '--experiment',
    'servers',
    '--length',
    300,
    '--service-time',
    0.001,
    '--replications',
    2,
  ];
  const result = json(...servers, '--beside', '2/s@0.05@deterministic,model.json', '--priority', 'last');
  expect(result.beside).toMatchObject([
    { name: 'Poisson', rate: 2, serviceTime: 0.05, service: 'deterministic' },
    { serviceTime: 0.001, service: 'exponential' },
  ]);
  expect(result.figures.meanWaitOfClass3.value).toBeGreaterThan(0);
  expect(burstlab(...servers, '--beside', '2').stdout).toMatch(/Poisson: mean wait +\d/);
  expect(burstlab(...servers, '--beside', '2@soon')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"soon"'),
  });
});

test('an unstable load and a short trace are named', () => {
  expect(burstlab('queue', 'trace.txt', '--load', 1.2).stderr).toMatch(
    /warning: The load is 120%, so the queue is unstable/,
  );
  const piped = run(['size', '-', '--buffer', 0, '--loss', 1e-6], { input: '1\n5\n2\n' });
  expect([piped.stdout, piped.stderr]).toEqual([
    expect.stringContaining('the trace needs 5 units/slot'),
    expect.stringContaining('3 slots are too few'),
  ]);
});

test.each([
  [2, /--buffer or --delay/, 'size', 'trace.txt', '--loss', 0.01],
  [2, /--loss must be a number from 0 to 0.5/, 'size', 'trace.txt', '--buffer', 1, '--loss', 2],
  [2, /does not use --ports/, 'queue', 'trace.txt', '--ports', 4],
  [1, /negative values/, 'size', write('signed.txt', '1\n-2\n3\n'), '--buffer', 1, '--loss', 0.1],
  [
    1,
    /no sizes to serve/,
    'queue',
    'trace.txt',
    '--experiment',
    'servers',
    '--service',
    'sizes',
    '--workers',
    2,
  ],
])('exits %i with %s', (status, message, ...args) =>
  expect(burstlab(...args)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) }),
);
