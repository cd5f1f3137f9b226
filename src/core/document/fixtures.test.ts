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
    expect(stored).toMatchObject(content(fixture('workspace.json')));
    for (const [id, calculator] of Object.entries(CALCULATORS)) {
      const question = stored.document.view.questions[id];
      if (question)
        expect(answer(calculator, question).values[Object.keys(calculator.targets)[0]]).toBeGreaterThan(0);
    }
  });

  test('the link opens whole and gives its paths', async () => {
    const link = fixture('link.txt');
    const document = await decodeLink(link);
    expect(document).toMatchObject(content(inflateSync(Buffer.from(link.split('.')[2], 'base64url'))));
    expect(document.summary.curves.acf.y).toHaveLength(document.view.lags + 1);
    paths['link.txt'].forEach((frozen, i) => expectPath(document.models[i], document.seed, frozen));
  });
});
