/** A finite buffer: the work that is lost, the delay of the rest, and how losses bunch together. */
import { logGrid, significant, wholeLogGrid } from '../../numeric/grid.ts';
import { sum } from '../../numeric/matrix.ts';
import { BLOCK } from '../blocks.ts';
import { slotRun } from '../cost.ts';
import { BUFFER, delayAxis, LOAD, LOSS, plot, type Experiment } from '../experiment.ts';
import { SlottedQueue } from '../lindley.ts';
import { LogHistogram } from '../log-histogram.ts';
import { including, type ResolvedSettings } from '../resolved-settings.ts';
import { LONGER_RUN, unsettled } from '../settling.ts';
import { unstable } from '../warnings.ts';
import { steadyPlan, steadyRun } from './steady-run.ts';

/** The lengths, in slots, at which runs of lossy slots are counted. */
const EPISODES = wholeLogGrid(10_000, 6);

const buffersOf = ({ traffic: { mean, deviation }, buffer }: ResolvedSettings) =>
  including(logGrid((deviation || mean) / 5, (deviation || mean) * 1000, 3), buffer);

const loadsOf = ({ traffic, capacity }: ResolvedSettings) =>
  including([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1], significant(traffic.mean / capacity, 12));

/** A finite queue, with the delay of the work that it accepts and its runs of slots with loss. */
class ObservedQueue {
  readonly queue: SlottedQueue;
  readonly backlogs: LogHistogram;
  /** Entry i counts the episodes of at least EPISODES[i] slots. */
  readonly episodes = EPISODES.map(() => 0);
  lossySlots = 0;
  private episodeSlots = 0;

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
        const reached = EPISODES.indexOf(++this.episodeSlots);
        if (reached >= 0) this.episodes[reached]++;
      } else this.episodeSlots = 0;
      const accepted = lost > 0 ? work[i] - lost : work[i];
      if (!(accepted > 0)) continue;
      if (before > 0) this.backlogs.add(before, accepted);
      else unqueued += accepted;
    }
    this.backlogs.add(0, unqueued);
  }
}

const LENGTH = { label: 'length', kind: 'time', log: true } as const;
const FREQUENCY = { label: 'in a million slots', kind: 'number', log: true } as const;

export const loss: Experiment = {
  label: 'Loss and delay',
  centre: 'mean',
  random: false,
  layout(settings) {
    const delay = delayAxis(settings);
    const [buffers, loads] = [buffersOf(settings), loadsOf(settings)];
    const lengths = EPISODES.map((slots) => significant(slots * settings.step, 12));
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
          ...plot('Loss against buffer', LOSS, BUFFER, buffers),
          help: 'The share of the work that is lost at this capacity.',
        },
        lossByLoad: {
          ...plot('Loss against load', LOSS, LOAD, loads),
          help: 'The same at this buffer, as the capacity changes.',
        },
        delayByBuffer: {
          ...plot('Delay against buffer', { ...delay, log: true }, BUFFER, buffers),
          help: 'A larger buffer turns loss into delay.',
        },
        delayByLoad: {
          ...plot('Delay against load', delay, LOAD, loads),
          help: 'It bends where the buffer starts to fill.',
        },
        episodes: {
          ...plot('Loss episodes', FREQUENCY, LENGTH, lengths),
          help: 'Runs of lossy slots that last at least this long.',
        },
      },
    };
  },

  size(input, settings) {
    const { warmUp, length } = steadyPlan(input, settings, settings.buffer);
    return slotRun(input, warmUp + length, 35);
  },

  run(input, settings, seed) {
    const { capacity, buffer, traffic, step, percentile } = settings;
    const own = new ObservedQueue(capacity, buffer);
    const byBuffer = buffersOf(settings).map((each) => new ObservedQueue(capacity, each));
    const byLoad = loadsOf(settings).map((load) => new ObservedQueue(traffic.mean / load, buffer));
    const all = [own, ...byBuffer, ...byLoad];
    const backlogs = new Float64Array(BLOCK);
    let offered = 0;
    const queues = all.map(({ queue }) => queue);
    const slots = steadyRun(input, steadyPlan(input, settings, settings.buffer), seed, queues, (block) => {
      offered += sum(block);
      all.forEach((each) => each.measure(block, backlogs));
    });
    const lost = (each: ObservedQueue) => (each.lossySlots ? each.queue.lost / offered : 0);
    const delay = (each: ObservedQueue, percent = percentile) =>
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

  assess: (input, settings) => ({
    warnings: [
      ...unstable(input.mean / settings.capacity, 'no buffer is large enough to keep the loss low'),
      ...unsettled(steadyPlan(input, settings, settings.buffer), 'slot', LONGER_RUN),
    ],
  }),
};
