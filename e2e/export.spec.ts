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
