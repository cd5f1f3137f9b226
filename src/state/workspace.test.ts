import { describe, expect, test } from 'vitest';
import { openPage, QUICK_TASKS, traceFile } from '../../test/fake-browser.ts';

describe('undo', () => {
  test('takes back each input as a step, and leaves the view alone', async () => {
    const page = await openPage();
    const { editInputs, editView, updateModel, undo, redo } = page.state;
    const questions = { 'erlang-b': { values: { rate: 777 / 3600 } } };
    updateModel(1, { name: 'Mine' });
    editView({ open: 'calculators', pathLength: 1000 });
    editInputs({ questions });
    editInputs({ questions: structuredClone(questions) });
    const { view } = page.document;
    undo();
    expect([page.modelNames, page.document.inputs.questions, page.document.view]).toEqual([
      ['Mine'],
      undefined,
      view,
    ]);
    undo();
    expect([page.modelNames, page.document.view]).toEqual([['TES'], view]);
    redo();
    editView({ open: 'capacity' });
    redo();
    expect(page.document).toMatchObject({ inputs: { questions }, view: { open: 'capacity' } });
  });

  test('selects another model when the selected one goes', async () => {
    const page = await openPage();
    await page.state.createModel('mmpp');
    page.state.undo();
    expect(page.document.view.selected).toBe(1);
  });

  test('takes back a drag as one step, and a job that ends during it as another', async () => {
    const page = await openPage();
    const { beginGesture, endGesture, editInputs, createModel, undo } = page.state;
    beginGesture();
    for (const lags of [10, 11, 12]) editInputs({ lags });
    await createModel('mmpp');
    for (const lags of [13, 14]) editInputs({ lags });
    endGesture();
    const steps = [1, 2, 3].map(() => (undo(), [page.document.inputs.lags, page.modelNames.length]));
    expect(steps).toEqual([
      [12, 2],
      [12, 1],
      [50, 1],
    ]);
  });

  test("keeps a closed trace's file and not its columns, and reads it again", async () => {
    const page = await (await openPage()).open(traceFile('mine.txt'));
    const { summary } = page.workspace.trace.analysis;
    page.state.closeTrace();
    const kept = Object.values(page.state.useHistory.getState()).flat();
    expect(kept.filter(({ trace }) => trace?.analysis)).toEqual([]);
    page.calls = [];
    page.state.undo();
    await page.settle();
    expect(page.calls).toEqual(['read', 'measure']);
    expect(page.workspace.trace.analysis.summary).toEqual(summary);
    page.state.redo();
    expect(page.workspace.trace).toBeNull();
  });

  test('of a new sample measures the trace again without reading it', async () => {
    const page = await (await openPage()).open(traceFile('mine.txt'));
    await page.state.loadTrace({ ...page.workspace.trace, choice: { sum: 2 } });
    page.calls = [];
    page.state.undo();
    await page.settle();
    expect([page.calls, page.workspace.trace.analysis.summary.count]).toEqual([['measure'], 100]);
  });
});

describe.each([
  ['fit', (state, model) => state.fitModel(model, 'any')],
  ['aggregation', (state, model) => state.matchQueue(model, 0.7)],
])('a late answer of %s', (task, start) => {
  async function fitting() {
    const aggregation = (params) => ({
      fit: { params, label: 'Quick', converged: true, warnings: [], figures: {} },
    });
    const page = await openPage({ overrides: { ...QUICK_TASKS, aggregation } });
    await page.state.fitModel(page.document.models[0], 'any');
    page.state.updateModel(1, { fit: undefined });
    page.holding.add(task);
    void start(page.state, page.document.models[0]);
    return page.settle();
  }

  test('keeps an edit of the parameters, and is offered instead', async () => {
    const page = await fitting();
    const [model] = page.document.models;
    page.state.setParams(model, { ...model.params, stitching: 0.123 });
    await page.release();
    expect(page.document.models[0].params.stitching).toBe(0.123);
    await page.choose('Use the fit instead');
    expect(page.document.models[0]).toMatchObject({ params: model.params, fit: { label: 'Quick' } });
  });

  test('is applied beside other edits', async () => {
    const page = await fitting();
    page.state.updateModel(1, { name: 'Mine', visible: false });
    await page.release();
    expect(page.document.models[0]).toMatchObject({ name: 'Mine', visible: false, fit: { label: 'Quick' } });
  });

  test('is no longer offered once the trace has changed', async () => {
    const page = await fitting();
    const [model] = page.document.models;
    page.state.setParams(model, { ...model.params, stitching: 0.123 });
    await page.release();
    await page.open(traceFile('other.txt'));
    expect(page.notices).toEqual([]);
  });
});

test('a trial reading that is still on its way does not cancel "Read it this way"', async () => {
  const page = await (await openPage()).open(traceFile('mine.txt'));
  const { trace } = page.workspace;
  page.state.useCorrection.setState({
    correction: { trace, preview: trace.analysis.preview, problem: null },
  });
  await page.settle();
  page.holding = new Set(['preview', 'starter']);
  page.state.changeReading(() => ({ choice: { slot: 2 } }));
  void page.state.confirmReading();
  await page.settle();
  await page.release('preview');
  await page.release();
  expect([page.workspace.trace.choice, page.state.useCorrection.getState().correction]).toEqual([
    { slot: 2 },
    null,
  ]);
});

test('a new sample that is still being read does not bring a closed trace back', async () => {
  const page = await (await openPage()).open(traceFile('mine.txt'));
  page.holding.add('measure');
  page.state.loadTrace({ ...page.workspace.trace, choice: { sum: 2 } }).catch(page.state.report);
  await page.settle();
  page.state.closeTrace();
  await page.release();
  expect(page.workspace.trace).toBeNull();
});
