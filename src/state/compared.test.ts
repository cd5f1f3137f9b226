import { describe, expect, test, vi } from 'vitest';
import { openPage, traceFile } from '../../test/fake-browser.ts';
import { decodeLink } from '../core/document/link.ts';
import { EXPERIMENT_IDS } from '../core/queue/settings.ts';
import { readTrace, size } from '../index.ts';

const START = 1_700_000_000;
const csv = (name, header, rows) => new File([[header, ...rows].join('\n')], name);
/** Uneven arrivals, `gap` seconds apart on average. */
const arrivalTimes = (count, gap) =>
  Array.from({ length: count }, (_, i) => gap * (i + 0.9 * Math.sin(i * i)));
const log = (name, count, gap) =>
  csv(
    name,
    'timestamp',
    arrivalTimes(count, gap)
      .toSorted((a, b) => a - b)
      .map((time) => (START + time).toFixed(4)),
  );
/** A value a minute, with a mean of 6. */
const series = (name, column) =>
  csv(
    name,
    `time,${column}`,
    Array.from({ length: 100 }, (_, i) => [START + 40 + 60 * i, 4.5 + (i % 4)]),
  );

async function comparing(main, other) {
  const page = await (await openPage()).open(main);
  page.state.compareWithFiles([other]);
  return page.settle();
}

async function act(page, action, ...args) {
  await page.state[action](...args);
  return page.settle();
}

/** The results of a computation, whose code is loaded on demand. */
async function finished(useStore) {
  await vi.waitUntil(() => !useStore.getState().pending, { timeout: 30_000 });
  return useStore.getState().results;
}

const choose = (page, choice) => act(page, 'loadTrace', { ...page.workspace.trace, choice });
const compared = (page) => page.state.useCompared.getState().results.only;
const summary = (page) => compared(page).trace.analysis.summary;
const mainSummary = (page) => page.workspace.trace.analysis.summary;
const storedFiles = (page) => [...page.storage.entries.keys()].filter((key) => key.includes('/file/'));

describe('a compared file', () => {
  test("follows the main trace's slot, and is read only once", async () => {
    const page = await comparing(log('before.csv', 600, 1), log('after.csv', 1500, 0.2));
    expect(summary(page).quantity.slot).toBe(mainSummary(page).quantity.slot);
    page.calls.length = 0;
    await choose(page, { slot: 10 });
    expect(summary(page).quantity.slot).toBe(10);
    expect(summary(page).mean).toBeCloseTo(50, 0);
    expect(page.calls).not.toContain('read');
  });

  test('is added, hidden, swapped and removed in steps that can be undone', async () => {
    const page = await comparing(traceFile('before'), traceFile('after', 10));
    const shown = () => [page.workspace.trace.name, page.state.comparedSample() && compared(page).trace.name];
    const { id } = page.workspace;
    expect(summary(page).mean - mainSummary(page).mean).toBeCloseTo(10, 9);
    await act(page, 'editCompared', { visible: false });
    expect(shown()).toEqual(['before', null]);
    await act(page, 'swapCompared');
    expect([shown(), page.workspace.id]).toEqual([['after', 'before'], id]);
    await act(page, 'removeCompared');
    for (const step of [
      ['after', 'before'],
      ['before', null],
      ['before', 'after'],
      ['before', null],
    ]) {
      await act(page, 'undo');
      expect(shown()).toEqual(step);
    }
    expect(page.workspace.compared).toBeNull();
  });

  test('survives a reload, and leaves storage when it is removed', async () => {
    const first = await comparing(traceFile('before'), traceFile('after', 10));
    const page = await first.reload();
    expect(summary(page)).toEqual(summary(first));
    const key = `own/file/${page.workspace.compared.id}`;
    expect(storedFiles(page)).toContain(key);
    await act(page, 'removeCompared');
    expect(compared(page)).toBeUndefined();
    expect(storedFiles(page)).not.toContain(key);
    expect((await page.reload()).workspace.compared).toBeNull();
  });

  test('never enters a link', async () => {
    const page = await comparing(traceFile('before'), traceFile('after', 10));
    const linked = async () => decodeLink(new URL(await page.state.linkTo(true)).hash.slice(1));
    const withIt = await linked();
    await act(page, 'removeCompared');
    expect(withIt).toEqual(await linked());
  });

  test('asks its own questions, and repeats them until they are answered', async () => {
    const page = await comparing(series('before.csv', 'web'), series('after.csv', 'web'));
    expect(compared(page).assumed).toEqual([expect.stringContaining('What is a value in column "web"')]);
    await act(page, 'answerDoubt', 'compared', 1);
    // As rates a second, the values give 60 times as much in each minute.
    expect([compared(page).assumed, summary(page).mean, mainSummary(page).mean]).toEqual([[], 360, 6]);
  });
});

describe('a file that does not match says why', () => {
  test('bytes beside counts', async () => {
    const page = await comparing(log('before.csv', 3000, 1), series('after.csv', 'bytes'));
    await choose(page, { slot: 60 });
    expect(compared(page).mismatch).toMatch(/It gives bytes per 1 min, and the main trace \w+ per 1 min/);
    expect(page.state.comparedSample()).toBeNull();
  });

  test('times beside none', async () => {
    const page = await comparing(traceFile('before'), log('after.csv', 600, 1));
    expect(compared(page).mismatch).toContain('Give the main trace a `slot`');
    await choose(page, { slot: 2 });
    expect(compared(page).mismatch).toBeUndefined();
  });

  test('a series beside gaps', async () => {
    const page = await comparing(log('before.csv', 600, 1), series('after.csv', 'bytes'));
    await choose(page, { of: 'gaps' });
    expect(page.state.useCompared.getState().problems.only).toContain('has no gaps');
  });
});

test('a kept window stays while another is chosen, and shares its file', async () => {
  const page = await (await openPage()).open(traceFile('one'));
  await choose(page, { to: 40 });
  const kept = mainSummary(page);
  const files = storedFiles(page);
  await act(page, 'keepWindow');
  await choose(page, { from: 40 });
  expect([summary(page), mainSummary(page).count, storedFiles(page)]).toEqual([kept, 60, files]);
  await act(page, 'removeCompared');
  expect(storedFiles(page)).toEqual(files);
});

describe.each(['count', 'gaps'])('at another rate and length, as %s', (of) => {
  async function sized() {
    const after = log('after.csv', 400, 0.05);
    const page = await comparing(log('before.csv', 600, 1), after);
    await choose(page, of === 'count' ? { slot: 0.5 } : { of });
    page.state.followTraffic();
    await finished(page.state.useTraffic);
    await act(page, 'editTarget', { goal: 'delay', delay: 0.1, loss: 0.01 });
    const { perSecond } = size(await readTrace(after, { of }), { delay: 0.1, loss: 0.01 });
    return { page, expected: perSecond * page.state.currentTarget().traffic.quantity.slot };
  }

  test("it needs what the library says of its file, in the main trace's slots", async () => {
    const { page, expected } = await sized();
    page.state.modelNeeds.follow();
    expect((await finished(page.state.modelNeeds.useStore)).compared.value / expected).toBeCloseTo(1, 3);
  });

  test('it goes through every queue', async () => {
    const { page, expected } = await sized();
    page.state.editDocument((document) => ({ ...document, models: [] }));
    page.state.editQueue(page.state.currentTarget().traffic, { replications: 2, length: 2000 });
    page.state.followQueue();
    for (const experiment of EXPERIMENT_IDS) {
      await act(page, 'editView', { experiment });
      const { trace, compared: own } = await finished(page.state.useOutcomes);
      expect([experiment, own.reason, 'estimates' in own]).toEqual([
        experiment,
        trace.reason,
        'estimates' in trace,
      ]);
      if (experiment === 'sizing') expect(own.estimates.figures.capacity.value / expected).toBeCloseTo(1, 2);
    }
  });
});
