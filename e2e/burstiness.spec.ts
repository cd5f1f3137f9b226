import { burstyPackets, JOURNEY_TRACES, wanderingValues } from './traces.ts';
import { expect, test, Workbench } from './workbench.ts';

test.use({ example: false });

const names = async (bench, chart) => (await bench.lines(chart)).map(({ name }) => name.replace(/ \(.*/, ''));
const cell = (bench, table, row) =>
  bench.region(table).getByRole('row', { name: row }).getByRole('cell').first();

/** Each tab: its conclusion, its folds, and the charts in which a model is drawn. */
const TABS = [
  [
    'How bursty?',
    /The busiest .* times the mean/,
    ['mean', 'burstiness'],
    [
      'Peak against averaging time',
      'How rare large values are',
      'Percentile against percentile',
      'Peakedness in slots',
      'Peakedness of single arrivals',
      'Peakedness of batches',
      'Peakedness from dispersion',
      'Change of holding time',
    ],
  ],
  [
    'On which time scales?',
    /memory/,
    ['the Hurst', 'spectrum'],
    [
      'What averaging leaves',
      'Autocorrelation',
      'Partial autocorrelation',
      'Spectrum',
      'Dispersion of amounts',
      'Dispersion of gaps',
      'Summed autocorrelation',
      'Aggregated variance',
      'Rescaled range',
      'Periodogram',
      'Whittle',
      'Wavelets',
    ],
  ],
  ['How long are bursts?', /a burst lasts/, ['what counts', 'every figure'], ['How bursts vary']],
  ['Is it steady?', /Steady.*stationary model can describe it/, ['the findings'], ['Level']],
];

for (const name of ['generated packets', 'the public Ethernet trace']) {
  test(
    `every measure is drawn for the trace and the model: ${name}`,
    { tag: '@full' },
    async ({ bench, page }) => {
      await JOURNEY_TRACES[name](bench);
      await bench.add('MMPP');
      await bench.click('Fit');
      await bench.tab('Burstiness');
      for (const [question, conclusion, folds, charts] of TABS) {
        await bench.tab(question);
        await expect(bench.region('In short')).toContainText(conclusion);
        for (const fold of folds) await bench.more(fold);
        for (const chart of charts)
          expect(await names(bench, chart), chart).toEqual(expect.arrayContaining(['Trace', 'MMPP']));
        expect(await page.locator('main').innerText()).not.toMatch(
          /NaN|undefined|Infinity|MAIG|couple|ID[CI]|R\/S/,
        );
      }
    },
  );
}

test('holding times, Hurst scales and the gap that ends a burst can be changed, and travel in a link', async ({
  bench,
  page,
  browser,
}) => {
  const packets = burstyPackets(10_000).map((row, i) => [...row, `<b>node ${i % 3}`, 'server']);
  await bench.open('packets.csv', ['time (s),length,source,destination', ...packets].join('\n'));
  await bench.tab('Burstiness');
  await bench.more('burstiness');
  await page.getByLabel('Simulate the servers too').check();
  await expect(bench.region('Does it level off?')).toContainText(/within [\d.]+% of the exact value/);
  await bench.settled();
  const exponential = await bench.line('Peakedness of single arrivals', 'Trace');
  await bench.choose('Holding time', 'Deterministic');
  expect((await bench.line('Peakedness of single arrivals', 'Trace')).y[8]).toBeGreaterThan(exponential.y[8]);

  await bench.tab('On which time scales?');
  await bench.more('the Hurst');
  await bench.field('Aggregated variance range: from').scrollIntoViewIfNeeded();
  const hurst = cell(bench, 'Hurst parameter', /Aggregated variance/);
  const before = await hurst.textContent();
  const legend = bench.region('Aggregated variance').getByLabel('Legend');
  await expect(legend).toContainText(`Trace(H = ${before.slice(0, 4)})`);
  const track = await bench.field('Aggregated variance range: from').boundingBox();
  const stop = (await bench.number('Aggregated variance range: from')) / 60;
  await page.mouse.move(track.x + 7 + stop * (track.width - 14), track.y + track.height / 2);
  await page.mouse.down();
  await page.mouse.move(track.x, track.y + track.height / 2, { steps: 4 });
  // The fitted law follows the pointer, and the table follows when it lifts.
  await expect(legend).not.toContainText(`Trace(H = ${before.slice(0, 4)})`);
  const moved = /H = ([\d.]+)/.exec(await legend.textContent())[1];
  await page.mouse.up();
  await expect(hurst).toContainText(moved);
  await expect(hurst).not.toHaveText(before);
  await bench.click('Reset the scales');
  await expect(hurst).toHaveText(before);

  await bench.tab('How long are bursts?');
  await bench.more('what counts');
  await bench.more('every figure');
  const bursts = async () =>
    Number((await cell(bench, 'Bursts and silences', /Bursts found/).textContent()).replace(',', ''));
  const many = await bursts();
  expect(await bench.region('The first bursts').locator('.shade').count()).toBe(25);
  await bench.choose('What a burst must exceed', 'an amount of');
  await bench.type('Minimum burst', 60);
  expect(await bursts()).toBeLessThan(many);
  await bench.choose('Figure', 'Amount in a burst');
  expect((await bench.line('How bursts vary', 'Trace')).x[0]).toBeGreaterThan(60);
  await bench.type('Gap that ends a burst', 1e-6);
  await expect(bench.region('The first bursts')).toContainText('no whole burst');

  const guest = new Workbench(await browser.newPage());
  await guest.visit(await bench.link());
  await expect(guest.region('In short')).toContainText('describes a path of TES');
  await expect(guest.field('Minimum burst')).toHaveValue('60');
  await guest.page.close();

  await bench.more('trains by node pair');
  const trains = bench.region('Trains by node pair');
  await expect(trains.getByRole('rowheader')).toContainText(['All 3 pairs', '<b>node 0 and server']);
  await bench.type('Gap that ends a train', '20 ms');
  await bench.click('Fit a model of these trains');
  await expect(trains).toContainText('Added Packet trains. The trains of 3 node pairs');
});

test('a cycle is summed over, and a steady window is selected', async ({ bench }) => {
  const frames = wanderingValues(6000).map(
    (value, t) => value + (t % 12 === 0 ? 400 : 0) + (t >= 4200 ? 200 : 0),
  );
  await bench.open('frames.txt', frames.join('\n'));
  await bench.type('Slot', '40 ms');
  await bench.tab('Burstiness');
  await bench.tab('Is it steady?');
  await expect(bench.region('In short')).toContainText(
    /not stationary: the level shifts.*repeats every 480 ms/,
  );
  await bench.click(/^Use only/);
  await bench.click('Sum over each 480 ms');
  await bench.reload();
  expect(await bench.fact('Trace', 'slots')).toBe(350);
  await expect(bench.region('In short')).toContainText('No trend, level shift or cycle');
});

test('what the data cannot give says why', async ({ bench }) => {
  await bench.open(
    'short.txt',
    wanderingValues(25)
      .map((value) => value - 100)
      .join('\n'),
  );
  await bench.tab('Burstiness');
  await expect(bench.region('Peak against averaging time')).toContainText(/Not available.*negative/);
  await bench.tab('On which time scales?');
  await bench.more('spectrum');
  await expect(bench.region('Dispersion of gaps')).toContainText('needs the time of each arrival');
  await bench.more('the Hurst');
  await expect(bench.region('Whittle')).toContainText('at least 32 values');
});
