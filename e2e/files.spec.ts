import { burstyPackets, wanderingValues } from './traces.ts';
import { expect, test } from './workbench.ts';

const values = wanderingValues(500);
const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;

test('a trace can be dropped, pasted on the page, or pasted in the dialog', async ({ bench, page }) => {
  const send = (type, text) =>
    page.evaluate(
      ([kind, content]) => {
        const data = new DataTransfer();
        if (kind === 'drop') data.items.add(new File([content], 'dropped.txt'));
        else data.setData('text/plain', content);
        const options = { dataTransfer: data, clipboardData: data, bubbles: true, cancelable: true };
        document.body.dispatchEvent(new (kind === 'drop' ? DragEvent : ClipboardEvent)(kind, options));
      },
      [type, text],
    );
  await send('drop', values.join('\n'));
  await expect(bench.region('Trace')).toContainText('dropped.txt');
  expect(await bench.fact('Trace', 'mean')).toBeCloseTo(mean(values), 0);
  await send('paste', values.slice(0, 300).join('\n'));
  await expect(bench.region('Trace')).toContainText('300 values');
  await bench.menu('Open', 'Paste values');
  await bench.field('Values').fill(values.slice(0, 200).join('\n'));
  await bench.click('Open as a trace');
  await expect(bench.region('Trace')).toContainText('200 values');
});

test('a wrong guess is corrected in the dialog, and a wrong slot is explained', async ({ bench }) => {
  await bench.open('gaps.txt', values.join('\n'));
  await bench.click('Correct how the file is read');
  await bench.choose('A row is', 'an arrival, with the gap before it');
  await bench.choose('Time unit', 'milliseconds');
  await bench.click('Read it this way');
  expect(await bench.fact('Trace', 'mean')).toBeCloseTo(mean(values) / 1000, 3);
  await bench.showChart('Dispersion');
  await expect(bench.region(/Dispersion/)).toContainText('IDI');

  await bench.choose('Quantity', 'Count per slot');
  await bench.type('Slot', '1 h');
  await expect(bench.field('Slot')).toHaveAccessibleDescription(/shorter than one slot/);
});

test('a bad file is named for what it is, and no work is lost', async ({ bench, page }) => {
  await bench.type('Model name', 'Mine');
  const before = await bench.lines('Autocorrelation');
  for (const [content, message] of [
    ['', /empty/],
    [Uint8Array.from({ length: 4000 }, (_, i) => (i * i) % 251), /binary/],
    ['42\n'.repeat(100), /constant/],
    ['3\n1\n2\n', /too short/],
    ['some words\nand some more\n', /no number/i],
    [values.with(60, 'oops').join('\n'), /line 61.*oops/],
    ['{"burstlab": "model", "version": 1, "name": "Cut', /not valid JSON/],
  ]) {
    await bench.open('bad.txt', content);
    await expect(page.getByRole('alert')).toHaveText(message);
    await page.getByRole('button', { name: /^(Dismiss|Keep my current work)$/ }).click();
    expect(await bench.lines('Autocorrelation')).toEqual(before);
  }
});

test('a model file saves and opens, and its synthetic trace is the path on show', async ({ bench }) => {
  const file = await bench.saved(() => bench.menu('Export', 'Model file'));
  expect(file.name).toBe('tes.json');
  await bench.open(file.name, file.content);
  const [, original, copy] = await bench.lines('Sample path');
  expect(copy.y).toEqual(original.y);

  await bench.menu('Export', 'Synthetic trace');
  await bench.type('Number of records', 300);
  const { content } = await bench.saved(() => bench.click('Save'));
  expect(content.toString().trim().split('\n').map(Number)).toEqual(original.y);
});

test("charts export as PNG, SVG and CSV, and a user's text stays text", async ({ bench, page }) => {
  const name = '=<a href="https://example.com">x</a>&amp;';
  await bench.type('Model name', name);
  const save = (format) => bench.saved(() => bench.menu('Autocorrelation: export', `Save as ${format}`));

  const png = (await save('PNG')).content;
  expect([png.subarray(1, 4).toString(), png.readUInt32BE(16)]).toEqual(['PNG', 1800]);

  const svg = await page.evaluate(
    (text) => {
      const picture = new DOMParser().parseFromString(text, 'image/svg+xml');
      return { links: picture.querySelectorAll('a').length, text: picture.documentElement.textContent };
    },
    (await save('SVG')).content.toString(),
  );
  expect(svg.links).toBe(0);
  expect(svg.text).toContain(name);

  const rows = (await save('CSV')).content.toString().trim().split('\n');
  expect(rows).toHaveLength(1 + 2 * 51);
  expect(rows[52]).toBe(`"'${name.replaceAll('"', '""')}",0,1`);
});

test('the workspace, trace included, survives a reload', async ({ bench }) => {
  await bench.open('packets.csv', ['time,length', ...burstyPackets(5000)].join('\n'));
  await bench.choose('Quantity', 'Work (sizes) per slot');
  await bench.type('Slot', '20 ms');
  await bench.click('Fit');
  await bench.type('Lags', 30);
  const look = () => Promise.all([bench.lines('Sample path'), bench.lines('Autocorrelation'), bench.steps()]);
  const before = await look();
  await bench.reload();
  expect(await look()).toEqual(before);
  await expect(bench.button('Undo')).toBeDisabled();
  await bench.type('Slot', '50 ms');
  await bench.click('Undo');
  expect(await look()).toEqual(before);
});
