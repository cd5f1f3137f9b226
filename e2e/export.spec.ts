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
  await openDialog(bench);
  const dialog = page.getByRole('dialog');
  await bench.type('Number of records', 1500);
  await expect(dialog).toContainText(/lasts about 60 s|lasts about 1 min/);
  await expect(dialog).toContainText(/mean rate of 90\d kbit\/s/);
  await expect(dialog).not.toContainText('not been checked');
  await bench.click('Close');
  await bench.click('Independent');
  await openDialog(bench);
  await expect(dialog).toContainText(/shaped by hand.*not been checked/);
});
