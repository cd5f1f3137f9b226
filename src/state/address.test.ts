import { describe, expect, test } from 'vitest';
import { openPage, traceFile } from '../../test/fake-browser.ts';

const HOME = 'https://burstlab.test/';

describe('addresses', () => {
  test.each([
    ['fit/ranking', { ranking: true }],
    ['burstiness/peakedness', { open: 'burstiness', section: 'peakedness' }],
    ['capacity/plan', { open: 'capacity', capacity: 'plan' }],
    ['capacity/queues/overflow', { open: 'capacity', capacity: 'queues', experiment: 'overflow' }],
    ['calculators/staffing', { open: 'calculators', calculator: 'staffing' }],
  ])('%s is written for its view, and opens it in another browser', async (path, view) => {
    const page = await openPage();
    page.state.editView(view);
    expect(page.location.href).toBe(`${HOME}?view=${path}`);
    expect((await openPage({ address: page.location.href })).document.view).toMatchObject(view);
  });

  test('Back and Forward go through views, tabs and the manual, and undo no edit', async () => {
    const page = await openPage();
    const shown = () => [
      page.document.view.open,
      page.document.view.capacity,
      page.state.useHelp.getState().topic,
    ];
    page.state.editView({ open: 'capacity' });
    page.state.editInputs({ lags: 7 });
    page.state.editView({ pathLength: 50 });
    page.state.editView({ capacity: 'plan' });
    page.state.openHelp('keys#anywhere');
    expect(page.location.search).toBe('?view=capacity/plan&help=keys&entry=anywhere');
    const seen = [];
    for (const step of [-1, -1, -1, 3]) seen.push(shown(await page.go(step)));
    expect(seen).toEqual([
      ['capacity', 'plan', null],
      ['capacity', undefined, null],
      ['fit', undefined, null],
      ['capacity', 'plan', 'keys#anywhere'],
    ]);
    expect([page.entries.length, page.document.inputs.lags]).toEqual([4, 7]);
    expect((await page.reload()).state.useHelp.getState().topic).toBe('keys#anywhere');
  });

  test('the bare address opens the view that was last open, with no step for Back', async () => {
    const first = await openPage();
    first.state.editView({ open: 'burstiness' });
    const page = await (await first.settle()).reload({ address: HOME });
    expect(page.entries.map(({ address }) => address)).toEqual([`${HOME}?view=burstiness`]);
  });

  test('a link opens in its own view, and keeps its edits through Back and a reload', async () => {
    const sender = await openPage({ address: `${HOME}tools/?key=a%20b&view=capacity/growth&help=keys` });
    const link = await sender.state.linkTo(false);
    expect(link).toMatch(/^https:\/\/burstlab\.test\/tools\/\?key=a%20b#v3\./);
    let page = await openPage({ address: link });
    page.state.editView({ open: 'burstiness' });
    page.state.editInputs({ lags: 7 });
    page = await (await page.go(-1)).reload();
    expect(page.location.hash).toBe(new URL(link).hash);
    expect(page.document).toMatchObject({
      view: { open: 'capacity', capacity: 'growth' },
      inputs: { lags: 7 },
    });
  });

  test("Back leads from a link to the user's own work", async () => {
    const page = await openPage();
    const link = await page.state.linkTo(false);
    page.state.editInputs({ lags: 7 });
    page.state.editView({ open: 'capacity' });
    await page.visit(link);
    const shown = ({ document }) => [document.inputs.lags, document.view.open ?? 'fit'];
    expect(shown(await page.go(-1))).toEqual([7, 'capacity']);
    expect(shown(await page.go(1))).toEqual([50, 'fit']);
  });

  test.each(['nowhere', 'constructor', 'capacity/nothing', 'fit/ranking/more'])(
    '%s is named as no view',
    async (path) => {
      const page = await openPage({ address: `${HOME}?view=${path}` });
      expect(page.messages).toContain(`"${path}"`);
      expect([page.location.href, page.modelNames]).toEqual([HOME, ['TES']]);
    },
  );

  test('an example opens in its own view', async () => {
    const page = await openPage({ address: `${HOME}?view=calculators` });
    expect((await page.openExample('Call centre')).location.search).toBe('?view=capacity/plan');
    expect((await page.openExample('Video frames')).location.search).toBe('');
  });
});

describe('the greeting', () => {
  const greets = (page) => page.state.useFirstVisit.getState().greeting;

  test('outlasts looking around and a drag, and is then gone for good', async () => {
    const page = await openPage();
    page.state.editView({ open: 'capacity' });
    page.state.beginGesture();
    page.state.editInputs({ lags: 7 });
    expect(greets(page)).toBe(true);
    page.state.endGesture();
    page.state.undo();
    expect([greets(page), greets(await (await page.settle()).reload())]).toEqual([false, false]);
  });

  test.each([
    ['a file', (page) => page.open(traceFile('mine.txt'))],
    ['an example', (page) => page.openExample('Video frames')],
    ['closing it', (page) => (page.state.closeGreeting(), page.settle())],
  ])('does not come back after %s', async (_, act) => {
    const page = await act(await openPage());
    expect([greets(page), greets(await page.reload())]).toEqual([false, false]);
  });

  test('is not shown to someone who came by a link', async () => {
    const page = await openPage({ address: await (await openPage()).state.linkTo(false) });
    expect(greets(page)).toBe(false);
    await page.state.leaveLink();
    expect(greets(await page.settle())).toBe(false);
  });
});
