/** Fits own up to their misses, wherever their model goes. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasPublicTraces, NO_PUBLIC_TRACES, publicTrace } from '../../test/public-traces.ts';
import { range } from '../../test/statistics.ts';
import { addModel } from '../core/document/edit.ts';
import { decodeLink, encodeLink } from '../core/document/link.ts';
import { EMPTY_DOCUMENT } from '../core/document/schema.ts';
import { fgnCorrelation } from '../core/models/engines/gaussian/noise.ts';
import { shareBetweenPaths } from '../core/models/engines/variance-time/path-mean.ts';
import { quantileOf } from '../core/queue/quantiles.ts';
import { calc, fit, generate, generateStream, parseModel, queue, size, stringifyModel } from '../index.ts';

const quantity = { of: 'count', unit: '', slot: 1 };
const meanOf = (values) => values.reduce((total, value) => total + value, 0) / values.length;
const pathsOf = (model, count) => range(41).map((seed) => generate(model, { count, seed }));

/** Whole counts in bursts, so strongly correlated that Whittle's estimate of H is at its bound. */
const params = { mean: -2, deviation: 12, negatives: 'zero', ar: [0.95], ma: [], differences: 0 };
const values = generate({ name: 'Bursts', family: 'arma', quantity, params }, { count: 1000 }).map(
  Math.round,
);
const trace = { values, quantity };

describe('a poor fit', () => {
  const model = fit(trace, { family: 'poisson', fitter: 'plain' });
  const verdict = /is a poor fit to its trace\. A typical path has .* variance.* fits it better\./;

  test('says what is off, and keeps that in its file and its link', async () => {
    expect(model.fit).toMatchObject({ quality: 'poor', better: 'multiscale' });
    expect(parseModel(stringifyModel(model)).fit).toEqual(model.fit);
    const document = await decodeLink(await encodeLink(addModel(EMPTY_DOCUMENT, model)));
    expect(document.models[0].fit).toEqual(model.fit);
  });

  test('says so in every answer', () => {
    const sizing = size(model, { buffer: 10, loss: 0.01 });
    expect(sizing.answer).toMatch(verdict);
    expect(sizing.warnings.join()).toMatch(verdict);
    expect(queue(model, { load: 0.8 }).warnings.join()).toMatch(verdict);
    expect(calc('erlang-b', { trace: model, holding: 2, servers: 12 }).answer).toMatch(verdict);
  });

  test.each([
    ['values', null],
    ['csv', null],
    ['k6', '//'],
    ['python', '#'],
    ['matlab', '%'],
    ['r', '#'],
  ])('says so in an export as %s', async (format, mark) => {
    const notes = [];
    const stream = generateStream(model, { format, count: 20, onNote: (note) => notes.push(note) });
    const lines = (await new Response(stream).text()).split('\n').filter((line) => verdict.test(line));
    expect(notes.join()).toMatch(verdict);
    expect(lines.map((line) => line.split(' ')[0])).toEqual(mark ? [mark] : []);
  });
});

test('a good fit is a note in an answer, and no warning', () => {
  const { notes, warnings } = size(fit(trace, { family: 'multiscale' }), { buffer: 10, loss: 0.01 });
  expect(notes.join()).toMatch(/is a good fit/);
  expect(warnings.join()).not.toMatch(/fit to its trace/);
});

test("the share of fGn's variance between paths is n^(2H - 2)", () => {
  expect(shareBetweenPaths(fgnCorrelation(0.9), 3000)).toBeCloseTo(3000 ** -0.2, 4);
});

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

test('a fit to fractional values is not rounded', () => {
  const thirds = values.map((value) => value / 3);
  expect(fit(thirds, { family: 'fgn' }).params).not.toHaveProperty('rounding');
});

test('a fit says when H is at its bound', () => {
  expect(fit(trace, { family: 'fgn' }).fit.warnings.join()).toMatch(/H is held at its bound/);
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
  expect(answer).toMatch(/poor fit.*needs 0\.\d+ times the trace's capacity/);
});
