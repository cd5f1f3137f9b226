import { expect, test } from 'vitest';
import { fgn } from '../../../../test/fgn.ts';
import { VALUES } from '../../../../test/odd-data.ts';
import { range } from '../../../../test/statistics.ts';
import { PROCESSES } from '../../../../test/verdict-cases.ts';
import { withoutHoles } from '../../trace/omitted.ts';
import { measured } from '../burstiness/traffic-forms.ts';
import { measureSample } from '../report.ts';
import { judgeMemory } from './memory.ts';
import { fitSpectra } from './spectra.ts';

const measure = (values) => measureSample({ values, quantity: VALUES, notes: [] });
const memoryOf = (values) => judgeMemory(measured(values, VALUES)).memory;

test.each([
  ['White noise', 'none', /^It has next to no memory/],
  ['Pareto values, shape 1.5', 'none', /next to no memory/],
  ['AR(1), 0.9', 'short', /^It has short memory/],
  ['fGn, H = 0.8', 'long', /^It has long memory.*every scale/],
  ['White noise + daily sine of 60', 'none', /^Apart from its cycles, it has next to no memory/],
  ['White noise + rise of 30', 'none', /^Apart from its changes of level, it has next to no memory/],
  ['AR(1), 0.5 + shift of 30', 'short', /^Apart from its changes of level, it has short memory/],
])('%s has the memory "%s", and the sentence says the same', (process, memory, sentence) => {
  const found = measure(PROCESSES[process](4000, 1));
  expect([found.memory, found.summary[1]]).toEqual([memory, expect.stringMatching(sentence)]);
});

test('too few values, equal values and none at all leave it unclear', () => {
  const short = measure(PROCESSES['fGn, H = 0.9'](150, 1));
  expect([short.memory, short.summary[1]]).toEqual(['unclear', expect.stringMatching(/unclear.*too short/)]);
  expect([500, 0].map((count) => measure(new Float64Array(count)).memory)).toEqual(['unclear', 'unclear']);
});

test('a random walk is not said to have short memory or none', () => {
  let level = 0;
  expect(memoryOf(fgn(0.5, 4096, 1).map((x) => (level += x)))).toMatch(/unclear|long/);
});

test('a cycle is taken out across unknown slots', () => {
  const values = PROCESSES['White noise + daily sine of 60'](4000, 1).fill(NaN, 1000, 1317);
  const known = withoutHoles({ values });
  expect(judgeMemory({ ...measured(known.values, VALUES), omitted: known.omitted }).memory).toBe('none');
});

test('memory that ends within a block of a long series is still seen', () => {
  const found = ['White noise', 'AR(1), 0.5'].map((process) => memoryOf(PROCESSES[process](100_000, 1)));
  expect(found).toEqual(['none', 'short']);
});

test('the exact spectrum of two AR(1) terms is fitted as short memory', () => {
  const term = (phi, x) => (1 - phi ** 2) / (1 + phi ** 2 - 2 * phi * Math.cos((2 * Math.PI) / x));
  const pools = range(60).map((i) => {
    const x = 4000 / 1.13 ** i;
    return { x, y: term(0.5, x) + term(0.95, x), size: 1.13 ** i };
  });
  const { short, long } = fitSpectra(pools);
  const ratios = pools.map(({ y }, i) => y / short.power[i]);
  expect(Math.max(...ratios) / Math.min(...ratios)).toBeLessThan(1.1);
  expect(short.cost).toBeLessThan(long.cost);
});
