import { burstyPackets, JOURNEY_TRACES, wanderingValues } from './traces.ts';
import { expect, test } from './workbench.ts';

test.use({ example: false });

test('tweak an MMPP with no trace: the curves are the closed forms', async ({ bench, page }) => {
  await bench.menu('Examples', 'An MMPP by itself');
  await expect(bench.button('Fit')).toBeDisabled();
  const [l1, l2, r1, r2] = [30, 2.5, 0.4, 0.1];
  await expect(bench.field('Leaving state 2, slider')).toBeInViewport({ ratio: 1 });
  await bench.type('Arrivals in state 1', l1);
  await bench.type('Arrivals in state 2', l2);
  await bench.type('Leaving state 1', r1);
  await bench.type('Leaving state 2', r2);
  await expect(page.locator('.state-diagram')).toContainText('0.4/s');

  const d = r1 + r2;
  const m = (l1 * r2 + l2 * r1) / d;
  const v = (r1 * r2 * (l1 - l2) ** 2) / d ** 2;
  const idc = await bench.line(/Dispersion/, 'MMPP');
  idc.x.forEach((t, i) =>
    expect(idc.y[i]).toBeCloseTo(1 + (2 * v * (d * t - 1 + Math.exp(-d * t))) / (d * d * m * t), 6),
  );
  expect(await bench.fact('Selected model', 'mean')).toBe(m);
  await expect(bench.region('Histogram')).toContainText('simulated');
  await expect(bench.region('Peakedness')).not.toContainText('simulated');

  const acf = await bench.line('Autocorrelation', 'MMPP');
  await bench.drag(bench.field('Leaving state 1, slider'), -60, 0);
  expect(await bench.number('Leaving state 1')).toBeLessThan(r1);
  expect((await bench.line('Autocorrelation', 'MMPP')).y[5]).toBeGreaterThan(acf.y[5]);
  await page.keyboard.press('Control+z');
  await bench.settled();
  expect(await bench.line('Autocorrelation', 'MMPP')).toEqual(acf);

  await bench.click('IPP');
  expect(await bench.number('Arrivals in state 2')).toBe(0);
  expect(await bench.fact('Selected model', 'mean')).toBe(m);
});

test('the matrix editor takes more states and explains invalid rates', async ({ bench, page }) => {
  await bench.menu('Examples', 'An MMPP by itself');
  await bench.type('Rate from state 1 to state 2', 0);
  await expect(bench.field('Rate from state 1 to state 2')).toHaveAccessibleDescription(/never be reached/);
  await bench.type('Arrival rate of state 1', -1);
  await expect(bench.field('Arrival rate of state 1')).toHaveAccessibleDescription(/from 0/);

  await bench.click('Add a state');
  for (const [from, to] of ['12', '13', '21', '23', '31', '32'])
    await bench.type(`Rate from state ${from} to state ${to}`, 0.5);
  for (const state of [1, 2, 3]) await bench.type(`Arrival rate of state ${state}`, 10 * state);
  expect(await bench.fact('Selected model', 'mean')).toBe(20);

  const diagram = page.getByRole('listbox', { name: 'State diagram with 3 states' });
  await diagram.getByRole('option', { name: /^State 2/ }).click();
  await bench.type('Leaving state 2', 4);
  expect(await bench.number('Rate from state 2 to state 1')).toBe(2);
  await diagram.press('ArrowDown');
  await bench.drag(bench.field('From state 2 to 3, slider'), -60, 0);
  expect(await bench.number('Rate from state 2 to state 3')).toBeLessThan(2);
  const weight = async (name) =>
    Number(await diagram.getByRole('option', { name }).locator('.shaft').getAttribute('stroke-width'));
  expect(await weight(/state 2 to state 3/)).toBeLessThan(await weight(/state 2 to state 1/));
  await bench.field('From state 2 to 3, slider').press('Home');
  await bench.choose('Selected arrow', 'Arrow to state 1');
  await bench.field('From state 2 to 1, slider').press('Home');
  await expect(page.locator('.selected-rates').getByRole('alert')).toContainText('never be reached');
  await bench.type('From state 2 to 1', 0.5);
  await bench.choose('Selected arrow', 'New arrow to state 3');
  await bench.type('From state 2 to 3', 0.5);

  await bench.click('Remove state 1');
  expect(await bench.fact('Selected model', 'mean')).toBe(25);
});

for (const [name, open] of Object.entries(JOURNEY_TRACES)) {
  test(`fit an MMPP and tweak it: ${name}`, async ({ bench }) => {
    await open(bench);
    await bench.add('MMPP');
    await bench.click('Fit');
    expect((await bench.fact('Selected model', 'mean')) / (await bench.fact('Trace', 'mean'))).toBeCloseTo(
      1,
      2,
    );
    const fitted = await bench.misfit(/Dispersion/, 'MMPP');
    expect(fitted).toBeLessThan(1.3);
    const colours = (await bench.lines('Peakedness')).map((line) => line.colour);
    expect(new Set(colours).size).toBe(3);

    await bench.drag(bench.field('Arrivals in state 1, slider'), 100, 0);
    expect(await bench.misfit(/Dispersion/, 'MMPP')).toBeGreaterThan(fitted);
  });
}

test('an MMPP follows the trace to another slot and to gaps; a TES shaped by hand does not', async ({
  bench,
}) => {
  await bench.open('packets.csv', ['time,length', ...burstyPackets()].join('\n'));
  await bench.click('Walk');
  await bench.add('MMPP');
  await bench.click('Fit');
  for (const change of [
    () => bench.type('Slot', '0.1'),
    () => bench.choose('Quantity', 'Gaps between arrivals'),
  ]) {
    await change();
    expect((await bench.lines('Peakedness')).map((line) => line.name)).toEqual(['Trace', 'MMPP']);
    expect(await bench.misfit('Peakedness', 'MMPP')).toBeLessThan(1.25);
    await expect(bench.region('Models')).toContainText('not drawn');
  }
});

test('says so when no MMPP can reach the IDC', async ({ bench, page }) => {
  await bench.open(
    'smooth.txt',
    wanderingValues()
      .map((_, i) => 50 + (i % 2))
      .join('\n'),
  );
  await bench.add('MMPP');
  const rate = await bench.number('Arrivals in state 1');
  await bench.click('Fit');
  await expect(page.getByRole('alert')).toHaveText(/No MMPP can reach/);
  expect(await bench.number('Arrivals in state 1')).toBe(rate);
});

test('the figures beside the charts catch up while a slider is still held', async ({ bench, page }) => {
  await bench.add('MMPP');
  const readouts = async () => [
    await bench.fact('Selected model', 'mean'),
    await bench.number('Arrival rate of state 1'),
  ];
  const before = await readouts();
  await bench.drag(bench.region('Selected model').getByRole('slider').first(), 60, 0, { hold: true });
  await expect
    .poll(async () => (await readouts()).map((each, i) => each !== before[i]))
    .toEqual([true, true]);
  await page.mouse.up();
  await bench.settled();
  await bench.click('Undo');
  expect(await readouts()).toEqual(before);
});
