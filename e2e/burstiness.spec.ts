import { burstyPackets, JOURNEY_TRACES, wanderingValues } from './traces.ts';
import { expect, test, Workbench } from './workbench.ts';

test.use({ example: false });

const names = async (bench, chart) => (await bench.lines(chart)).map(({ name }) => name.replace(/ \(.*/, ''));
const cell = (bench, table, row) =>
  bench.region(table).getByRole('row', { name: row }).getByRole('cell').first();

for (const name of ['generated packets', 'the public Ethernet trace']) {
  test(
    `every measure is drawn for the trace and the model: ${name}`,
    { tag: '@full' },
    async ({ bench, page }) => {
      await JOURNEY_TRACES[name](bench);
      await bench.add('MMPP');
      await bench.click('Fit');
      await bench.tab('Burstiness');
      await expect(bench.region('In short')).toContainText(
        /times the mean.*Bursts last.*stationary model can describe it/,
      );
      for (const [section, charts] of Object.entries({
        Distribution: ['Tail', 'Q-Q plot', 'Peak-to-mean ratio'],
        Correlation: [
          'Autocorrelation',
          'Partial autocorrelation',
          'Spectrum',
          'Variance-time plot',
          'Dispersion (IDC)',
          'Dispersion (IDI)',
          'Rate correlation',
        ],
        Peakedness: [
          'In slots',
          'In continuous time',
          'Modified peakedness',
          'Link to the IDC',
          'Change of holding time',
        ],
        'Self-similarity': ['Aggregated variance', 'R/S', 'Periodogram', 'Whittle', 'Wavelets'],
        Bursts: ['Density'],
        Stationarity: ['Level'],
      })) {
        await bench.tab(section);
        for (const chart of charts)
          expect(await names(bench, chart), chart).toEqual(expect.arrayContaining(['Trace', 'MMPP']));
        expect(await page.locator('main').innerText()).not.toMatch(/NaN|undefined|Infinity/);
      }
    },
  );
}

test('holding times, Hurst scales and the MAIG can be changed, and travel in a link', async ({
  bench,
  page,
  browser,
}) => {
  await bench.open('packets.csv', ['time (s),length', ...burstyPackets(10_000)].join('\n'));
  await bench.tab('Burstiness');
  await bench.tab('Peakedness');
  await page.getByLabel('Simulate the servers too').check();
  await expect(bench.region('Long-range dependence')).toContainText(/within [\d.]+% of the exact filter/);
  await bench.settled();
  const exponential = await bench.line('In continuous time', 'Trace');
  await bench.choose('Holding time', 'Deterministic');
  expect((await bench.line('In continuous time', 'Trace')).y[8]).toBeGreaterThan(exponential.y[8]);

  await bench.tab('Self-similarity');
  const hurst = cell(bench, 'Hurst parameter', /Aggregated variance/);
  const before = await hurst.textContent();
  const track = await bench.field('Aggregated variance range: from').boundingBox();
  const stop = (await bench.number('Aggregated variance range: from')) / 60;
  await page.mouse.move(track.x + 7 + stop * (track.width - 14), track.y + track.height / 2);
  await page.mouse.down();
  await page.mouse.move(track.x, track.y + track.height / 2, { steps: 4 });
  await page.mouse.up();
  await expect(hurst).not.toHaveText(before);
  await bench.click('Reset the scales');
  await expect(hurst).toHaveText(before);

  await bench.tab('Bursts');
  const couples = async () =>
    Number((await cell(bench, 'Bursts and silences', /couples/).textContent()).replace(',', ''));
  const many = await couples();
  expect(await bench.region('Timeline').locator('.shapelayer path').count()).toBe(25);
  await bench.choose('Minimum-burst rule', 'an amount of');
  await bench.type('Minimum burst', 60);
  expect(await couples()).toBeLessThan(many);
  await bench.choose('Figure', 'da: amount in a burst');
  expect((await bench.line('Density', 'Trace')).x[0]).toBeGreaterThan(60);
  await bench.type('MAIG', 1e-6);
  await expect(bench.region('Timeline')).toContainText('no whole burst');

  const guest = new Workbench(await browser.newPage());
  await guest.visit(await bench.link());
  await expect(guest.region('In short')).toContainText('describes a path of TES');
  await expect(guest.field('Minimum burst')).toHaveValue('60');
  await guest.page.close();
});

test('a cycle is summed over, and a steady window is selected', async ({ bench }) => {
  const frames = wanderingValues(6000).map(
    (value, t) => value + (t % 12 === 0 ? 400 : 0) + (t >= 4200 ? 200 : 0),
  );
  await bench.open('frames.txt', frames.join('\n'));
  await bench.type('Slot', '40 ms');
  await bench.tab('Burstiness');
  await expect(bench.region('In short')).toContainText(
    /not stationary: the level shifts.*repeats every 480 ms/,
  );
  await bench.tab('Stationarity');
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
  await expect(bench.region('Peak-to-mean ratio')).toContainText(/Not available.*negative/);
  await bench.tab('Correlation');
  await expect(bench.region('Dispersion (IDI)')).toContainText('needs the time of each arrival');
  await bench.tab('Self-similarity');
  await expect(bench.region('Whittle')).toContainText('at least 32 values');
});
