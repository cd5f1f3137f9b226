import { burstyPackets } from './traces.ts';
import { expect, test } from './workbench.ts';

test.use({ example: false });

test('a calculator finds any unknown, explains bad input, and travels in a link', async ({ bench }) => {
  const answer = bench.field('The answer');
  await bench.tab('Calculators');
  await bench.tab('Erlang C');
  await bench.type('Calls', '100 in 30 min');
  await expect(answer).toContainText('Servers: 14 (13.04');
  await expect(bench.region('Waiting')).toContainText('88.84%');

  await bench.choose('Find', 'Offered load');
  await bench.type('Target', '88.835');
  await expect(answer).toContainText('10 erlangs (200/h)');
  const { y } = await bench.line('The answer against', 'Formula');
  expect(y).toEqual(y.toSorted((a, b) => a - b));

  await bench.choose('Find', 'The results');
  await bench.type('Servers', '-3');
  await expect(bench.page.getByRole('alert')).toHaveText('Must be a number from 0 to 100,000,000.');
  await bench.type('Servers', '9');
  await expect(answer).toContainText('unstable');

  await bench.type('Servers', '16');
  const [said, link] = [await answer.textContent(), await bench.link()];
  await bench.type('Servers', '20');
  await bench.visit(link);
  await expect(answer).toHaveText(said);
});

test('a trace feeds a calculator and checks its answer, and an overflow opens as a model', async ({
  bench,
}) => {
  await bench.open('packets.csv', ['time,length', ...burstyPackets()].join('\n'));
  await bench.tab('Calculators');
  await bench.type('Holding time', '50 ms');
  await bench.click('Take its load and peakedness');
  await expect(bench.page.getByText('assumes Poisson calls')).toBeVisible();
  await bench.click('Check by simulating it');
  const cells = bench
    .region('Results')
    .getByRole('row', { name: /^Blocking/ })
    .getByRole('cell');
  const [formula, simulated] = (await cells.allTextContents()).map(Number.parseFloat);
  expect(simulated).toBeGreaterThan(5 * formula);
  await expect(bench.field('The answer')).toContainText('far worse than');
  await bench.menu('Examples', /Call centre/);
  await bench.tab('Calculators');
  await expect(bench.field('The answer')).toContainText('in each cycle');
  await bench.tab('Erlang B');
  await expect(bench.region('The question')).toContainText('Taken from an earlier trace');

  await bench.tab('Overflow');
  await bench.click('Open as a model');
  expect(await bench.modelNames()).toContain('Matched IPP');
});
