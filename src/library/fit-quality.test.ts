/** Fits own up to their misses, wherever their model goes. */
import { describe, expect, test } from 'vitest';
import { addModel } from '../core/document/edit.ts';
import { decodeLink, encodeLink } from '../core/document/link.ts';
import { EMPTY_DOCUMENT } from '../core/document/schema.ts';
import { fgnCorrelation } from '../core/models/engines/gaussian/noise.ts';
import { shareBetweenPaths } from '../core/models/engines/variance-time/path-mean.ts';
import { calc, fit, generate, generateStream, parseModel, queue, size, stringifyModel } from '../index.ts';

const quantity = { of: 'count', unit: '', slot: 1 };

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
    expect(queue(model, { load: 0.8, length: 200 }).warnings.join()).toMatch(verdict);
    expect(calc('erlang-b', { trace: model, holding: 2, servers: 12 }).answer).toMatch(verdict);
  });

  test.each([
    ['values', null],
    ['csv', null],
    ['k6', '//'],
    ['locust', '#'],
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

test('a fit to fractional values is not rounded', () => {
  const thirds = values.map((value) => value / 3);
  expect(fit(thirds, { family: 'fgn' }).params).not.toHaveProperty('rounding');
});

test('a fit says when H is at its bound', () => {
  expect(fit(trace, { family: 'fgn' }).fit.warnings.join()).toMatch(/H is held at its bound/);
});
