import { dashboardExport, wanderingValues } from './traces.ts';
import { expect, test } from './workbench.ts';

test.use({ example: false });

const values = wanderingValues(240);
const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;
const rounded = (value) => Number(value.toPrecision(3));
const QUESTION = 'Question about the file';

test('each doubt is asked with its rates, and answered from the keyboard', async ({ bench, page }) => {
  await bench.open('panel.csv', dashboardExport());
  const question = bench.region(QUESTION);
  await expect(question).toContainText(/Which column is the traffic\?\s*1 of 2/);
  await question.getByRole('button', { name: /"web".*Assumed/ }).focus();
  await page.keyboard.press('Enter');
  await expect(question).toContainText('2 of 2');
  await expect(question.getByRole('button')).toContainText([
    `mean ${rounded(mean(values))} per minute`,
    `mean ${Math.round(60 * mean(values)).toLocaleString('en-US')} per minute`,
  ]);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(question).toHaveCount(0);
  await expect(bench.region('Trace')).toContainText(`${rounded(mean(values))} per second on average`);
  await bench.settled();
  expect((await bench.fact('Selected model', 'mean')) / (60 * mean(values))).toBeCloseTo(1, 1);

  await bench.click('Undo');
  await expect(question).toContainText('What is a value');
  await bench.click('Redo');
  await bench.reload();
  await expect(bench.region('Trace')).toContainText('from 14 Mar 2024, 18:00 UTC');
  await expect(question).toHaveCount(0);
});

test('answers repeat an open doubt, and a model says that its reading was corrected', async ({
  bench,
  page,
}) => {
  await bench.open('panel.csv', dashboardExport());
  await bench.answer('"web"');
  await bench.click('Histogram only');
  const assumed = 'Assumed: the amount in each 1 min.';
  await bench.menu('Export', 'Synthetic trace');
  await expect(page.getByRole('dialog')).toContainText(assumed);
  await bench.click('Close');
  await bench.calculator('Staffing');
  await expect(bench.field('The answer')).toContainText(assumed);
  await bench.answer('a rate per second');
  await expect(bench.field('The answer')).not.toContainText('Assumed:');
  await bench.tab('Fit');
  await expect(bench.region('Selected model')).toContainText('Made from an earlier reading');
});

test('a slot answers no doubt, and the dialog asks the same question', async ({ bench, page }) => {
  let time = 1_700_000_000;
  const rows = values.map((value, i) => [(time += (1 + (value % 13)) / 7), 40 + ((i * i) % 900)]);
  await bench.open('log.txt', rows.join('\n'));
  await bench.type('Slot', '5 s');
  await expect(bench.region(QUESTION)).toContainText("Which column gives each arrival's size?");
  await bench.click('Correct how the file is read');
  await bench.answer('they have no sizes');
  await expect(page.getByRole('dialog').locator('.question')).toHaveCount(0);
  await bench.click('Read it this way');
  await expect(bench.region(QUESTION)).toHaveCount(0);
});

test('a file a day joins into one trace, with its closed hours, its zone and a window by the clock', async ({
  bench,
  page,
}) => {
  const day = (date) => {
    const time = (i) => `2024-03-${date} ${9 + (i >> 2)}:${String(15 * (i % 4)).padStart(2, '0')}`;
    const rows = values.slice(date, date + 48).map((value, i) => [time(i), value]);
    return {
      name: `calls-${date}.csv`,
      mimeType: 'text/csv',
      buffer: Buffer.from(['time,calls', ...rows].join('\n')),
    };
  };
  await bench.open([13, 11, 12].map(day));
  const trace = bench.region('Trace');
  await expect(trace).toContainText('calls-11.csv and 2 more');
  await expect(trace).toContainText(/calls\/h on average.*144 values.*Left out: 24 h closed/);

  await bench.click('Correct how the file is read');
  await bench.type('Time zone', 'Europe/Nowhere');
  await expect(page.getByRole('alert')).toContainText('Europe/Nowhere');
  await bench.type('Time zone', 'Europe/Berlin');
  await bench.choose('Slots with no value', 'had no traffic');
  await bench.click('Read it this way');
  await bench.type('Window start', '18:30');
  await bench.reload();
  await expect(trace).toContainText('from 11 Mar 2024, 09:00 Europe/Berlin');
  await expect(bench.field('Window start')).toHaveValue('18:30');
  // From 18:30 on the first day to 21:00 on the third is 50.5 hours.
  expect(await bench.fact('Trace', 'slots')).toBe(202);
  await bench.type('Window start', '');
  expect(await bench.fact('Trace', 'slots')).toBe(240);
  await bench.type('Slot', '30 d');
  await expect(bench.field('Slot')).toHaveAccessibleDescription(/Choose a shorter “Slot”/);
});

test(
  'the best model and its report repeat a doubt, and outlast its confirmation',
  { tag: '@full' },
  async ({ bench }) => {
    await bench.open('panel.csv', dashboardExport(100));
    await bench.click('Find best model');
    await bench.reload();
    const [trust, assumed] = [bench.region('How far to trust it'), 'Assumed: the amount in each 1 min.'];
    await expect(trust).toContainText(assumed);
    const { content } = await bench.saved(() => bench.menu('Export', 'Report'));
    expect(String(content)).toContain(assumed);
    await bench.answer('"web"');
    await bench.answer('the amount in each');
    await expect(bench.region('The best model')).toContainText('The trace needs');
    await expect(trust).not.toContainText('Assumed');
  },
);
