import { report } from '../../state/notices.ts';

const waiting = new Map<object, () => Promise<void>>();
let running = false;

/** Redraws charts one to a task, so that input is handled in between. A later redraw replaces a waiting one. */
export function queueRedraw(chart: object, redraw: () => Promise<void>): () => void {
  waiting.set(chart, redraw);
  if (!running) void drain();
  return () => {
    if (waiting.get(chart) === redraw) waiting.delete(chart);
  };
}

async function drain(): Promise<void> {
  running = true;
  while (waiting.size > 0) {
    await new Promise((resume) => setTimeout(resume));
    const [next] = waiting;
    if (!next) break;
    waiting.delete(next[0]);
    await next[1]().catch((error: unknown) => report(error, 'A chart could not be drawn'));
  }
  running = false;
}
