import { expect, test } from 'vitest';
import { COUNTS } from '../../../../test/odd-data.ts';
import { expectClose } from '../../../../test/reference.ts';
import { expectMean, range, total } from '../../../../test/statistics.ts';
import { replicate } from '../experiments.ts';
import { trafficStatsOf } from '../queue-input.ts';
import { resolveSettings } from '../resolved-settings.ts';
import { bernoulliCrossbar } from './crossbar.ts';

/** Source alpha of Sole et al. in two states: bursts of 1,005 slots and silences of 3,300, at a mean rate of 0.0048. */
const ALPHA = {
  family: 'mmbbp',
  quantity: COUNTS,
  params: {
    law: 'fixed',
    states: [
      { chance: 0.01781315704907497, size: 1 },
      { chance: 0.0008369021714180785, size: 1 },
    ],
    moves: [
      [0, 1 / 1005],
      [1 / 3300, 0],
    ],
  },
};

test('150 sources alpha on each port give row alpha of Table 6 in Sole et al.', () => {
  const settings = resolveSettings(trafficStatsOf({ model: ALPHA }), { perPort: 150 }, 1);
  const runs = range(31).map((index) => replicate({ model: ALPHA }, 'crossbar', settings, index).figures);
  // The paper gives one run and no interval, so each of its figures must lie among those of single runs.
  const printed = { meanDelay: 2.69, delayDeviation: 3.31, queueDeviation: 0.4 };
  for (const [key, figure] of Object.entries(printed)) {
    expect(Math.min(...runs.map((run) => run[key])), key).toBeLessThan(figure);
    expect(Math.max(...runs.map((run) => run[key])), key).toBeGreaterThan(figure);
  }
  const delays = runs.map(({ meanDelay }) => meanDelay);
  expectClose(total(delays) / delays.length, printed.meanDelay, 0.05);
  expect(Math.min(...delays)).toBeGreaterThan(bernoulliCrossbar(16, 0.72).meanDelay);
  // The printed mean queue of 0.131 is not compared: by Little's law it belongs to a load of 0.78.
  const loads = runs.map(({ meanQueue, meanDelay }) => (16 * meanQueue) / meanDelay);
  expectMean(loads, 0.72, "the load by Little's law");
});
