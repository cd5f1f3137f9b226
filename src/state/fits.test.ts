import { describe, expect, test } from 'vitest';
import { openPage, QUICK_TASKS, traceFile } from '../../test/fake-browser.ts';
import { InputError } from '../core/base/input-error.ts';
import { readModelFile, writeModelFile } from '../core/document/model-file.ts';

function following(page) {
  page.state.followCurves();
  page.state.followFirstFit();
  return page.settle();
}

/** A page that has just opened a trace, with some of its tasks held back. */
async function opened({ hold = [] } = {}) {
  const page = await following(await openPage());
  page.holding = new Set(hold);
  page.calls = [];
  return page.open(traceFile('mine.txt'));
}

const first = (page) => page.document.models[0];
const shape = (page) => page.state.setParams(first(page), { ...first(page).params, stitching: 0.123 });

async function resample(page, choice) {
  await page.state.loadTrace({ ...page.workspace.trace, choice });
  await page.settle();
}

describe('the first model', () => {
  test('is fitted once its first curves are drawn, and says until then that it is not', async () => {
    const page = await opened({ hold: ['curves', 'fit'] });
    expect(page.calls).not.toContain('fit');
    await page.release('curves');
    expect(page.jobs.map(({ label }) => label)).toEqual(['Fitting TES']);
    expect(first(page).unfitted).toBe('starter');
    await page.release();
    expect([first(page).fit.label, first(page).unfitted]).toEqual(['Quick', undefined]);
    expect(page.calls.filter((call) => call === 'fit')).toHaveLength(1);
  });

  test('is fitted under another view too, and gets its curves when the Fit view opens', async () => {
    const page = await opened({ hold: ['curves'] });
    page.state.editView({ open: 'capacity' });
    await page.settle();
    expect(first(page).fit.label).toBe('Quick');
    await page.release();
    page.calls = [];
    shape(page);
    expect((await page.settle()).calls).not.toContain('curves');
    page.state.editView({ open: 'fit' });
    expect((await page.settle()).calls).toContain('curves');
  });

  test('is fitted in no step of its own', async () => {
    const page = await opened();
    page.state.undo();
    expect(page.workspace.trace.name).not.toBe('mine.txt');
    page.state.redo();
    expect([page.workspace.trace.name, first(page).fit.label]).toEqual(['mine.txt', 'Quick']);
  });

  test('is fitted again when undo brings the unfitted one back, and redo still works', async () => {
    const page = await opened({ hold: ['fit'] });
    page.state.updateModel(1, { name: 'Mine', provisional: false });
    await page.release();
    expect(first(page)).toMatchObject({ name: 'Mine', fit: { label: 'Quick' } });
    page.state.undo();
    await page.settle();
    expect(first(page)).toMatchObject({ name: 'TES', fit: { label: 'Quick' } });
    page.state.redo();
    expect(page.modelNames).toEqual(['Mine']);
  });

  test('is fitted after a reload that cut the fit short', async () => {
    const page = await following(await (await opened({ hold: ['fit'] })).reload());
    expect([page.workspace.trace.name, first(page).fit.label]).toEqual(['mine.txt', 'Quick']);
  });

  test('keeps an edit that was made during the fit, and its file says that it was shaped by hand', async () => {
    const page = await opened({ hold: ['fit'] });
    shape(page);
    await page.release();
    expect([first(page).params.stitching, first(page).fit, page.jobs]).toEqual([0.123, undefined, []]);
    expect(readModelFile(writeModelFile(first(page))).unfitted).toBe('edited');
  });

  test('stays unfitted once the user cancels the fit', async () => {
    const page = await opened({ hold: ['fit'] });
    page.jobs[0].cancel();
    await page.release();
    page.state.editView({ pathLength: 100 });
    await page.settle();
    expect([first(page).unfitted, page.jobs, page.notices]).toEqual(['starter', [], []]);
  });

  test('says why it could not be fitted', async () => {
    const fit = () => Promise.reject(new InputError('Out of reach.'));
    const page = await following(await openPage({ overrides: { ...QUICK_TASKS, fit } }));
    await page.open(traceFile('mine.txt'));
    expect([page.state.useFits.getState()[1].problem, first(page).unfitted]).toEqual([
      'Out of reach.',
      'starter',
    ]);
  });

  test.each([{ sum: 2 }, { to: 60 }])(
    'is refitted in its place for %o, even after Fit and a new name',
    async (choice) => {
      const page = await opened();
      await page.state.fitModel(first(page), 'autocorrelation');
      page.state.updateModel(1, { name: 'Mine' });
      await resample(page, choice);
      const { count } = page.workspace.trace.analysis.summary;
      expect(count).toBeLessThan(100);
      expect(page.document.models).toMatchObject([
        { id: 1, name: 'Mine', traceLength: count, fit: { label: 'Quick' } },
      ]);
    },
  );

  test('is neither refitted nor given a twin once it was shaped by hand', async () => {
    const page = await opened();
    shape(page);
    const { models } = page.document;
    await resample(page, { sum: 2 });
    expect(page.document.models).toEqual(models);
  });

  test('of an earlier file is not refitted to a later one', async () => {
    const page = await opened();
    await page.state.fitModel(first(page), 'autocorrelation');
    const { params } = first(page);
    await page.open(traceFile('other.txt', 50));
    await resample(page, { sum: 2 });
    expect(page.document.models).toMatchObject([{ params, traceLength: 100 }, { traceLength: 50 }]);
  });
});

test('a fit is taken back without losing later edits, as a step that can be undone', async () => {
  const page = await opened();
  shape(page);
  await page.state.fitModel(first(page), 'autocorrelation');
  page.state.editInputs({ lags: 20 });
  page.state.takeBackFit(1);
  expect(page.document).toMatchObject({
    inputs: { lags: 20 },
    models: [{ params: { stitching: 0.123 }, fit: undefined, unfitted: 'edited' }],
  });
  page.state.undo();
  expect(first(page).fit.label).toBe('Quick');
});

describe('capacities are compared like with like', () => {
  async function sized(file) {
    const page = await (await openPage()).open(file);
    const { followTraffic, followAll, traceNeed, selectedNeed, traceNeedInSlots } = page.state;
    followTraffic();
    followAll(traceNeed, selectedNeed, traceNeedInSlots);
    await page.settle();
    const [trace, model, inSlots] = [traceNeed, selectedNeed, traceNeedInSlots].map(
      ({ useStore }) => Object.values(useStore.getState().results)[0],
    );
    return { trace, model, inSlots };
  }

  test('beside a series, a model is queued for as many slots', async () => {
    const { trace, model, inSlots } = await sized(traceFile('mine.txt'));
    expect([trace.slots, model.slots, inSlots]).toEqual([100, 100, undefined]);
  });

  test('beside a model in slots, a log is also queued in slots, where its clumps are unseen', async () => {
    const times = Array.from({ length: 3000 }, (_, i) => 1.7e9 + 7 * Math.floor(i / 30) + (i % 30) / 1000);
    const { trace, model, inSlots } = await sized(new File([`time\n${times.join('\n')}`], 'log.csv'));
    expect([trace.inSlots, model.inSlots, inSlots.inSlots]).toEqual([false, true, true]);
    expect(inSlots.value).toBeLessThan(trace.value);
  });
});
