import { expect, test, vi } from 'vitest';
import { openPage } from '../../test/fake-browser.ts';

const ROWS = 100_000;
const longSeries = (least) =>
  new File([Array.from({ length: ROWS }, (_, i) => least + ((i * i) % 17) + (i % 5)).join('\n')], 'long');

async function following() {
  const page = await openPage();
  page.state.editInputs({ queue: { replications: 2 } });
  page.state.followTraffic();
  page.state.traceNeed.follow();
  page.state.followFirstModel();
  return page;
}

const until = (check) => vi.waitFor(check, { timeout: 30_000 });

test('a long trace gets its own capacity first, then its comparison, and then its first model', async () => {
  const page = await following();
  const stages = [];
  page.state.traceNeed.useStore.subscribe(({ results: { only: need } }) => {
    if (need && page.workspace.trace.name === 'long') stages.push({ ...need, models: page.modelNames });
  });
  void page.state.openFiles([longSeries(0)]);
  await until(() => expect(page.document.models).toMatchObject([{ traceLength: ROWS, unfitted: 'starter' }]));

  expect(stages[0]).toMatchObject({ baseline: null, models: [] });
  expect(stages[0].value).toBeGreaterThan(stages[0].mean);
  expect(stages.at(-1)).toMatchObject({ baseline: expect.any(Number), value: stages[0].value, models: [] });

  // The model is part of the opening: one step back leaves the file, and removing the model brings no other.
  page.state.editDocument((document) => ({ ...document, models: [] }));
  expect((await page.settle()).modelNames).toEqual([]);
  page.state.undo();
  page.state.undo();
  expect(page.workspace.trace.name).not.toBe('long');
});

test('a long trace that cannot be queued still opens, says why, and gets its first model', async () => {
  const page = await following();
  void page.state.openFiles([longSeries(-3)]);
  await until(() => expect(page.document.models).toMatchObject([{ traceLength: ROWS }]));
  expect(page.state.useTraffic.getState().problems.only).toContain('negative values');
});
