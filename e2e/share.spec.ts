import { JOURNEY_TRACES } from './traces.ts';
import { expect, test, Workbench } from './workbench.ts';

const CURVES = ['Histogram', 'Autocorrelation', 'Spectrum', 'Peakedness', /Dispersion/];

for (const [name, open] of Object.entries(JOURNEY_TRACES)) {
  test(`a fresh profile sees the same models, curves and path: ${name}`, async ({ bench, browser }) => {
    await open(bench);
    await bench.click('Fit');
    await bench.add('MMPP');
    await bench.click('Fit');
    await bench.seed(77);
    const link = await bench.link({ summary: true });
    expect(link.length).toBeLessThan(4000);

    const guest = new Workbench(await browser.newPage());
    await guest.visit(link);
    expect(await guest.modelNames()).toEqual(['TES', 'MMPP']);
    expect(await guest.lines('Sample path')).toEqual((await bench.lines('Sample path')).slice(1));
    for (const chart of CURVES) {
      const [[trace, ...models], [summary, ...shared]] = [await bench.lines(chart), await guest.lines(chart)];
      expect(shared).toEqual(models);
      expect(summary.x).toEqual(trace.x);
      // A link rounds the summary to four digits, or four decimals.
      trace.y.forEach((y, i) =>
        expect(Math.abs(summary.y[i] - y)).toBeLessThanOrEqual(5e-4 * Math.abs(y) + 5e-5),
      );
    }
    await guest.page.close();
  });
}

test('a link carries the target and the open tab, and Back works within it', async ({
  bench,
  page,
  browser,
}) => {
  await bench.tab('Capacity');
  await bench.type('Delay budget', '500 ms');
  await bench.tab('More users');
  await bench.button('Share').click();
  await expect(page.getByRole('dialog')).toContainText('the target');
  await bench.button('Close').click();

  const guest = new Workbench(await browser.newPage());
  await guest.visit(await bench.link());
  await expect(guest.region('Welcome')).toHaveCount(0);
  await expect(guest.field('Delay budget')).toHaveValue('500 ms');
  await guest.tab('Calculators');
  await guest.page.goBack();
  await expect(guest.page).toHaveURL(/\?view=capacity\/growth#v3\./);
  await expect(guest.page.getByRole('tab', { name: 'More users' })).toHaveAttribute('aria-selected', 'true');
  await guest.page.close();
});

test('a link carries nothing of the trace unless the user agrees', async ({ bench, browser }) => {
  const guest = new Workbench(await browser.newPage());
  await guest.visit(await bench.link());
  expect((await guest.lines('Autocorrelation')).map((line) => line.name)).toEqual(['TES']);
  await guest.page.close();
});

test("a link and its edits never overwrite the user's workspace", async ({ bench, page }) => {
  await bench.type('Model name', 'Shared');
  const link = await bench.link();
  await bench.type('Model name', 'Mine');

  await bench.visit(link);
  expect(await bench.modelNames()).toEqual(['Shared']);
  await bench.type('Model name', 'Shared, edited');
  await bench.reload();
  expect(await bench.modelNames()).toEqual(['Shared, edited']);
  await bench.click('Back to my workspace');
  expect(await bench.modelNames()).toEqual(['Mine']);

  await page.goBack();
  await expect(bench.region('Shared link')).toBeVisible();
  await bench.click('Add these models to mine');
  await bench.reload();
  expect(await bench.modelNames()).toEqual(['Mine', 'Shared, edited']);
  await expect(bench.region('Trace')).toContainText('Video frames');
});

test(
  'a bad link gets a clear message and leaves the workspace as it was',
  { tag: '@full' },
  async ({ bench, page }) => {
    await bench.type('Model name', 'Mine');
    const link = await bench.link();
    const at = link.length - 200;
    const cases = [
      [link.slice(0, at), /cut short/],
      [link.slice(0, at) + (link[at] === 'A' ? 'B' : 'A') + link.slice(at + 1), /damaged/],
      [link + 'A'.repeat(600_000), /too large/],
      [link.replace(/#v\d+/, '#v999'), /newer Burstlab/],
    ];
    for (const [bad, message] of cases) {
      for (const fresh of [false, true]) {
        if (fresh) await page.goto('about:blank');
        await bench.visit(bad);
        await expect(page.getByRole('alert')).toHaveText(message);
        expect(await bench.modelNames()).toEqual(['Mine']);
        await bench.click('Dismiss');
      }
    }
  },
);
