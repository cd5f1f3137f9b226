import { beforeAll, expect, test } from 'vitest';
import { lines, workspace } from './built-cli.ts';

const { burstlab, write } = workspace();
const GOAL = ['--wait', '100ms', '--percentile', 100];

/** A request about every 10 s, and five at nearly one time. */
beforeAll(() => {
  const times = [
    ...Array.from({ length: 50 }, (_, i) => 10 * i + 3 * Math.sin(i)),
    505.01,
    505.02,
    505.03,
    505.04,
    505.05,
  ];
  write(
    'log.csv',
    lines(['time (s),latency_ms,Rows read', ...times.map((time, i) => `${time},2000,${400 + (i % 3)}`)]),
  );
});

test.each(['2s', 'duration', 'latency_ms', '5ms * "Rows read"'])(
  'servers for a service time of %s',
  (service) => {
    const { status, stdout, stderr } = burstlab(
      'size',
      'log.csv',
      '--service',
      service,
      ...GOAL,
      '--per-replica',
      2,
      '--json',
    );
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      servers: 5,
      replicas: 3,
      paths: 1,
      meanService: expect.closeTo(2, 1),
    });
  },
);

test('the sentence goes to standard output, and what it rests on to standard error', () => {
  const { stdout, stderr } = burstlab(
    'size',
    'log.csv',
    '--service',
    'duration',
    ...GOAL,
    '--slot',
    10,
    '--growth',
    2,
  );
  expect(stdout).toMatch(/^With 2 times the users, \d+ servers/);
  expect(stderr).toMatch(/note: .*spread at random.*\n(.*\n)*note: .*may include time spent waiting/);
});

test.each([
  [
    [],
    2,
    /--loss is missing\. For a capacity, give --loss .* For servers, give --service, --wait and --percentile/,
  ],
  [['--service', 1], 2, /--wait and --percentile are missing/],
  [['--service', 1, ...GOAL, '--buffer', 5], 2, /cannot go with --buffer/],
  [['--service', '1ms*Rows_read', ...GOAL], 1, /character 5: .* Did you mean "Rows read"\?/],
  [['--service', '1 +* 2', ...GOAL], 1, /character 4: a number or a column is missing/],
])('size %j is refused', (args, code, message) => {
  const { status, stderr } = burstlab('size', 'log.csv', ...args);
  expect(stderr).toMatch(message);
  expect(status).toBe(code);
});
