/** The timeline, its brush and the headline. */
import { burstyPackets, weeksOfDemand } from './traces.ts';
import { expect, test } from './workbench.ts';

test.use({ example: false });

/** Two weeks of hours, from Monday 19 February 2024 at 00:00 UTC. */
const DEMAND = weeksOfDemand(2, 3600);
const DAY = 86_400;

const slider = ({ page }, name) => page.getByRole('slider', { name, exact: true });
const windowOf = (bench) =>
  Promise.all(['Window start', 'Window end'].map((end) => bench.field(end).inputValue()));
const shownFrom = async (bench) =>
  Number(await slider(bench, 'Stretch on show').getAttribute('aria-valuenow'));

/** Where on screen some days into the whole trace are. */
async function pointAt(bench, days) {
  const { x, y, width, height } = await bench.region('Timeline').locator('canvas').boundingBox();
  return { x: x + (width * days) / 14, y: y + height / 2 };
}

async function sweep(bench, from, to) {
  const [start, end] = [await pointAt(bench, from), await pointAt(bench, to)];
  await bench.page.mouse.move(start.x, start.y);
  await bench.page.mouse.down();
  await bench.page.mouse.move(end.x, end.y, { steps: 4 });
  await bench.page.mouse.up();
  await bench.settled();
}

test('the brush is drawn, moved, resized and cleared, each as one step to undo', async ({ bench }) => {
  await bench.open('demand.csv', DEMAND);
  await sweep(bench, 5, 2);
  expect(await windowOf(bench)).toEqual(['2024-02-21 00:00', '2024-02-24 00:00']);
  expect(await bench.fact('Trace', 'slots')).toBe(72);
  await expect(bench.region('Headline')).toContainText('a window of 3 d in 14 d');
  await expect(slider(bench, 'Stretch on show')).toHaveAttribute('aria-valuetext', /19 Feb.* to .*4 Mar/);

  await sweep(bench, 3, 7);
  expect(await windowOf(bench)).toEqual(['2024-02-25 00:00', '2024-02-28 00:00']);
  await sweep(bench, 9, 10.5);
  expect(await windowOf(bench)).toEqual(['2024-02-25 00:00', '2024-02-29 12:00']);
  await bench.click('Undo');
  expect(await windowOf(bench)).toEqual(['2024-02-25 00:00', '2024-02-28 00:00']);

  await sweep(bench, 1, 1.25);
  await expect(bench.page.getByRole('alert')).toContainText(
    'The window was left as it was: The trace is too short',
  );
  await expect(slider(bench, 'Start of the window')).toHaveAttribute('aria-valuenow', String(6 * DAY));
  await bench.click('Clear the window');
  expect(await bench.fact('Trace', 'slots')).toBe(336);

  await bench.click('Window…');
  await bench.page.keyboard.type('18:30\n');
  await expect(slider(bench, 'Start of the window')).toHaveAttribute(
    'aria-valuetext',
    'Mon 19 Feb 2024, 18:30',
  );
});

test('the wheel and the buttons zoom, the dates pan, and hovering reads a rate', async ({ bench, page }) => {
  await bench.open('demand.csv', DEMAND);
  const { x, y } = await pointAt(bench, 7);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -500);
  await expect.poll(async () => (await shownFrom(bench)) / DAY).toBeCloseTo(5.25, 1);
  await bench.settled();
  await page.mouse.move(x + 5, y);
  const [, amount] = DEMAND.split('\n')[1 + 7 * 24].split(',');
  await expect(page.locator('.timeline-readout')).toContainText(
    `Mon 26 Feb 2024, 00:00${Number((amount / 60).toPrecision(3))} requests/min`,
  );

  const { width } = await slider(bench, 'Stretch on show').boundingBox();
  await bench.drag(slider(bench, 'Stretch on show'), -width / 3.5, 0);
  expect((await shownFrom(bench)) / DAY).toBeCloseTo(6.25, 1);
  await bench.click('Zoom out of the timeline');
  expect((await shownFrom(bench)) / DAY).toBeCloseTo(4.5, 1);
  await bench.click('Show the whole trace');
  await bench.click('Zoom in on the timeline');
  expect(await shownFrom(bench)).toBe(3.5 * DAY);
  expect(await windowOf(bench)).toEqual(['', '']);
});

test('keys zoom, pan and work the brush', async ({ bench, page }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    await bench.settled();
  };
  await bench.open('demand.csv', DEMAND);
  await slider(bench, 'Stretch on show').focus();
  await press('+', 'ArrowRight');
  expect((await shownFrom(bench)) / DAY).toBeCloseTo(4.2, 6);
  // A tenth of two weeks is 33.6 hours, and each press ends on a whole one.
  await press('0', 'Tab', 'Shift+ArrowRight', 'Shift+ArrowRight');
  expect(await windowOf(bench)).toEqual(['2024-02-21 20:00', '']);
  await press('Tab', 'Home');
  expect(await windowOf(bench)).toEqual(['', '2024-03-01 04:00']);
  await press('Tab', 'PageDown');
  expect(await windowOf(bench)).toEqual(['', '2024-02-28 18:00']);
  await press('Delete');
  expect(await windowOf(bench)).toEqual(['', '']);
  await expect(slider(bench, 'Start of the window')).toBeFocused();
  await bench.click('Undo');
  expect(await windowOf(bench)).toEqual(['', '2024-02-28 18:00']);
});

test.describe('on a phone', () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 844 } });

  test('one finger draws the window, and two zoom', async ({ bench, page }) => {
    await bench.open('demand.csv', DEMAND);
    const session = await page.context().newCDPSession(page);
    const swipe = async (...steps) => {
      for (const [i, days] of steps.entries()) {
        const touchPoints = await Promise.all(
          days.map(async (day, id) => ({ id, ...(await pointAt(bench, day)) })),
        );
        await session.send('Input.dispatchTouchEvent', {
          type: i === 0 ? 'touchStart' : 'touchMove',
          touchPoints,
        });
      }
      await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
      await bench.settled();
    };
    await swipe([2], [4], [6]);
    const drawn = ['2024-02-21 00:00', '2024-02-25 00:00'];
    expect(await windowOf(bench)).toEqual(drawn);
    await swipe([8, 10], [8, 11], [8, 12]);
    expect((await shownFrom(bench)) / DAY).toBeCloseTo(4, 1);
    expect(await windowOf(bench)).toEqual(drawn);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});

test('the headline agrees with the Burstiness and Capacity views, and shows what is assumed', async ({
  bench,
}) => {
  await bench.open('log.csv', ['time,tokens', ...burstyPackets(4000)].join('\n'));
  const headline = bench.region('Headline');
  await expect(headline.locator('i')).toHaveText(['200 ms delay', '0.1% loss']);
  const [, grade, need] = /^log\.csv · [\d.]+ s · (.*bursty) · needs (\d.*?), [\d.]+ times its mean/.exec(
    await headline.textContent(),
  );
  await bench.tab('Burstiness');
  await expect(bench.region('In short')).toContainText(`It is ${grade}`);
  await bench.click(`needs ${need}`);
  await expect(bench.region('The answer').getByRole('heading')).toHaveText(need);
  await expect(bench.page.locator('.timeline-key')).toContainText('deciding bursts');

  await bench.type('Delay budget', '50 ms');
  await expect(headline.locator('i')).toHaveText(['0.1% loss']);
  await expect(headline).toContainText(await bench.region('The answer').getByRole('heading').textContent());
  await bench.click('Close the trace');
  await expect(bench.region('Timeline')).toHaveCount(0);
  await expect(headline).toContainText(/a model, with no trace.* needs .*\d/);
});

test('the headline says when its need is a lower bound, or why there is none, and a plan extends the timeline', async ({
  bench,
}) => {
  await bench.open('demand.csv', DEMAND);
  await bench.click(/^needs at least/);
  await bench.tab('Plan ahead');
  await expect(slider(bench, 'Stretch on show')).toHaveAttribute('aria-valuemax', String(15 * DAY));
  await bench.tab('Answer');
  await expect(slider(bench, 'Stretch on show')).toHaveAttribute('aria-valuemax', String(14 * DAY));
  await bench.open('signed.txt', Array.from({ length: 200 }, (_, i) => ((i * i) % 17) - 12).join('\n'));
  await expect(bench.region('Headline')).toContainText(/200 values · no capacity: .*negative/i);
});
