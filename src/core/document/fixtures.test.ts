import { readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../../../test/reference.ts';
import { range } from '../../../test/statistics.ts';
import { answer } from '../calculators/answer.ts';
import { CALCULATORS } from '../calculators/registry.ts';
import { simulate } from '../models/model.ts';
import { decodeLink } from './link.ts';
import { readModelFile } from './model-file.ts';
import { readStoredWorkspace } from './stored-workspace.ts';
import { VERSION } from './versions.ts';

// The fixtures stand for files and links that users hold, so they are never regenerated. Their models were
// fitted to a seeded MMPP path. `paths.json` has the first values that each model gave.
describe.each(range(VERSION).map((i) => i + 1))('format version %d', (version) => {
  const fixture = (name) =>
    readFileSync(new URL(`fixtures/v${version}/${name}`, import.meta.url), 'utf8').trim();
  const content = (json) => {
    const { burstlab, version, ...rest } = JSON.parse(json);
    return rest;
  };
  /** Version 1's inputs move out of its view. */
  const asVersion2 = (document) => {
    if (version > 1) return document;
    const { lags, questions, burstiness, queue, ...view } = document.view;
    const { linear: linearPeakedness, density: burstDensity, ...measuring } = burstiness ?? {};
    const { linear: linearOverflow, theory: overflowFormulas, ...queueing } = queue ?? {};
    return {
      ...document,
      inputs: { lags, questions, burstiness: burstiness && measuring, queue: queue && queueing },
      view: { ...view, linearPeakedness, burstDensity, linearOverflow, overflowFormulas },
    };
  };
  /** A document as it should open: the goal moves out of the queues' settings, and nothing else changes. */
  const expected = (stored) => {
    if (version > 2) return stored;
    const { inputs, view, ...rest } = asVersion2(stored);
    const { delay, loss, ...queue } = inputs.queue ?? {};
    const goal = delay ? 'delay' : queue.buffer && 'buffer';
    const target = { goal, delay, loss, buffer: queue.buffer, basis: queue.basis };
    return {
      ...rest,
      inputs: { ...inputs, ...(inputs.queue && { queue, target }) },
      view: {
        ...view,
        open: { queue: 'capacity', best: 'fit' }[view.open] ?? view.open,
        ranking: view.open === 'best' || undefined,
        capacity: (view.experiment ?? 'sizing') === 'sizing' ? undefined : 'queues',
      },
    };
  };
  const paths = JSON.parse(fixture('paths.json'));
  // Engines may differ in the last bit of a logarithm.
  const expectPath = (model, seed, frozen) => expectClose(simulate(model, frozen.length, seed), frozen, 1e-9);

  test.each(['tes.json', 'mmpp.json'])('%s opens whole and gives its path', (name) => {
    const model = readModelFile(fixture(name));
    expect(model).toMatchObject(content(fixture(name)));
    expectPath(model, 1, paths[name]);
  });

  test('a model of each family opens whole and gives its path', () => {
    for (const line of fixture('families.jsonl').split('\n')) {
      const { path, ...file } = JSON.parse(line);
      const model = readModelFile(JSON.stringify(file));
      expect(model).toMatchObject(content(JSON.stringify(file)));
      expectPath(model, 1, path);
    }
  });

  test("a stored workspace opens with every view's settings, and its questions have answers", () => {
    const stored = readStoredWorkspace(JSON.parse(fixture('workspace.json')));
    const { document, ...rest } = content(fixture('workspace.json'));
    expect(stored).toEqual({
      id: 'version-1',
      untouched: false,
      ranking: null,
      ...rest,
      document: expected(document),
    });
    for (const [id, calculator] of Object.entries(CALCULATORS)) {
      const question = stored.document.inputs.questions[id];
      if (question)
        expect(answer(calculator, question).values[Object.keys(calculator.targets)[0]]).toBeGreaterThan(0);
    }
  });

  test('the link opens whole and gives its paths', async () => {
    const link = fixture('link.txt');
    const document = await decodeLink(link);
    expect(document).toEqual(expected(content(inflateSync(Buffer.from(link.split('.')[2], 'base64url')))));
    expect(document.summary.curves.acf.y).toHaveLength(document.inputs.lags + 1);
    paths['link.txt'].forEach((frozen, i) => expectPath(document.models[i], document.seed, frozen));
  });
});

test.each([
  [{ view: 7 }, /at document.inputs/],
  [
    { view: { selected: null, lags: 50, pathLength: 300, flipped: [], queue: [] } },
    /at document.inputs.queue/,
  ],
  [{ view: { selected: null, lags: 0, pathLength: 300, flipped: [] } }, /at document.inputs.lags/],
])('a damaged document of version 1 is refused, with the place named: %j', (damage, message) => {
  const document = { models: [], seed: 1, summary: null, ...damage };
  expect(() => readStoredWorkspace({ burstlab: 'workspace', version: 1, document, trace: null })).toThrow(
    message,
  );
});
