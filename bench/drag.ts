import { setTimeout as sleep } from 'node:timers/promises';
import seedrandom from 'seedrandom';
import { openWorkbench } from './page.ts';

const SECONDS = 4;

function millionValues() {
  const random = seedrandom('bench');
  let [slow, fast] = [0, 0];
  return Array.from({ length: 1_000_000 }, () => {
    slow = 0.995 * slow + 0.1 * (random() - 0.5);
    fast = 0.6 * fast + random() - 0.5;
    return Math.round(200 * Math.exp(slow + fast));
  }).join('\n');
}

/** Runs in the page: frames, and the frames in which the autocorrelation's moving curve was redrawn. */
async function watch(seconds) {
  const context = document.querySelector('.chart-acf canvas').getContext('2d');
  let drawn = false;
  context.stroke = function () {
    drawn = true;
    CanvasRenderingContext2D.prototype.stroke.call(this);
  };
  const start = await new Promise(requestAnimationFrame);
  let [frames, updates, now] = [0, 0, start];
  for (; now - start < 1000 * seconds; frames++) {
    now = await new Promise(requestAnimationFrame);
    if (drawn) updates++;
    drawn = false;
  }
  return { frames: (1000 * frames) / (now - start), updates: (1000 * updates) / (now - start) };
}

/** Swings a pressed mouse to and fro with about 120 events a second, not waiting for the page to take them. */
async function whileDragging(bench, locator) {
  const { page } = bench;
  const session = await page.context().newCDPSession(page);
  const box = await locator.boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  const mouse = (type, dx) =>
    session.send('Input.dispatchMouseEvent', {
      type,
      x: x + dx,
      y,
      button: 'left',
      buttons: 1,
      clickCount: 1,
    });
  await mouse('mousePressed', 0);
  const sent = [];
  const swing = setInterval(() => sent.push(mouse('mouseMoved', 70 * Math.sin(performance.now() / 250))), 8);
  await sleep(300);
  const result = await page.evaluate(watch, SECONDS);
  clearInterval(swing);
  await Promise.all(sent);
  await mouse('mouseReleased', 0);
  await bench.settled();
  return result;
}

export async function* drag() {
  const { bench, close } = await openWorkbench();
  try {
    await bench.open('million.txt', millionValues());
    await bench.click('Fit');
    await bench.add('MMPP');
    await bench.click('Fit');
    const idle = await bench.page.evaluate(watch, 2);
    const row = (work, { frames, updates }) => ({
      work: `dragging ${work}, a million values loaded`,
      ours: `${frames.toFixed(1)} frames/s (${updates.toFixed(0)} with new curves)`,
      baseline: `idle page, ${idle.frames.toFixed(1)} frames/s`,
      ratio: frames / idle.frames,
      target: '50 frames/s',
      holds: frames >= 50,
    });
    yield row('an MMPP slider', await whileDragging(bench, bench.field('Leaving state 1, slider')));
    await bench.click('TES');
    await bench.click('Zoom to the selected step');
    yield row(
      'a TES step',
      await whileDragging(bench, bench.page.locator('.step.selected [data-grip=body]')),
    );
    yield row('the TES stitching', await whileDragging(bench, bench.field('Stitching, slider')));
  } finally {
    await close();
  }
}
