import AxeBuilder from '@axe-core/playwright';
import { dashboardExport, wanderingValues } from './traces.ts';
import { expect, test } from './workbench.ts';

test.use({ example: false });

/** Every rule in the light theme, and then the only one that colours can break in the dark. */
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

async function openCalls(bench) {
  await bench.open(
    'values.txt',
    wanderingValues(300)
      .map((value) => value >> 4)
      .join('\n'),
  );
  await bench.type('Slot', '5 min');
}

const tabsIn = ({ page }) => page.locator('main').getByRole('tab').allTextContents();
const TABBED_VIEWS = ['Burstiness', 'Capacity'];

test('axe finds no serious violation in any view', { tag: '@full' }, async ({ bench }) => {
  test.slow();
  await openCalls(bench);
  await audit(bench, 'Fit');
  await bench.click('Find best model');
  await audit(bench, 'Best model');
  for (const view of [...TABBED_VIEWS, 'Calculators']) {
    await bench.tab(view);
    await audit(bench, view);
  }
  await bench.click('Share');
  await audit(bench, 'Share');
  await bench.page.keyboard.press('Escape');
  await bench.menu('Export', /Synthetic trace/);
  await audit(bench, 'Export');
});

test('axe finds none in a question about the file, or in the reading dialog', async ({ bench }) => {
  await bench.open('panel.csv', dashboardExport());
  await audit(bench, 'Question');
  await bench.click('Correct how the file is read');
  await audit(bench, 'Reading dialog');
});

test('axe finds none in any calculator', { tag: '@full' }, async ({ bench }) => {
  test.slow();
  await openCalls(bench);
  await bench.tab('Calculators');
  const names = await bench.field('Formula by name').locator('option').allTextContents();
  expect(names).toHaveLength(11);
  for (const name of names) {
    await bench.calculator(name);
    await audit(bench, name);
  }
});

for (const view of TABBED_VIEWS) {
  test(`axe finds none in the further tabs of ${view}`, { tag: '@full' }, async ({ bench }) => {
    test.slow();
    await openCalls(bench);
    await bench.tab(view);
    const further = (await tabsIn(bench)).slice(1);
    expect(further).not.toEqual([]);
    for (const name of further) {
      await bench.tab(name);
      await audit(bench, name);
    }
  });
}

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
  await press('4', '0', '0', '/', 'h', 'Enter');
  await reach(bench.field('Holding time'));
  await press('3', 'm', 'i', 'n', 'Enter');
  await expect(bench.field('The answer')).toContainText('20 erlangs, 30 servers');
});
