import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './workbench.ts';

test('the manual has contents, links and a search, and Back leads through them', async ({ bench, page }) => {
  const article = page.getByRole('article');
  await bench.button('Help').click();
  await article.getByRole('link', { name: 'keys', exact: true }).first().click();
  await expect(article).toHaveAccessibleName('Keys');
  await page.getByRole('navigation').getByRole('link', { name: 'Measures', exact: true }).click();
  await expect(article).toHaveAccessibleName('Measures');
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  await bench.field('Search the manual').fill('hurst parameter');
  await bench.region('Search results').getByRole('link').first().click();
  const heading = article.getByRole('heading', { name: 'Hurst parameter' });
  await expect(heading).toBeInViewport();
  await expect(heading).toBeFocused();
  await bench.reload();
  await expect(heading).toBeInViewport();

  await page.goBack();
  await page.goBack();
  await expect(article).toHaveAccessibleName('Keys');
  await page.keyboard.press('Escape');
  await expect(page).toHaveURL(/\/$/);
});

test('? lists the keys, unless it is typed into a field', async ({ bench, page }) => {
  await bench.field('Model name').press('?');
  await expect(bench.field('Model name')).toHaveValue(/\?/);
  await bench.button('Help').press('?');
  await expect(page.getByRole('article', { name: 'Keys' })).toContainText('Ctrl+Z');
  await bench.click('Close');
  await expect(bench.button('Help')).toBeFocused();
});

test("a chart's question mark opens its entry", async ({ bench, page }) => {
  await bench.region('Autocorrelation').getByRole('button', { name: 'About this chart' }).click();
  await expect(page.getByRole('article').getByRole('heading', { name: 'Autocorrelation' })).toBeFocused();
});

test('an address that names no entry says so', async ({ bench, page }) => {
  await bench.visit('./?help=guide&entry=<b>gone');
  await expect(page.getByRole('article')).toContainText('no entry "guide#<b>gone"');
});
