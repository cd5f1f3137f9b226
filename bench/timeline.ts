import { setTimeout as sleep } from 'node:timers/promises';
import { buildPyramid } from '../src/core/trace/pyramid.ts';
import { valueLines } from './drag.ts';
import { openWorkbench } from './page.ts';
import { seconds, temporaryFile } from './timing.ts';

const MILLIONS = 10;
const FRAMES = 300;

/** Runs in the page. Turns the wheel in every frame, in and out again, and gives each frame's length. */
async function zoomToAndFro(frames) {
  const plot = document.querySelector('.timeline-plot');
  const { left, width } = plot.getBoundingClientRect();
  const lengths = [];
  let before = await new Promise(requestAnimationFrame);
  for (let frame = 0; frame < frames; frame++) {
    const deltaY = frame < frames / 2 ? -25 : 25;
    plot.dispatchEvent(new WheelEvent('wheel', { deltaY, clientX: left + 0.4 * width, cancelable: true }));
    const now = await new Promise(requestAnimationFrame);
    lengths.push(now - before);
    before = now;
  }
  return lengths;
}

/** The seconds for which the page's main thread has had the processor. Other work on the machine does not add to them. */
async function busySeconds(session) {
  const { metrics } = await session.send('Performance.getMetrics');
  return metrics.find(({ name }) => name === 'TaskDuration').value;
}

async function framesWith(bench, session, count, pieces) {
  const { page } = bench;
  const file = temporaryFile('values.txt', pieces);
  try {
    await bench.field('Trace or model files').setInputFiles(file.path);
    await bench
      .region('Headline')
      .getByText(`${count.toLocaleString('en-US')} values`)
      .waitFor({ timeout: 120_000 });
    // The first fit and the sizing would take minutes, and compete for the cores meanwhile.
    while (await page.locator('.job').count()) {
      await page.locator('.job button').evaluateAll((buttons) => buttons.forEach((button) => button.click()));
      await sleep(500);
    }
    const before = await busySeconds(session);
    const lengths = await page.evaluate(zoomToAndFro, FRAMES);
    const work = (1000 * ((await busySeconds(session)) - before)) / FRAMES;
    const share = lengths.filter((length) => length <= 20).length / FRAMES;
    return { share, words: `${(100 * share).toFixed(1)}% of frames; ${work.toFixed(1)} ms of work in each` };
  } finally {
    file.remove();
  }
}

/** The timeline with ten million values, beside the same zoom with ten thousand. */
export async function* timeline() {
  const values = Float64Array.from({ length: MILLIONS * 1e6 }, (_, i) => i % 1000);
  const building = await seconds(() => buildPyramid(values));
  const pass = await seconds(() => values.reduce((sum, value) => sum + value));
  yield {
    work: 'timeline: the pyramid of ten million values',
    ours: `${(1000 * building).toFixed(0)} ms`,
    baseline: `${(1000 * pass).toFixed(0)} ms to add them up`,
    ratio: building / pass,
    target: '1 s',
    holds: building < 1,
  };
  const { bench, close } = await openWorkbench();
  try {
    const session = await bench.page.context().newCDPSession(bench.page);
    await session.send('Performance.enable', { timeDomain: 'threadTicks' });
    const small = await framesWith(bench, session, 10_000, [valueLines(10_000)]);
    const large = await framesWith(
      bench,
      session,
      MILLIONS * 1e6,
      Array(MILLIONS).fill(`${valueLines(1_000_000)}\n`),
    );
    yield {
      work: 'timeline: frames within 20 ms, zooming in ten million values',
      ours: large.words,
      baseline: `${small.words}, with ten thousand`,
      ratio: large.share / small.share,
      target: '95%',
      holds: large.share >= 0.95,
    };
  } finally {
    await close();
  }
}
