import { expect, test } from '@playwright/test';
import { basename, join } from 'node:path';

test('the built library runs in a browser as it is', async ({ page }) => {
  await page.route('**/library/', (route) => route.fulfill({ contentType: 'text/html', body: '' }));
  await page.route('**/library/*.js', (route) =>
    route.fulfill({ path: join(import.meta.dirname, '../dist/lib', basename(route.request().url())) }),
  );
  await page.goto('library/');
  const result = await page.evaluate(async () => {
    const { readTrace, fit, generate, measure, link } = await import(`${location.href}index.js`);
    const text = Array.from({ length: 500 }, (_, i) => (i * i) % 37).join('\n');
    const model = fit(await readTrace(new Blob([text])), { family: 'tes' });
    return { count: measure(generate(model, { count: 100 })).series.count, link: await link(model) };
  });
  expect(result).toEqual({ count: 100, link: expect.stringMatching(/#v\d+\./) });
});
