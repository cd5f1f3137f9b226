import { expect, test } from 'vitest';
import { BURSTY, experiment } from '../../../../test/queue.ts';
import { expectMean, range } from '../../../../test/statistics.ts';
import { replicate } from '../experiments.ts';

/**
 * The exact loss at one output of a 2 x 2 switch under Bernoulli input. The state lists the inputs of the waiting
 * cells, oldest first, and its distribution is followed until it has settled.
 */
function lossOfTwoPorts(load, places) {
  const p = load / 2;
  const arrivals = { '': (1 - p) ** 2, a: p * (1 - p), b: p * (1 - p), ab: p ** 2 / 2, ba: p ** 2 / 2 };
  let [states, lost] = [new Map([['', 1]]), 0];
  for (let cycle = 0; cycle < 500; cycle++) {
    const next = new Map();
    lost = 0;
    for (const [waiting, share] of states) {
      for (const [cells, chance] of Object.entries(arrivals)) {
        const accepted = cells.split('').filter((input) => waiting.split(input).length - 1 < places);
        const after = (waiting + accepted.join('')).slice(1);
        lost += share * chance * (cells.length - accepted.length);
        next.set(after, (next.get(after) ?? 0) + share * chance);
      }
    }
    states = next;
  }
  return lost / load;
}

const settingsOf = (given) =>
  experiment('crossbar', BURSTY, { length: 2000, replications: 1, ...given }).settings;

test('limited crosspoints lose what their Markov chain says', () => {
  const settings = settingsOf({ ports: 2, portLoad: 0.9, crosspoint: 3 });
  const runs = range(32).map((index) => replicate('poisson', 'crossbar', settings, index));
  expectMean(
    runs.map(({ figures }) => figures.loss),
    lossOfTwoPorts(0.9, 3),
    'the loss',
  );
  for (const [i, places] of [1, 2, 3, 4].entries())
    expectMean(
      runs.map(({ curves }) => curves.cellLoss[i]),
      lossOfTwoPorts(0.9, places),
      `the loss with ${places}`,
    );
  expect(Math.max(...runs.map(({ figures }) => figures.peakQueue))).toBe(3);
});

test('a buffer as long as the longest queue changes nothing, and one cell less loses some', () => {
  const settings = settingsOf({ ports: 4, perPort: 2 });
  const run = (crosspoint) =>
    replicate({ model: BURSTY }, 'crossbar', { ...settings, crosspoint }, 0).figures;
  const unlimited = run(undefined);
  expect(run(unlimited.peakQueue)).toEqual(unlimited);
  expect(run(unlimited.peakQueue - 1).loss).toBeGreaterThan(0);
});
