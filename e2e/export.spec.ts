import { burstyPackets } from './traces.ts';
import { expect, test } from './workbench.ts';

const requests = burstyPackets(8000).map(([time, size]) => [(100 * time).toFixed(4), size, 2000 + size]);
const csv = ['time (s),ContextTokens,GeneratedTokens', ...requests].join('\n');

async function openDialog(bench) {
  await bench.menu('Export', /Synthetic trace/);
  await expect(bench.page.getByRole('dialog')).toBeVisible();
}

test("a request log becomes a replay file at twice the rate, with the log's own tokens", async ({
  bench,
  page,
}) => {
  await bench.open('requests.csv', csv);
  await bench.type('Slot', '1 s');
  const mean = await bench.fact('Trace', 'mean');
  await openDialog(bench);
  await bench.choose('Format', 'AIPerf (JSON Lines, milliseconds)');
  await bench.type('Number of records', 100_000);
  await bench.type('Mean rate', 2);
  await expect(page.getByRole('dialog')).toContainText('aiperf profile');
  const { content } = await bench.saved(() => bench.button('Save').click());
  const rows = String(content)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(rows).toHaveLength(100_000);
  expect(rows.length / (rows.at(-1).timestamp / 1000) / mean).toBeCloseTo(2, 0);
  expect(rows.every((row) => row.input_length <= 1464 && row.output_length >= 2064)).toBe(true);
});

test('a format says what it lacks, and a capture opens again in the page', async ({ bench, page }) => {
  await bench.open('times.csv', ['time (s)', ...requests.map(([time]) => time)].join('\n'));
  await openDialog(bench);
  await bench.choose('Format', 'Packet capture (pcap)');
  await expect(page.getByRole('alert')).toContainText('Give a constant');
  await bench.type('Size (bytes)', 100);
  const { name, content } = await bench.saved(() => bench.button('Save').click());
  await bench.click('Close');
  await bench.open(name, content);
  await expect(bench.region('Trace')).toContainText('10,000 arrivals');
});
