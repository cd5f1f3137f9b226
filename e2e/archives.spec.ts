import { PACKINGS } from '../test/packed-files.ts';
import { expect, test } from './workbench.ts';

test.use({ example: false });

for (const [name, { first, second, tar }] of Object.entries(PACKINGS)) {
  test(`opens a file packed with ${name}, and a tar inside one`, async ({ bench }) => {
    await bench.open(`log.${name}`, Buffer.concat([first, second]));
    await expect(bench.region('Trace')).toContainText('40 arrivals');
    await bench.open(`logs.tar.${name}`, tar);
    await expect(bench.region('Trace')).toContainText(/20 \w+ over 18.7 min/);
  });
}
