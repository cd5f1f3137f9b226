import { FIRST_LOAD_KB, watchDownloads } from '../e2e/first-load.ts';
import { openWorkbench } from './page.ts';

/** Every file of a first visit, counted once, until the charts are drawn and the trace's capacity is known too. */
export async function* load() {
  let downloads;
  const { close } = await openWorkbench((page) => (downloads = watchDownloads(page)));
  await close();
  const { total } = downloads();
  yield {
    work: 'the first load, gzipped',
    ours: `${total.toFixed(0)} kB`,
    baseline: `${FIRST_LOAD_KB} kB`,
    ratio: total / FIRST_LOAD_KB,
    target: 'at most 1',
    holds: total <= FIRST_LOAD_KB,
  };
}
