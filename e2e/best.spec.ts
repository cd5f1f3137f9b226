import { wanderingValues } from './traces.ts';
import { expect, test, Workbench } from './workbench.ts';

test.use({ example: false });

test('one click ranks the models, a row joins the workspace, and the report stands alone', async ({
  bench,
  page,
  browser,
}) => {
  await bench.open(
    '<i>load.txt',
    wanderingValues(800)
      .map((value) => value + 0.5)
      .join('\n'),
  );
  await bench.button('Find best model').click();
  await page.locator('.ranking tbody tr').first().waitFor();
  await bench.button('Cancel').click();
  await expect(page.getByRole('alert')).toContainText('ranking is incomplete');
  await page.getByLabel('Favour one operating point').check();
  await bench.type('Favoured buffer', 250);
  await bench.click('Search again');
  await expect(bench.region('How far to trust it')).toContainText(
    /With a buffer of 250 units.*first half predicted/,
  );
  await expect(bench.region('Ranking')).toContainText(/families could not be fitted/);

  const answer = await bench.region('How far to trust it').textContent();
  await bench.reload();
  await expect(bench.region('How far to trust it')).toHaveText(answer);

  const best = page.locator('.ranking tbody tr').first();
  const name = (await best.getByRole('button').textContent()).replace(', tuned', '');
  expect(parseFloat(await best.getByRole('cell').first().textContent())).toBeLessThan(3.5);
  await best.getByRole('button').click();
  expect(await bench.modelNames()).toContain(name);

  const { content } = await bench.saved(() => bench.button('Save a report').click());
  const reader = await browser.newPage();
  await reader.setContent(String(content));
  await expect(reader.getByRole('heading', { level: 1 })).toHaveText('Burstlab report: <i>load.txt');
  expect(
    await reader.locator('img').evaluateAll((images) => images.map((image) => image.naturalWidth)),
  ).toEqual(Array(6).fill(900));
  await expect(reader.locator('body')).toContainText('the trace needs');
  const guest = new Workbench(reader);
  await guest.visit(await reader.getByRole('link').getAttribute('href'));
  expect(await guest.modelNames()).toEqual([name]);
  await reader.close();
});
