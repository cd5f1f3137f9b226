import { burstyPackets } from './traces.ts';
import { expect, test } from './workbench.ts';

test.use({ example: false });

async function openDialog(bench) {
  await bench.menu('Export', /Synthetic trace/);
  await expect(bench.page.getByRole('dialog')).toBeVisible();
}

test('a format says what it lacks, and a capture opens again in the page', async ({ bench, page }) => {
  await bench.open(
    'times.csv',
    ['time (s)', ...burstyPackets(8000).map(([time]) => (100 * time).toFixed(4))].join('\n'),
  );
  await openDialog(bench);
  await bench.choose('Format', 'Packet capture (pcap)');
  await expect(page.getByRole('alert')).toContainText('Give a constant');
  await bench.type('Size (bytes)', 100);
  await bench.choose('Length in', 'records');
  const { name, content } = await bench.saved(() => bench.button('Save').click());
  await bench.click('Close');
  await bench.open(name, content);
  await expect(bench.region('Trace')).toContainText('10,000 arrivals');
});

test('the preview gives the rate and the length, and warns of a model that is not fitted', async ({
  bench,
  page,
}) => {
  await bench.menu('Examples', 'Video frames');
  await bench.click('Fit it for me');
  await openDialog(bench);
  const dialog = page.getByRole('dialog');
  await bench.choose('Format', 'Plain values, one a line');
  await bench.choose('Length in', 'values');
  await bench.type('Number of records', 1500);
  await expect(dialog).toContainText(/lasts about 60 s|lasts about 1 min/);
  await expect(dialog).toContainText(/mean rate of 90\d kbit\/s/);
  await expect(dialog).not.toContainText('not been checked');
  await bench.click('Close');
  await bench.click('Independent');
  await openDialog(bench);
  await expect(dialog).toContainText(/shaped by hand.*not been checked/);
});

test("a trace with no model is replayed faster, beside its likeness, on a phone's screen", async ({
  bench,
  page,
}) => {
  const rows = burstyPackets(2000).map(([time, size]) => [(100 * time).toFixed(4), 4 * size, size >> 3]);
  await bench.open('requests.csv', ['time (s),ContextTokens,GeneratedTokens', ...rows].join('\n'));
  await bench.click('Remove TES');
  await page.setViewportSize({ width: 390, height: 844 });
  await bench.menu('Export', /The trace itself/);
  const likeness = bench.region('Likeness to the trace');
  await expect(likeness).toContainText('The export is like the trace in these figures.');
  await expect(likeness).toContainText('Capacity needed');
  await bench.type('Speed', 2);
  await expect(likeness).toContainText('but for the changes that were asked for');
  expect(await page.getByRole('dialog').evaluate((dialog) => dialog.scrollWidth - dialog.clientWidth)).toBe(
    0,
  );
  const { content } = await bench.saved(() => bench.button('Save').click());
  const requests = String(content)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(requests.map((each) => each.input_length)).toEqual(rows.map(([, input]) => input));
  expect(Math.abs(requests.at(-1).timestamp - 500 * (rows.at(-1)[0] - rows[0][0]))).toBeLessThan(1);
});

test("a log's paths enter a model only with the user's agreement, and its link then says so", async ({
  bench,
  page,
}) => {
  const rows = burstyPackets(1500).map(([time], i) => [time, i % 3 ? '/private/search' : '/private/cart']);
  await bench.open('paths.csv', ['time,path', ...rows].join('\n'));
  const modelFile = async () => String((await bench.saved(() => bench.menu('Export', /Model file/))).content);
  expect(await modelFile()).not.toContain('private');
  const agreement = page.getByRole('checkbox', { name: /commonest paths/ });
  await agreement.click();
  await expect(agreement).toBeChecked();
  expect(await modelFile()).toContain('/private/search');
  await bench.click('Share');
  await expect(page.getByRole('dialog')).toContainText('The link holds paths');
});
