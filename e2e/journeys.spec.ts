/** What people come for, each from a first visit to its answer within five actions. */
import { join } from 'node:path';
import { burstyPackets, wanderingValues, weeksOfDemand } from './traces.ts';
import { expect, test, Workbench } from './workbench.ts';

const library = await import(join(import.meta.dirname, '../dist/lib/index.js'));

const DAY = 86_400;

/** An action is one click, drop or drag, or one value typed. */
async function inFiveActions(...actions) {
  expect(actions.length).toBeLessThanOrEqual(5);
  for (const action of actions) await action();
}

const figure = (bench, name) => bench.region(name).getByRole('heading').first();

test('a request log, to servers for a 99th percentile at twice the users', async ({ bench }) => {
  const log = [
    'time,tokens',
    ...burstyPackets(4000).map(([time, size]) => [(20 * time).toFixed(4), size]),
  ].join('\n');
  const service = '50ms + 2ms*tokens';
  await inFiveActions(
    () => bench.open('requests.csv', log),
    () => bench.tab('Capacity'),
    () => bench.goal('Servers'),
    () => bench.type('Service time', service),
    () => bench.type('Users', 2),
  );
  const { servers, together } = library.size(await library.readTrace(log), {
    service,
    wait: 1,
    percentile: 99,
    growth: 2,
  });
  await expect(figure(bench, 'The answer')).toHaveText(`${servers}–${together} servers`);
  await expect(bench.region('The answer')).toContainText('for 99% to wait at most 1 s, at 2 times the users');
});

test("a monitor's export, to next week's schedule", async ({ bench }) => {
  const demand = weeksOfDemand(4, 900);
  let file;
  await inFiveActions(
    () => bench.open('panel.csv', demand),
    () => bench.tab('Capacity'),
    () => bench.tab('Plan ahead'),
    () => bench.type('Horizon', '7 d'),
    async () => (file = await bench.saved(() => bench.button('Save the schedule').click())),
  );
  const rows = String(file.content)
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((row) => row.split(','));
  expect([rows.length, rows[0][0]]).toEqual([168, '2024-03-04T00:00:00Z']);
  // The file's own recipe gives 6 requests a minute, times 1.7 at noon and half that on a Saturday, with ±10% of noise.
  for (const [hour, truth] of [
    [12, 10.2],
    [5 * 24 + 12, 5.1],
  ]) {
    expect(Number(rows[hour][2])).toBeGreaterThan(truth);
    expect(Number(rows[hour][2])).toBeLessThan(1.3 * truth);
  }
});

test('a video trace, to a TES model fitted by hand, and its link on a phone', async ({ bench, browser }) => {
  let [before, link] = [];
  await inFiveActions(
    () => bench.open('frames.txt', wanderingValues().join('\n')),
    async () => {
      before = await bench.steps();
      await bench.drag(bench.grip('right', 1), 25, 0);
    },
    async () => (link = await bench.link()),
  );
  const steps = await bench.steps();
  expect(steps).not.toEqual(before);

  const phone = new Workbench(
    await browser.newPage({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true }),
  );
  await phone.visit(link);
  expect(await phone.steps()).toEqual(steps);
  expect((await phone.line('Autocorrelation', 'TES')).y).toEqual(
    (await bench.line('Autocorrelation', 'TES')).y,
  );
  expect(await phone.page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  await phone.page.close();
});

test("an interval report, to tomorrow's agents", async ({ bench }) => {
  const report = weeksOfDemand(2, 1800, 'calls');
  await inFiveActions(
    () => bench.open('intervals.csv', report),
    () => bench.tab('Capacity'),
    () => bench.tab('Plan ahead'),
    () => bench.type('Service time', 'exponential(2min)'),
  );
  const goal = { service: 'exponential(2min)', wait: 20, percentile: 80 };
  const { schedule } = library.plan(await library.readTrace(report), { ...goal, horizon: DAY, every: 1800 });
  await expect(figure(bench, 'The plan')).toContainText('agents');
  await expect(bench.region('Schedule by day and hour').getByRole('cell')).toHaveText(
    schedule.map(({ capacity }) => String(capacity)),
  );

  const lead = await figure(bench, 'The plan').textContent();
  const saved = String((await bench.saved(() => bench.menu('Export', /Report/))).content);
  expect(/class="answer"><b>(.*?)</.exec(saved)[1]).toBe(lead);
  expect(saved).toContain(`<td>12:00</td><td>${schedule[24].capacity}</td>`);
});
