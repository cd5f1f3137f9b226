import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { openPage, storageFull, traceFile } from '../../test/fake-browser.ts';
import { SHOWN_MS } from './notices.ts';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
afterEach(() => void vi.useRealTimers());

const withError = async () => (await openPage()).open(new File([''], 'empty.txt'));

test('an error leaves after a time, which starts again once it has been held', async () => {
  const page = await withError();
  const [notice] = page.notices;
  page.state.holdNotice(notice, true);
  vi.advanceTimersByTime(2 * SHOWN_MS.error);
  page.state.holdNotice(notice, false);
  vi.advanceTimersByTime(SHOWN_MS.error - 1);
  expect(page.messages).toMatch(/^empty\.txt/);
  vi.advanceTimersByTime(1);
  expect(page.notices).toEqual([]);
});

test.each([
  ['another file', (page) => page.open(traceFile('good.txt'))],
  ['an example', (page) => page.openExample('Web requests')],
])("a file's error leaves when %s is opened", async (_, act) => {
  const page = await withError();
  expect(page.notices).toHaveLength(1);
  expect((await act(page)).notices).toEqual([]);
});

test("a result's error leaves when the result is no longer wanted", async () => {
  const page = await openPage();
  const { refresh } = page.state.recompute(() => null);
  refresh({ only: { subject: [], reportAs: 'Curves', run: () => Promise.reject(new Error('broken')) } });
  expect((await page.settle()).messages).toMatch(/^Curves/);
  refresh({});
  expect(page.notices).toEqual([]);
});

test('a job that follows the inputs is in the background, and one that the user starts is not', async () => {
  const page = await openPage();
  page.holding = new Set(['part', 'example']);
  page.state.followTraffic();
  page.state.traceNeed.follow();
  await page.openExample('Web requests');
  expect(Object.fromEntries(page.jobs.map(({ label, background }) => [label, background]))).toEqual({
    Sizing: true,
    'Opening Web requests': false,
  });
});

test('the warning that work is not saved outlasts time, files and other notices, until it is saved', async () => {
  const page = await openPage();
  page.storage.failure = storageFull();
  await page.open(traceFile('mine.txt'));
  await page.open(new File([''], 'empty.txt'));
  for (const text of ['a', 'b', 'c']) page.state.notify({ tone: 'error', text });
  vi.advanceTimersByTime(2 * SHOWN_MS.error);
  expect(page.messages).toMatch(/^Not saved.*$/);
  page.storage.failure = null;
  page.state.editInputs({ lags: 7 });
  expect((await page.settle()).notices).toEqual([]);
});
