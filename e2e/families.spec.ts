import { FAMILIES } from '../src/core/models/registry.ts';
import { JOURNEY_TRACES } from './traces.ts';
import { expect, test } from './workbench.ts';

test.use({ example: false });

async function openCounts(bench) {
  await JOURNEY_TRACES['generated packets'](bench);
  await bench.choose('Quantity', 'Count per slot');
  await bench.type('Window end', '15 s');
}

/** Families whose gaps or slots are independent, or nearly. They can do no better than an autocorrelation of 0. */
const MEMORYLESS = ['poisson', 'bernoulli', 'renewal', 'phase-type', 'batch-renewal', 'trains'];
/** These follow the trace only roughly: by one value of memory, by a coarse grid of maps, or without a fit. */
const ROUGH = ['chain', 'chaotic', 'periodic'];
/** These have a power-law tail, which this trace lacks, so they must stay above it at long lags. */
const POWER_LAW = ['fgn', 'farima'];

/** The largest error of the autocorrelation, as a share of that of a model with no correlation at all. */
const allowedShare = (id) => (MEMORYLESS.includes(id) ? 1.05 : ROUGH.includes(id) ? 0.75 : 0.5);

test('every family is added, fitted and drawn', { tag: '@full' }, async ({ bench, page }) => {
  test.slow();
  await openCounts(bench);
  await bench.click('Remove TES');
  const trace = (await bench.line('Autocorrelation', 'Trace')).y;
  const errorOf = (curve) =>
    Math.hypot(...trace.map((y, lag) => y - curve[lag])) / Math.sqrt(trace.length - 1);
  const uncorrelated = errorOf(trace.map((_, lag) => Number(lag === 0)));
  for (const { id, label } of FAMILIES) {
    await bench.add(label);
    await bench.click('Fit');
    const sliders = bench.region('Selected model').locator('.parameters').getByRole('slider');
    if ((await sliders.count()) > 0) await expect(sliders.first(), label).toBeInViewport();
    await expect(bench.region('Selected model'), label).toContainText(
      label === 'Periodic profile' ? 'shows no cycle' : 'Fitted',
    );
    const error = await bench.misfit('Autocorrelation', label);
    const model = (await bench.line('Autocorrelation', label)).y;
    expect(error, label).toBeCloseTo(errorOf(model), 2);
    expect(error, label).toBeLessThan(POWER_LAW.includes(id) ? 1 : allowedShare(id) * uncorrelated);
    if (POWER_LAW.includes(id)) {
      expect(model, label).toEqual(model.toSorted((a, b) => b - a));
      expect(model.at(-1), label).toBeGreaterThan(trace.at(-1));
    }
    expect(await page.locator('body').innerText(), label).not.toMatch(/NaN|undefined|Infinity/);
    await bench.button(`Remove ${label}`).click();
  }
});

test('a MAP is edited in its tables, checked along the trace and superposed', async ({ bench, page }) => {
  await openCounts(bench);
  await bench.add('MAP');
  await bench.click('Fit');
  await bench.click('Check on the trace');
  await expect(page.getByRole('dialog')).toContainText(/The model (passes|fails) the check on [\d,]+ gaps/);
  expect((await bench.line('Stochastic intensity', 'MAP')).y.length).toBeGreaterThan(300);
  await bench.click('Close');
  await bench.type('With an arrival (D1) 1: to 1', -1);
  await expect(page.getByRole('alert')).toContainText('Must be a number from 0');
  await page.keyboard.press('Escape');
  const mean = await bench.fact('Selected model', 'mean');
  await bench.menu('Superpose', 'With a copy of itself');
  expect(await bench.fact('Selected model', 'mean')).toBeCloseTo(2 * mean, 2);
});

test('two models are added together, copied, and given a cycle', async ({ bench, page }) => {
  await bench.add('Poisson');
  await bench.type('Rate', 5);
  await bench.add('MMPP');
  const mean = await bench.fact('Selected model', 'mean');
  await bench.menu('Combine', 'Plus Poisson');
  await bench.type('2. Poisson: Copies', 3);
  expect(await bench.fact('Selected model', 'mean')).toBeCloseTo(mean + 15, 2);
  await bench.type('2. Poisson: Copies', 64);
  await expect(page.getByRole('alert')).toContainText('from 1 to 64 copies in all');
  await page.keyboard.press('Escape');
  await bench.menu('Combine', 'With a periodic profile');
  await expect(bench.region('Autocorrelation')).not.toContainText('simulated');

  // The MMPP, inside a sum inside a profile, has its diagram, its presets and its errors.
  await expect(page.locator('.state-diagram')).toBeVisible();
  const quiet = await bench.number('1. MMPP: Arrivals in state 2');
  await bench.click('IPP');
  expect(await bench.number('1. MMPP: Arrivals in state 2')).toBe(0);
  await bench.click('Undo');
  expect(await bench.number('1. MMPP: Arrivals in state 2')).toBe(quiet);
  await bench.type('Rate from state 1 to state 2', 0);
  await expect(bench.field('Rate from state 1 to state 2')).toHaveAccessibleDescription(/never be reached/);
  await page.keyboard.press('Escape');
  await page.getByRole('tab', { name: '2. Poisson' }).click();
  expect(await bench.number('2. Poisson: Rate')).toBe(5);

  await bench.click('Sources: remove row 1');
  expect(await bench.fact('Selected model', 'mean')).toBe(15);
  expect(await bench.modelNames()).toEqual(['Poisson', 'MMPP', 'MMPP + Poisson', 'Periodic MMPP + Poisson']);
  await bench.button('Poisson').click();
  await bench.menu('Combine', 'Two copies, or more');
  expect(await bench.fact('Selected model', 'mean')).toBe(10);
});

test('an IBBP follows its markers, and meets self-similar traffic on one scale only', async ({ bench }) => {
  await bench.menu('Examples', /One time scale/);
  const ratios = async (name) => {
    const [trace, model] = await Promise.all(['Trace', name].map((each) => bench.line('Peakedness', each)));
    return model.y.map((y, i) => y / trace.y[i]);
  };
  const [short, long] = [await ratios('Short scales'), await ratios('Long scales')];
  expect([
    Math.abs(short[4] - 1) < 0.02,
    short.at(-1) < 0.5,
    Math.abs(long[15] - 1) < 0.1,
    Math.abs(long[4] - 1) > 0.1,
  ]).toEqual([true, true, true, true]);
  await bench.field('Marker 3').press('End');
  await bench.settled();
  expect((await ratios('Short scales')).at(-1)).toBeGreaterThan(short.at(-1));
  const [markers, model, room] = await Promise.all(
    ['Markers', 'Short scales', 'Room for marker 3'].map((name) => bench.line('Markers', name)),
  );
  markers.x.forEach((slots, i) => expect(model.y[model.x.indexOf(slots)] / markers.y[i]).toBeCloseTo(1, 4));
  expect(room.y.at(-1)).toBeLessThan(markers.y[2]);
  await bench.field('Marker 1').press('End');
  await expect(bench.region('Selected model').getByRole('status')).toContainText(
    /No IBBP passes .*nearest one/,
  );
});

test(
  "M/Pareto's queue nears the Gaussian one, and its λ is found from a trace's queue",
  { tag: '@full' },
  async ({ bench }) => {
    await bench.menu('Examples', /From bursts to Gaussian/);
    const chances = [];
    for (const name of ['λ = 0.125', 'λ = 1', 'λ = 8', 'λ = 64', 'Gaussian']) {
      const { x, y } = await bench.line('Overflow probability', name);
      chances.push(y[x.findIndex((threshold) => threshold >= 200)]);
    }
    expect(chances).toEqual(chances.toSorted((a, b) => b - a));

    await bench.tab('Fit');
    await openCounts(bench);
    await bench.add('M/Pareto');
    await bench.click('Fit');
    await bench.click('Match λ to the queue');
    expect((await bench.line('Best λ against service rate', 'Chosen')).y[0]).toBeCloseTo(
      await bench.number('Aggregation λ'),
      4,
    );
  },
);
