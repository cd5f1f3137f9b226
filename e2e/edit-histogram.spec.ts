import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './workbench.ts';

test.use({ hasTouch: true });

test('what if the peaks were higher: typed, dragged, by keys and by a finger, and back', async ({
  bench,
  page,
  context,
}) => {
  await bench.click('Fit');
  const chart = bench.region('Histogram');
  const change = chart.getByRole('status');
  const capacity = await bench.misfit('Capacity', 'TES');
  await bench.click('Edit the histogram');

  await bench.type('Peaks, times the original', 0);
  await expect(chart.getByRole('alert')).toContainText('The peak must stay above');
  await bench.type('Peaks, times the original', 2);
  await expect(change).toHaveText(/No longer the trace’s: mean \+[\d.]+%, peak \+100%/);
  await expect(bench.region('Selected model')).toContainText('Shaped by hand');
  expect(await bench.misfit('Capacity', 'TES')).toBeGreaterThan(capacity);
  const doubled = await change.textContent();
  const { violations } = await new AxeBuilder({ page }).include('.chart-histogram').analyze();
  expect(violations).toEqual([]);

  const bar = chart.getByRole('slider', { name: /^Values/ }).nth(5);
  const share = async () => Number(await bar.getAttribute('aria-valuenow'));
  const before = await share();
  const session = await context.newCDPSession(page);
  const swipe = async (x, y, dx, dy) => {
    for (const part of [0, 0.3, 0.6, 1]) {
      const touchPoints = [{ x: x + part * dx, y: y + part * dy }];
      await session.send('Input.dispatchTouchEvent', {
        type: part ? 'touchMove' : 'touchStart',
        touchPoints,
      });
    }
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  };
  const { x, y, width, height } = await bar.boundingBox();
  for (const raise of [
    () => bench.drag(bar, 0, -30),
    () => swipe(x + width / 2, y + 0.8 * height, 0, -30),
    () => bar.press('PageUp'),
  ]) {
    await raise();
    await expect.poll(share).toBeGreaterThan(1.2 * before);
    await bench.click('Undo');
    expect(await share()).toBe(before);
  }

  const rule = await chart.locator('.tail-handle.peak > i').boundingBox();
  const handle = await chart.getByRole('slider', { name: 'Peak', exact: true }).boundingBox();
  await swipe(rule.x, handle.y + handle.height / 2, -40, 0);
  await expect(change).toHaveText(/peak \+\d\d%/);
  await bench.click('Undo');
  await expect(change).toHaveText(doubled);

  await bench.click('Reset the histogram');
  await expect(change).toHaveText('Not edited yet');
  await expect(bench.button('Edit the histogram')).toBeFocused();
  await expect(bench.region('Selected model')).not.toContainText('Shaped by hand');
  expect(await bench.misfit('Capacity', 'TES')).toBe(capacity);
});
