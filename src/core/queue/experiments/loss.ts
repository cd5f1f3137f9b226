import { logGrid, significant, wholeLogGrid } from '../../numeric/grid.ts';
import { sum } from '../../numeric/matrix.ts';
import { BLOCK } from '../blocks.ts';
import type { Experiment } from '../experiment.ts';
import { SlottedQueue } from '../lindley.ts';
import { LogHistogram } from '../log-histogram.ts';
import { including, type ResolvedSettings } from '../resolved-settings.ts';
import { unstable } from '../warnings.ts';
import { steadyRun } from './steady-run.ts';

const EPISODES = wholeLogGrid(10_000, 6);

function buffersOf({ traffic: { mean, deviation }, buffer }: ResolvedSettings): number[] {
  const grid = logGrid((deviation || mean) / 5, (deviation || mean) * 1000, 3);
  return buffer > 0 ? including(grid, buffer) : grid;
}

const loadsOf = ({ traffic, capacity }: ResolvedSettings) =>
  including([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1], significant(traffic.mean / capacity, 12));

/** A finite queue, with the delay of the work that it accepts and its runs of slots with loss. */
class Observed {
  readonly queue: SlottedQueue;
  readonly backlogs: LogHistogram;
  /** Entry i counts the episodes of at least EPISODES[i] slots. */
  readonly episodes = EPISODES.map(() => 0);
  lossySlots = 0;
  private run = 0;

  constructor(capacity: number, buffer: number) {
    this.queue = new SlottedQueue(capacity, buffer);
    this.backlogs = new LogHistogram(capacity);
  }

  measure(work: Float64Array, backlogs: Float64Array): void {
    const { capacity, buffer } = this.queue;
    let before = this.queue.backlog;
    let unqueued = 0;
    this.queue.serve(work, backlogs);
    for (let i = 0; i < work.length; i++) {
      const lost = before + (work[i] - capacity) - buffer;
      before = backlogs[i];
      if (lost > 1e-9 * capacity) {
        this.lossySlots++;
        const reached = EPISODES.indexOf(++this.run);
        if (reached >= 0) this.episodes[reached]++;
      } else this.run = 0;
      const accepted = lost > 0 ? work[i] - lost : work[i];
      if (!(accepted > 0)) continue;
      if (before > 0) this.backlogs.add(before, accepted);
      else unqueued += accepted;
    }
    this.backlogs.add(0, unqueued);
  }
}

const BUFFER = { label: 'buffer', kind: 'work', log: true } as const;
const LOAD = { label: 'load', kind: 'share' } as const;
const LOSS = { label: 'loss ratio', kind: 'chance', log: true } as const;

export const loss: Experiment = {
  label: 'Loss and delay',
  centre: 'mean',
  random: false,
  layout(setup) {
    const delay = { label: `${setup.percentile}% delay`, kind: 'time' } as const;
    const [buffers, loads] = [buffersOf(setup), loadsOf(setup)];
    return {
      figures: {
        loss: { label: 'Loss ratio', kind: 'chance' },
        meanDelay: { label: 'Mean delay', kind: 'time' },
        delay50: { label: 'Median delay', kind: 'time' },
        delay90: { label: '90% delay', kind: 'time' },
        delay99: { label: '99% delay', kind: 'time' },
        delay999: { label: '99.9% delay', kind: 'time' },
        episodeLength: { label: 'Mean loss episode', kind: 'time' },
      },
      curves: {
        lossByBuffer: {
          title: 'Loss against buffer',
          help: 'The share of the work that is lost at this capacity.',
          x: BUFFER,
          y: LOSS,
          grid: buffers,
        },
        lossByLoad: {
          title: 'Loss against load',
          help: 'The same at this buffer, as the capacity changes.',
          x: LOAD,
          y: LOSS,
          grid: loads,
        },
        delayByBuffer: {
          title: 'Delay against buffer',
          help: 'A larger buffer turns loss into delay.',
          x: BUFFER,
          y: { ...delay, log: true },
          grid: buffers,
        },
        delayByLoad: {
          title: 'Delay against load',
          help: 'It bends where the buffer starts to fill.',
          x: LOAD,
          y: delay,
          grid: loads,
        },
        episodes: {
          title: 'Loss episodes',
          help: 'Runs of lossy slots that last at least this long.',
          x: { label: 'length', kind: 'time', log: true },
          y: { label: 'in a million slots', kind: 'number', log: true },
          grid: EPISODES.map((slots) => significant(slots * setup.step, 12)),
        },
      },
    };
  },

  run(feed, setup, seed) {
    const { capacity, buffer, traffic, step, percentile } = setup;
    const own = new Observed(capacity, buffer);
    const byBuffer = buffersOf(setup).map((each) => new Observed(capacity, each));
    const byLoad = loadsOf(setup).map((load) => new Observed(traffic.mean / load, buffer));
    const all = [own, ...byBuffer, ...byLoad];
    const backlogs = new Float64Array(BLOCK);
    let offered = 0;
    const slots = steadyRun(
      feed,
      setup,
      seed,
      (block) =>
        all.forEach(({ queue }) => {
          queue.serve(block, backlogs);
          queue.lost = 0;
        }),
      (block) => {
        offered += sum(block);
        all.forEach((each) => each.measure(block, backlogs));
      },
    );
    const lost = (each: Observed) => (each.lossySlots ? each.queue.lost / offered : 0);
    const delay = (each: Observed, percent = percentile) =>
      (each.backlogs.quantile(percent / 100) * step) / each.queue.capacity;
    return {
      observed: slots,
      figures: {
        loss: lost(own),
        meanDelay: (own.backlogs.mean * step) / capacity,
        delay50: delay(own, 50),
        delay90: delay(own, 90),
        delay99: delay(own, 99),
        delay999: delay(own, 99.9),
        episodeLength: (own.lossySlots * step) / own.episodes[0],
      },
      curves: {
        lossByBuffer: byBuffer.map(lost),
        lossByLoad: byLoad.map(lost),
        delayByBuffer: byBuffer.map((each) => delay(each)),
        delayByLoad: byLoad.map((each) => delay(each)),
        episodes: own.episodes.map((count) => (1e6 * count) / slots),
      },
    };
  },

  assess: ({ mean }, { capacity }) => ({
    analyses: [],
    warnings: unstable(mean / capacity, 'no buffer is large enough to keep the loss low'),
    notes: [],
  }),
};
