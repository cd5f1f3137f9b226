import { describe, expect, test } from 'vitest';
import { openPage, QUICK_TASKS, traceFile } from '../../test/fake-browser.ts';
import { InputError } from '../core/base/input-error.ts';
import { decodeLink } from '../core/document/link.ts';
import { tasks } from '../worker/tasks.ts';

/** 100 rows a minute apart, whose values cycle through 4.5 to 7.5: a mean of 6. */
const rows = Array.from({ length: 100 }, (_, i) => [1_700_000_040 + 60 * i, 4.5 + (i % 4)]);
const csv = (header, lines, name = 'load.csv') => new File([[header, ...lines].join('\n')], name);
const gauge = () => csv('time,web', rows);
const ASSUMED = 'What is a value in column "web", such as "4.5"? Assumed: the amount in each 1 min.';

/** Irregular arrivals, each with a size under two names that could both be it. */
const packets = () =>
  csv(
    'time,bytes_in,bytes_out',
    Array.from({ length: 101 }, (_, i) => [1_700_000_000 + i ** 3 / 10_000, 100 + (i % 7), 1000 + (i % 5)]),
  );

async function opened(file, options) {
  const page = await openPage(options);
  page.state.followDoubts();
  return page.open(file);
}

const outcomes = (page, place = 'workspace') => page.state.useReadings.getState().results[place];
const assumedByModels = (page) => page.document.models.map(({ assumed }) => assumed);

function answer(page, index, place = 'workspace') {
  void page.state.answerDoubt(place, index);
  return page.settle();
}

async function withFittedModel() {
  const page = await opened(gauge());
  await page.state.fitModel(page.document.models[0], 'search');
  return page.settle();
}

describe('the readings of a doubt', () => {
  test('each give their mean rate, and leave the open trace alone', async () => {
    const page = await opened(gauge(), { hold: ['tryReading'] });
    const { trace } = page.workspace;
    expect([trace.analysis.summary.mean, outcomes(page)]).toEqual([6, undefined]);
    await page.release();
    expect(outcomes(page)).toEqual([{ figure: 'mean 6 per minute' }, { figure: 'mean 360 per minute' }]);
    expect(page.workspace.trace).toBe(trace);
  });

  test('give the rate of the sizes, where the arrivals are the same', async () => {
    const [one, other] = outcomes(await opened(packets())).map(({ figure }) => figure);
    // 101 sizes with means of 102.9 and 1,002 bytes, in 100 s.
    expect([one, other]).toEqual(['mean 832 bit/s', 'mean 8,096 bit/s']);
  });

  test('say why one fails', async () => {
    const tryReading = () => Promise.reject(new InputError('Choose a shorter `slot`.'));
    const page = await opened(gauge(), { overrides: { ...QUICK_TASKS, tryReading } });
    expect(outcomes(page)).toEqual([
      { figure: 'mean 6 per minute' },
      { problem: 'Choose a shorter “Slot”.' },
    ]);
  });

  test('can be cancelled, and tried again', async () => {
    const page = await opened(gauge(), { hold: ['tryReading'] });
    page.jobs[0].cancel();
    await page.release();
    expect([outcomes(page), page.state.useReadings.getState().problems]).toEqual([
      undefined,
      { workspace: null },
    ]);
    page.state.retryReadings();
    expect(outcomes(await page.settle())).toHaveLength(2);
  });

  test('are not tried on a large file', async () => {
    const read = async (...request) => {
      const reading = await tasks.read(...request);
      return { ...reading, source: { ...reading.source, records: 1e7 } };
    };
    const page = await opened(gauge(), { overrides: { ...QUICK_TASKS, read } });
    expect(outcomes(page)).toEqual([{ figure: 'mean 6 per minute' }]);
    expect(page.calls).not.toContain('tryReading');
  });
});

describe('answering', () => {
  test('is one step, which the starter follows and a reload keeps', async () => {
    const page = await answer(await opened(gauge()), 1);
    expect([page.workspace.trace.analysis.summary.mean, assumedByModels(page)]).toEqual([360, [undefined]]);
    page.state.undo();
    await page.settle();
    expect([page.workspace.trace.options, assumedByModels(page)]).toEqual([{}, [[ASSUMED]]]);
    page.state.redo();
    const again = await (await page.settle()).reload();
    expect([again.workspace.trace.analysis.summary.mean, again.state.currentSample().assumed]).toEqual([
      360,
      [],
    ]);
  });

  test('by confirming takes the assumption off the models, their links and the calculators', async () => {
    const page = await withFittedModel();
    const curve = { name: 'the trace', assumed: [ASSUMED], x: [1], y: [1] };
    page.state.editInputs({ questions: { hayward: { values: {}, curve } } });
    const linked = async () => decodeLink(new URL(await page.state.linkTo(false)).hash.slice(1));
    expect((await linked()).models[0].assumed).toEqual([ASSUMED]);
    await answer(page, 0);
    expect(page.document.models).toHaveLength(1);
    expect(JSON.stringify(await linked())).not.toContain('Assumed');
  });

  test('otherwise marks a model that was fitted to the old reading, until it is fitted again', async () => {
    const page = await answer(await withFittedModel(), 1);
    expect(assumedByModels(page)[0]).toEqual([
      expect.stringMatching(/earlier reading.*the amount in each 1 min/),
    ]);
    await page.state.fitModel(page.document.models[0], 'search');
    expect(assumedByModels(page)[0]).toBeUndefined();
  });

  test.each([
    [0, { base: { assumed: undefined } }],
    [1, null],
  ])('with reading %i leaves the ranking as %j', async (index, ranking) => {
    const page = await opened(gauge());
    page.state.useWorkspace.setState({ ranking: { options: {}, base: { assumed: [ASSUMED] } } });
    expect((await answer(page, index)).workspace.ranking).toEqual(ranking && { options: {}, ...ranking });
  });

  test('is not done by another slot', async () => {
    const page = await withFittedModel();
    await page.state.loadTrace({ ...page.workspace.trace, choice: { slot: 120 } });
    expect(assumedByModels(page)).toEqual([[ASSUMED]]);
  });

  test('in the dialog changes the workspace only when the dialog is confirmed', async () => {
    const page = await opened(gauge());
    const { trace } = page.workspace;
    page.state.useCorrection.setState({
      correction: { trace, preview: trace.analysis.preview, problem: null },
    });
    expect(outcomes(await page.settle(), 'dialog')).toEqual(outcomes(page));
    await answer(page, 1, 'dialog');
    expect([page.workspace.trace, outcomes(page, 'dialog')]).toEqual([trace, undefined]);
    await page.state.confirmReading();
    expect(page.workspace.trace.options).toEqual({ meaning: 'rate' });
  });
});

test('a plain file raises no doubt, and is read once', async () => {
  const page = await opened(traceFile('counts.txt'));
  expect([assumedByModels(page), page.calls.includes('tryReading')]).toEqual([[undefined], false]);
});
