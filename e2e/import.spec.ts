import { burstyPackets, wanderingValues } from './traces.ts';
import { expect, test } from './workbench.ts';

test.use({ example: false });

const rows = burstyPackets(4000).map(([time, size], i) => [time, size, i % 4 ? 'web' : 'mail']);
const csv = ['time (s),bytes,service', ...rows].join('\n');

test('the preview shows each guess with its result, and keeps the rows of one service', async ({
  bench,
  page,
}) => {
  await bench.open('flows.csv', csv);
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await bench.click('Correct how the file is read');
  await expect(page.getByRole('dialog').getByRole('row').nth(1)).toContainText(rows[0][0]);
  await expect(bench.region('Result')).toContainText(
    /[\d.]+ arrivals\/s on average4,000 arrivals over [\d.]+ s/,
  );

  await bench.choose('Filter column', 'service =');
  await expect(bench.region('Result')).toContainText('1,000 arrivals');
  await bench.type('Filter value', 'ftp');
  await expect(page.getByRole('alert')).toHaveText(/No row has "ftp".*"mail", "web"/);
  await bench.type('Filter value', 'web');
  await bench.click('Read it this way');
  await bench.reload();
  await expect(bench.region('Trace')).toContainText('3,000 arrivals');
});

test('a slot that is typed just before "Read it this way" is used', async ({ bench, page }) => {
  await bench.open('flows.csv', csv);
  await bench.click('Correct how the file is read');
  await page.getByRole('dialog').getByLabel('Slot', { exact: true }).fill('50 ms');
  await bench.click('Read it this way');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(bench.field('Slot')).toHaveValue('50 ms');
});

test('a time window is modelled by itself', async ({ bench }) => {
  await bench.open('flows.csv', csv);
  await bench.type('Slot', '10 ms');
  await bench.type('Window start', '2 s');
  await bench.type('Window end', '5 s');
  const inside = rows.filter(([time]) => time - rows[0][0] >= 2 && time - rows[0][0] < 5).length;
  expect(await bench.fact('Trace', 'slots')).toBe(300);
  expect(await bench.fact('Trace', 'mean')).toBeCloseTo(inside / 300, 2);
  await bench.type('Window start', '1 h');
  await expect(bench.field('Window start')).toHaveAccessibleDescription(/window/);
});

test('asks for a time unit that the file does not give', async ({ bench }) => {
  await bench.open('times.txt', rows.map(([time]) => Math.round(1000 * time)).join('\n'));
  await expect(bench.region('Question about the file')).toContainText('In what unit are the times');
  await expect(bench.region('Trace')).toContainText('The clock is too coarse');
  await bench.answer('milliseconds');
  await expect(bench.region('Trace')).toContainText(/4,000 arrivals over [\d.]+ s/);
  await expect(bench.region('Question about the file')).toHaveCount(0);
});

test('asks whether the day or the month comes first', async ({ bench, page }) => {
  const values = wanderingValues(72);
  const hours = values.map((value, i) => `0${1 + Math.floor(i / 24)}/02/2024 ${i % 24}:00,${value}`);
  await bench.open('hours.csv', ['time,calls', ...hours.toSpliced(30, 1)].join('\n'));
  await expect(bench.region('Question about the file')).toContainText('day or the month first');
  await bench.answer('The day first');
  await expect(bench.field('Slot')).toHaveValue('1 h');
  await expect(bench.region('Trace').getByText('Took 1 missing slot for unknown')).toBeVisible();

  // Dates that jump by months in either order favour neither.
  await bench.open('visits.csv', 'time\n01/02/2024 9:00\n03/05/2024 9:10\n08/07/2024 11:00\n09/11/2024 8:00');
  await expect(page.getByRole('alert')).toHaveText(/day or the month first/);
  await bench.choose('Date order', 'day, then month');
  await bench.click('Read it this way');
  await expect(bench.region('Trace')).toContainText('from 1 Feb 2024');
});
