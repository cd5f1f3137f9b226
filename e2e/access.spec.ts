import AxeBuilder from '@axe-core/playwright';
import { wanderingValues } from './traces.ts';
import { expect, test } from './workbench.ts';

test.use({ example: false });

/** BURSTLAB_EVERY_TAB audits each tab of each view. Every rule in the light theme, and then the only one that colours can break in the dark. */
async function audit({ page }, place) {
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    const axe = new AxeBuilder({ page })
      .setLegacyMode()

      .options({ resultTypes: ['violations'] });
    const { violations, passes } = await (
      colorScheme === 'dark' ? axe.withRules('color-contrast') : axe
    ).analyze();
    expect(passes.map(({ id }) => id)).toContain('color-contrast');
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect
      .soft(
        serious.flatMap(({ id, nodes }) =>
          nodes.map(({ html }) => `${place}, ${colorScheme}, ${id}: ${html.slice(0, 150)}`),
        ),
      )
      .toEqual([]);
  }
}

test('axe finds no serious violation in any view', async ({ bench, page }) => {
  test.slow();
  await bench.open(
    'values.txt',
    wanderingValues(300)
      .map((value) => value >> 4)
      .join('\n'),
  );
  await bench.type('Slot', '5 min');
  await audit(bench, 'Fit');
  await bench.click('Find best model');
  await audit(bench, 'Best model');
  for (const view of ['Burstiness', 'Queue', 'Calculators']) {
    await bench.tab(view);
    const tabs = page.locator('main').getByRole('tab');
    for (const name of process.env.BURSTLAB_EVERY_TAB
      ? await tabs.allTextContents()
      : [await tabs.first().textContent()]) {
      await bench.tab(name);
      await audit(bench, name);
    }
  }
  await bench.click('Share');
  await audit(bench, 'Share');
});

test('the keyboard alone opens an example, edits it and asks a calculator', async ({ bench, page }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    await bench.settled();
  };
  const reach = async (locator, key = 'Tab') => {
    for (
      let left = 80;
      left > 0 && !(await locator.evaluate((element) => element === document.activeElement));
      left--
    )
      await page.keyboard.press(key);
    await expect(locator).toBeFocused();
  };
  await reach(bench.button('Examples'));
  await press('Enter');
  await reach(page.getByRole('menuitem', { name: /An MMPP by itself/ }), 'ArrowDown');
  await press('Enter');
  const mean = await bench.fact('Selected model', 'mean');
  await reach(bench.field('Leaving state 1, slider'));
  await press('PageUp');
  expect(await bench.fact('Selected model', 'mean')).not.toBe(mean);
  await reach(page.getByRole('tab', { name: 'Fit' }), 'Shift+Tab');
  await press('End');
  await reach(bench.field('Calls'));
  await press('4', '0', '0', 'Enter');
  await expect(bench.field('The answer')).toContainText('20 erlangs, 30 servers');
});
