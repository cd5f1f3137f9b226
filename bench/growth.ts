import { valueLines } from './drag.ts';
import { openWorkbench } from './page.ts';
import { csvRows } from './read.ts';
import { peakMemory, seconds, temporaryFile } from './timing.ts';

async function cost(args) {
  let memory;
  const time = await seconds(() => (memory = peakMemory(...args)));
  return { time, memory };
}

/** The whole command at two sizes, less the cost of starting it. */
export async function* scaling() {
  const idle = await cost(['models']);
  const fit = (model) => (path) => ['fit', path, '--model', model, '-o', '-'];
  const values = (count) => [valueLines(count)];
  for (const [work, count, content, command] of [
    [
      'reading and binning',
      1_000_000,
      csvRows,
      (path) => ['size', path, '--slot', '10', '--buffer', '9', '--loss', '0.1'],
    ],
    ['measuring', 200_000, values, (path) => ['measure', path]],
    ['fitting TES to', 200_000, values, fit('tes')],
    ['fitting an MMPP to', 200_000, values, fit('mmpp')],
    ['fitting FARIMA to', 200_000, values, fit('farima')],
  ]) {
    const costs = [];
    for (const size of [count, 10 * count]) {
      const file = temporaryFile('trace.csv', content(size));
      const { time, memory } = await cost(command(file.path)).finally(file.remove);
      costs.push({ time: time - idle.time, memory: memory - idle.memory });
    }
    const [small, large] = costs.map(({ time, memory }) => `${time.toFixed(2)} s, ${memory.toFixed(0)} MB`);
    const ratio = Math.max(costs[1].time / costs[0].time, costs[1].memory / costs[0].memory);
    yield {
      work: `${String(work)} ${(10 * count) / 1e6} million rows`,
      ours: large,
      baseline: `a tenth, ${small}`,
      ratio,
      target: 'at most 12',
      holds: ratio <= 12,
    };
  }
}

/** The page's JavaScript heap and its DOM nodes, after a collection. */
export async function* leaks() {
  const { bench, close } = await openWorkbench();
  try {
    const session = await bench.page.context().newCDPSession(bench.page);
    const work = async (edits, traces) => {
      for (let trace = 0; trace < traces; trace++) {
        // An edited model would stay beside the new trace's.
        await bench.button('Remove TES').click();
        await bench.open(`trace-${trace}.txt`, valueLines(200_000 + trace));
        for (let edit = 0; edit < edits / traces; edit++) {
          // Typing would fill the browser's own undo stack with nodes.
          await bench.field('Stitching, slider').fill(String(edit + 1));
        }
        for (const view of ['Burstiness', 'Fit']) await bench.tab(view);
      }
      await session.send('HeapProfiler.collectGarbage');
      const { usedSize, backingStorageSize = 0 } = await session.send('Runtime.getHeapUsage');
      return {
        size: (usedSize + backingStorageSize) / 1e6,
        nodes: (await session.send('Memory.getDOMCounters')).nodes,
      };
    };
    const [before, after] = [await work(50, 1), await work(1000, 20)];
    const [start, end] = [before, after].map(({ size, nodes }) => `${size.toFixed(1)} MB, ${nodes} nodes`);
    const ratio = Math.max(after.size / before.size, after.nodes / before.nodes);
    yield {
      work: "the page's memory after 1,000 edits and 20 traces",
      ours: end,
      baseline: `after the first trace, ${start}`,
      ratio,
      target: 'at most 1.3',
      holds: ratio <= 1.3,
    };
  } finally {
    await close();
  }
}
