/** What a fit promises of its paths, family by family. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasPublicTraces, NO_PUBLIC_TRACES, publicTrace } from '../../test/public-traces.ts';
import { range } from '../../test/statistics.ts';
import { quantileOf } from '../core/numeric/quantiles.ts';
import { fit, generate, parseModel, size, stringifyModel } from '../index.ts';

const quantity = { of: 'count', unit: '', slot: 1 };
const meanOf = (values) => values.reduce((total, value) => total + value, 0) / values.length;
const pathsOf = (model, count) => range(41).map((seed) => generate(model, { count, seed }));

/** Whole counts in bursts, so strongly correlated that Whittle's estimate of H is at its bound. */
const params = { mean: -2, deviation: 12, negatives: 'zero', ar: [0.95], ma: [], differences: 0 };
const values = generate({ name: 'Bursts', family: 'arma', quantity, params }, { count: 1000 }).map(
  Math.round,
);
const trace = { values, quantity };

describe.each([
  ...['fgn', 'farima', 'm-pareto', 'renewal-reward', 'chaotic', 'video', 'arma'].map((family) => ({
    family,
  })),
  ...['chain', 'on-off', 'on-off-chain', 'ibbp', 'sum'].map((family) => ({ family })),
  { family: 'arma', fitter: 'ma' },
])('%j fitted to whole counts', (options) => {
  test("gives whole counts with the trace's mean, which rounding does not move", () => {
    const model = fit(trace, options);
    const paths = pathsOf(model, values.length);
    expect(Math.abs(quantileOf(paths.map(meanOf), 0.5) / meanOf(values) - 1)).toBeLessThan(0.2);
    expect(paths[0].every((value) => Number.isInteger(value) && value >= 0)).toBe(true);
    const { rounding: _, ...stored } = model.params;
    const fractional = generate({ ...model, params: stored }, { count: values.length, seed: 0 });
    expect(Math.abs(meanOf(paths[0]) - meanOf(fractional))).toBeLessThan(0.51 / values.length);
  });
});

test('a fit whose paths wander is poor, and says that it has no dependable load', () => {
  const model = fit(trace, { family: 'arma', fitter: 'arima' });
  const means = pathsOf(model, values.length).map(meanOf);
  expect(quantileOf(means, 0.75)).toBeGreaterThan(2 * quantileOf(means, 0.25));
  expect(model.fit.quality).toBe('poor');
  expect(model.fit.finding).toMatch(/no dependable load/);
  expect(fit(trace, { family: 'arma' }).fit.finding).not.toMatch(/dependable/);
});

test.each(['renewal', 'phase-type', 'map', 'markov-renewal', 'trains'])(
  '%s takes no byte for an arrival, but its stored models of bytes still open',
  (family) => {
    const bytes = { of: 'values', unit: 'bytes', slot: null };
    expect(() => fit({ values, quantity: bytes }, { family })).toThrow(/single arrivals.*values are bytes/);
    const stored = { ...fit({ values: values.slice(0, 150), quantity }, { family }), quantity: bytes };
    expect(generate(parseModel(stringifyModel(stored)), { count: 5 })).toHaveLength(5);
  },
);

test("fGn fitted to Azure's counts carries their load, and owns up to needing less", (context) => {
  context.skip(!hasPublicTraces, NO_PUBLIC_TRACES);
  const text = readFileSync(publicTrace('series/azure-code-requests-1s.txt'), 'utf8');
  const counts = text.trim().split('\n').map(Number);
  const model = fit(counts, { family: 'fgn' });
  const loads = pathsOf(model, counts.length).map((path) => meanOf(path) / meanOf(counts));
  expect(Math.abs(quantileOf(loads, 0.5) - 1)).toBeLessThan(0.2);
  expect(Math.min(...loads)).toBeGreaterThan(0.3);
  const { capacity, answer } = size(model, { buffer: 10, loss: 1e-3 });
  expect(capacity).toBeGreaterThan(2 * meanOf(counts));
  expect(answer).toMatch(/poor fit.*needs as little as 0\.\d+ times the trace's capacity/);
});

test('a model that is slow to simulate is checked on shorter paths, and says so', () => {
  const long = Float64Array.from(range(150_000), (i) => 100 + (i % 7));
  expect(fit(long, { family: 'chaotic' }).fit.finding).toMatch(/stretches of [\d,]+ values were compared/);
});
