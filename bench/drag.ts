import { setTimeout as sleep } from 'node:timers/promises';
import seedrandom from 'seedrandom';
import { FAMILIES } from '../src/core/models/registry.ts';
import { openWorkbench } from './page.ts';

const SECONDS = 1.5;

export function valueLines(count) {
  const random = seedrandom('bench');
  let [slow, fast] = [0, 0];
  return Array.from({ length: count }, () => {
    slow = 0.995 * slow + 0.1 * (random() - 0.5);
    fast = 0.6 * fast + random() - 0.5;
    return Math.round(200 * Math.exp(slow + fast));
  }).join('\n');
}

/**
 * Runs in the page. Gives each frame's length, and its lag: how many frames ago the pointer was where the
 * autocorrelation on show was asked for.
 */
async function watch(seconds) {
  const context = document.querySelector('.chart-acf canvas').getContext('2d');
  const postMessage = Reflect.get(Worker.prototype, 'postMessage');
  let [frame, moved, answered, shown] = [0, 0, 0, 0];
  const move = () => (moved = frame);
  addEventListener('pointermove', move, true);
  // The curves on show are up to date for as long as nothing new is asked for.
  let [open, drawnAt] = [0, 0];
  Worker.prototype.postMessage = function (message, ...rest) {
    const asked = moved;
    const hear = ({ data, timeStamp }) => {
      if (data.id !== message.id) return;
      [answered, open] = [asked, open - 1];
      // The page's own listener comes first, and may have drawn this answer already.
      if (drawnAt >= timeStamp) shown = asked;
      this.removeEventListener('message', hear);
    };
    if (message.path?.[0] === 'curves') {
      open++;
      this.addEventListener('message', hear);
    }
    postMessage.call(this, message, ...rest);
  };
  context.stroke = function () {
    [shown, drawnAt] = [answered, performance.now()];
    CanvasRenderingContext2D.prototype.stroke.call(this);
  };
  const [lengths, lags] = [[], []];
  const start = await new Promise(requestAnimationFrame);
  for (let before = start; before - start < 1000 * seconds; frame++) {
    const now = await new Promise(requestAnimationFrame);
    if (open === 0 && shown === answered) shown = answered = frame;
    lengths.push(now - before);
    lags.push(frame - shown);
    before = now;
  }
  Worker.prototype.postMessage = postMessage;
  removeEventListener('pointermove', move, true);
  return { lengths, lags };
}

/** Swings a pressed mouse to and fro with about 120 events a second, not waiting for the page to take them. */
async function whileDragging(bench, session, locator) {
  await locator.scrollIntoViewIfNeeded();
  const box = await locator.boundingBox();
  const place = await locator.evaluate(({ value, min, max }) => (value - min) / (max - min) || 0.5);
  const [x, y] = [box.x + 8 + (box.width - 16) * place, box.y + box.height / 2];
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
  const start = performance.now();
  const swing = setInterval(
    () => sent.push(mouse('mouseMoved', 30 * Math.sin((performance.now() - start) / 120))),
    8,
  );
  await sleep(300);
  const result = await bench.page.evaluate(watch, SECONDS);
  clearInterval(swing);
  await Promise.all(sent);
  await mouse('mouseMoved', 0);
  await mouse('mouseReleased', 0);
  await bench.settled();
  return result;
}

const shareWithin = (values, most) => values.filter((value) => value <= most).length / values.length;

/** Every slider of every family, and a TES step. BURSTLAB_FAMILIES names some of them, and prints each. */
export async function* drag() {
  const { bench, close } = await openWorkbench();
  const chosen = process.env.BURSTLAB_FAMILIES?.split(',');
  const results = [];
  try {
    const session = await bench.page.context().newCDPSession(bench.page);
    await bench.open('million.txt', valueLines(1_000_000));
    await bench.click('Fit');
    await bench.add('MMPP');
    await bench.click('Fit');
    for (const { id, label } of FAMILIES.filter((family) => chosen?.includes(family.id) ?? true)) {
      await bench.add(label);
      const simulated = (
        await bench.region('Autocorrelation').getByRole('listitem').last().textContent()
      ).includes('simulated');
      const controls = await bench.region('Selected model').locator('.parameters input[type=range]').all();
      const own = { label, simulated, lengths: [], lags: [] };
      for (const control of id === 'tes' ? [...controls, bench.grip('body', 1)] : controls) {
        const { lengths, lags } = await whileDragging(bench, session, control);
        own.lengths.push(...lengths);
        own.lags.push(...lags);
      }
      if (controls.length > 0) results.push(own);
      if (chosen)
        console.error(
          id,
          simulated ? 'simulated' : 'theory',
          shareWithin(own.lengths, 20).toFixed(2),
          shareWithin(own.lags, 2).toFixed(2),
        );
      await bench.page
        .locator('.model-list')
        .getByRole('button', { name: /^Remove / })
        .last()
        .click();
    }
  } finally {
    await close();
  }
  const row = (work, families, shareOf) => {
    const [worst] = families.toSorted((a, b) => shareOf(a) - shareOf(b));
    const mean = families.reduce((total, family) => total + shareOf(family), 0) / families.length;
    const below = families.filter((family) => shareOf(family) < 0.95).length;
    return {
      work,
      ours: `${(100 * mean).toFixed(1)}% of frames; ${below} of ${families.length} families below 95%, the least ${worst.label}, ${(100 * shareOf(worst)).toFixed(0)}%`,
      baseline: 'every frame',
      ratio: mean,
      target: '95% for each family',
      holds: below === 0,
    };
  };
  yield row('dragging: frames within 20 ms', results, ({ lengths }) => shareWithin(lengths, 20));
  yield row(
    'dragging: closed-form curves within two frames',
    results.filter(({ simulated }) => !simulated),
    ({ lags }) => shareWithin(lags, 2),
  );
}
