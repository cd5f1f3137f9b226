/** A finite buffer: the work that is lost, the delay of the rest, and how losses bunch together. */
import { positivePart } from '../../numeric/bounds.ts';
import { logGrid, significant, wholeLogGrid } from '../../numeric/grid.ts';
import { sum } from '../../numeric/matrix.ts';
import { modelLoss } from '../analysis/loss.ts';
import { unseenBursts } from '../answer.ts';
import { BLOCK } from '../blocks.ts';
import { stepName, workRun } from '../cost.ts';
import { BUFFER, delayAxis, LOAD, LOSS, plot, type Experiment, type Plotted } from '../experiment.ts';
import { WorkQueue } from '../lindley.ts';
import { LogHistogram } from '../log-histogram.ts';
import { including, scaleOf, type ResolvedSettings } from '../resolved-settings.ts';
import { LONGER_RUN, unsettled } from '../settling.ts';
import { unstable } from '../warnings.ts';
import { steadyPlan, steadyRun } from './steady-run.ts';

/** The lengths, in slots or arrivals, at which runs of lossy ones are counted. */
const EPISODES = wholeLogGrid(10_000, 6);

function buffersOf({ traffic, buffer }: ResolvedSettings) {
  const { mean, deviation } = scaleOf(traffic);
  return including(logGrid((deviation || mean) / 5, (deviation || mean) * 1000, 3), buffer);
}

const loadsOf = ({ traffic, capacity }: ResolvedSettings) =>
  including([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1], significant(traffic.mean / capacity, 12));

/** A finite queue, with the delay of the work that it accepts and its runs of slots or arrivals with loss. */
class ObservedQueue {
  readonly queue: WorkQueue;
  readonly backlogs: LogHistogram;
  /** Entry i counts the episodes of at least EPISODES[i] steps. */
  readonly episodes = EPISODES.map(() => 0);
  /** The time that they take, in slots. With arrivals, one lasts until the next arrival that loses nothing. */
  lossySlots = 0;
  private episodeSteps = 0;

  /** `scale` is a typical backlog, which sets the edges of the bins. */
  constructor(capacity: number, buffer: number, scale = capacity) {
    this.queue = new WorkQueue(capacity, buffer);
    this.backlogs = new LogHistogram(scale);
  }

  measure(work: Float64Array, backlogs: Float64Array, elapsed?: Float64Array): void {
    const { capacity, buffer } = this.queue;
    // What rounding alone can leave above the buffer.
    const slack = 1e-9 * (elapsed ? buffer : capacity);
    let before = this.queue.backlog;
    let unqueued = 0;
    this.queue.serve(work, backlogs, elapsed);
    for (let i = 0; i < work.length; i++) {
      const offered = elapsed
        ? positivePart(before - capacity * elapsed[i]) + work[i]
        : before + (work[i] - capacity);
      const lost = offered - buffer;
      before = backlogs[i];
      if (elapsed && this.episodeSteps > 0) this.lossySlots += elapsed[i];
      if (lost > slack) {
        if (!elapsed) this.lossySlots++;
        const reached = EPISODES.indexOf(++this.episodeSteps);
        if (reached >= 0) this.episodes[reached]++;
      } else this.episodeSteps = 0;
      const accepted = lost > 0 ? work[i] - lost : work[i];
      if (!(accepted > 0)) continue;
      if (before > 0) this.backlogs.add(before, accepted);
      else unqueued += accepted;
    }
    this.backlogs.add(0, unqueued);
  }
}

/** The chart of episodes, which are runs of whatever the traffic is queued in. */
function episodesChart({ traffic: { timed }, step }: ResolvedSettings) {
  const steps = timed ? 'arrivals' : 'slots';
  const frequency: Plotted = { label: `in a million ${steps}`, kind: 'number', log: true };
  const length: Plotted = {
    label: timed ? 'arrivals in a row' : 'length',
    kind: timed ? 'number' : 'time',
    log: true,
  };
  const lengths = timed ? EPISODES : EPISODES.map((slots) => significant(slots * step, 12));
  return {
    ...plot('Spells of loss', frequency, length, lengths),
    help: `Runs of lossy ${steps} that last at least this long.`,
  };
}

export const loss: Experiment = {
  label: 'Loss and delay',
  centre: 'mean',
  layout(settings) {
    const delay = delayAxis(settings);
    const [buffers, loads] = [buffersOf(settings), loadsOf(settings)];
    return {
      figures: {
        loss: { label: 'Share lost', kind: 'chance' },
        meanDelay: { label: 'Mean delay', kind: 'time' },
        delay50: { label: 'Median delay', kind: 'time' },
        delay90: { label: '90% delay', kind: 'time' },
        delay99: { label: '99% delay', kind: 'time' },
        delay999: { label: '99.9% delay', kind: 'time' },
        episodeLength: { label: 'Mean spell of loss', kind: 'time' },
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
        episodes: episodesChart(settings),
      },
    };
  },

  size(input, settings) {
    const { warmUp, length } = steadyPlan(input, settings, settings.buffer);
    return workRun(input, warmUp + length, 35);
  },

  run(input, settings, seed) {
    const { capacity, buffer, traffic, step, percentile } = settings;
    const scale = traffic.timed?.size;
    const own = new ObservedQueue(capacity, buffer, scale);
    const byBuffer = buffersOf(settings).map((each) => new ObservedQueue(capacity, each, scale));
    const byLoad = loadsOf(settings).map((load) => new ObservedQueue(traffic.mean / load, buffer, scale));
    const all = [own, ...byBuffer, ...byLoad];
    const backlogs = new Float64Array(BLOCK);
    let offered = 0;
    const queues = all.map(({ queue }) => queue);
    const observed = steadyRun(
      input,
      steadyPlan(input, settings, settings.buffer),
      seed,
      queues,
      (block, elapsed) => {
        offered += sum(block);
        all.forEach((each) => each.measure(block, backlogs, elapsed));
      },
    );
    const lost = (each: ObservedQueue) => (each.episodes[0] ? each.queue.lost / offered : 0);
    const delay = (each: ObservedQueue, percent = percentile) =>
      (each.backlogs.quantile(percent / 100) * step) / each.queue.capacity;
    return {
      observed,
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
        // Runs of slots have no place on an axis of arrivals.
        episodes: own.episodes.map((count) =>
          traffic.timed && !input.timed ? NaN : (1e6 * count) / observed,
        ),
      },
    };
  },

  assess: (input, settings) => ({
    ...modelLoss(input, settings, {
      capacity: settings.capacity,
      buffer: settings.buffer,
      buffers: buffersOf(settings),
      capacities: loadsOf(settings).map((load) => settings.traffic.mean / load),
    }),
    warnings: [
      ...unstable(input.mean / settings.capacity, 'no buffer is large enough to keep the loss low'),
      ...unsettled(steadyPlan(input, settings, settings.buffer), stepName(input), LONGER_RUN),
      ...(input.timed ? [] : unseenBursts({ ...settings, delay: undefined }, settings.capacity, 'the loss')),
    ],
  }),
};
