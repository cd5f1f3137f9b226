/** An endless buffer: how often its backlog exceeds each threshold. */
import { positivePart } from '../../numeric/bounds.ts';
import { logGrid } from '../../numeric/grid.ts';
import { modelOverflow, traceOverflow } from '../analysis/overflow.ts';
import { unseenBursts } from '../answer.ts';
import { BLOCK, Peaks } from '../blocks.ts';
import { stepName, workRun } from '../cost.ts';
import { overTime, plot, PROBABILITY, type Experiment } from '../experiment.ts';
import { WorkQueue } from '../lindley.ts';
import { including, scaleOf, type ResolvedSettings } from '../resolved-settings.ts';
import { LONGER_RUN, unsettled } from '../settling.ts';
import { unstable } from '../warnings.ts';
import { steadyPlan, steadyRun } from './steady-run.ts';

function thresholdsOf({ traffic, buffer }: ResolvedSettings) {
  const { mean, deviation } = scaleOf(traffic);
  return including(logGrid((deviation || mean) / 10, (deviation || mean) * 1e4, 8), buffer);
}

/** The time, in slots, that the backlog of an endless buffer spends between each threshold and the next. */
class BacklogTimes {
  readonly queue: WorkQueue;
  /** Band 0 is the empty queue, and band i lies above `edges[i]`. */
  readonly bands: Float64Array;
  readonly path: Peaks;
  slots = 0;
  /** The backlog, summed over time. */
  area = 0;
  peak = 0;
  private readonly edges: Float64Array;
  private readonly backlogs = new Float64Array(BLOCK);
  private readonly shown: number;

  constructor(settings: ResolvedSettings, timed: boolean) {
    // Rounding leaves a slot's backlog a hair above a threshold that it should only reach.
    const slack = timed ? 0 : 1e-9 * settings.capacity;
    this.edges = Float64Array.from(
      [-Infinity, 0, ...thresholdsOf(settings), Infinity],
      (edge) => edge + slack,
    );
    this.bands = new Float64Array(this.edges.length);
    this.queue = new WorkQueue(settings.capacity, Infinity);
    this.shown = settings.traffic.count;
    this.path = new Peaks(this.shown);
  }

  /** A slot counts with the backlog at its end. */
  addSlots(work: Float64Array): void {
    const { edges, bands, backlogs } = this;
    this.queue.serve(work, backlogs);
    let [area, peak, band] = [0, this.peak, 0];
    for (let i = 0; i < work.length; i++) {
      const backlog = backlogs[i];
      while (backlog > edges[band + 1]) band++;
      while (backlog <= edges[band]) band--;
      bands[band]++;
      area += backlog;
      if (backlog > peak) peak = backlog;
    }
    for (let i = 0; i < work.length && this.slots + i < this.shown; i++) this.path.add(backlogs[i]);
    [this.area, this.peak, this.slots] = [this.area + area, peak, this.slots + work.length];
  }

  /** Between two arrivals the backlog falls in a straight line, down through the bands. */
  addArrivals(work: Float64Array, elapsed: Float64Array): void {
    const { edges, bands, backlogs } = this;
    const { capacity } = this.queue;
    let before = this.queue.backlog;
    this.queue.serve(work, backlogs, elapsed);
    let band = 0;
    for (let i = 0; i < work.length; i++) {
      const after = positivePart(before - capacity * elapsed[i]);
      const draining = (before - after) / capacity;
      this.area += (draining * (before + after)) / 2;
      while (before > edges[band + 1]) band++;
      let level = before;
      for (; edges[band] >= after; level = edges[band--]) bands[band] += (level - edges[band]) / capacity;
      bands[band] += (level - after) / capacity;
      if (this.slots < this.shown) this.path.addFall(before, capacity, this.slots, this.slots + elapsed[i]);
      this.slots += elapsed[i];
      before = backlogs[i];
      if (before > this.peak) this.peak = before;
    }
  }
}

const SLOTTED_FORMULAS =
  'The formulas describe the backlog at the ends of slots, so here they are approximations.';
const THRESHOLD = { label: 'backlog', kind: 'work', log: true } as const;

export const overflow: Experiment = {
  label: 'Overflow',
  centre: 'mean',
  layout: (settings) => ({
    figures: {
      overflow: { label: 'Time above the buffer', kind: 'chance' },
      busy: { label: 'Time with a backlog', kind: 'chance' },
      meanBacklog: { label: 'Mean backlog', kind: 'work' },
      peakBacklog: { label: 'Largest backlog', kind: 'work', most: true },
    },
    curves: {
      overflow: {
        ...plot('Overflow probability', PROBABILITY, THRESHOLD, thresholdsOf(settings)),
        help: 'How often the backlog of an endless buffer exceeds each size.',
      },
      backlog: {
        ...overTime('Backlog over time', { label: 'backlog', kind: 'work' }, settings),
        help: 'Compare the height and width of the peaks: the paths need not line up.',
      },
    },
  }),

  size(input, settings) {
    const { warmUp, length } = steadyPlan(input, settings, Infinity);
    return workRun(input, warmUp + length, 3);
  },

  run(input, settings, seed) {
    const thresholds = thresholdsOf(settings);
    const times = new BacklogTimes(settings, Boolean(input.timed));
    const observed = steadyRun(
      input,
      steadyPlan(input, settings, Infinity),
      seed,
      [times.queue],
      (block, elapsed) => (elapsed ? times.addArrivals(block, elapsed) : times.addSlots(block)),
    );
    const { bands, slots, area, peak, path } = times;
    for (let band = bands.length - 2; band >= 0; band--) bands[band] += bands[band + 1];
    const [, busy, ...above] = bands.subarray(0, -1).map((time) => Math.min(1, time / slots));
    return {
      observed,
      figures: {
        overflow: above[thresholds.indexOf(settings.buffer)] ?? busy,
        busy,
        meanBacklog: area / slots,
        peakBacklog: peak,
      },
      curves: { overflow: above, backlog: path.peaks },
    };
  },

  assess(input, settings) {
    const { mean, model, trace, timed } = input;
    const { capacity, buffer, traffic } = settings;
    const consequence = 'its backlog grows without end, and these figures grow with the run';
    if (mean / capacity >= 1) return { warnings: unstable(mean / capacity, consequence) };
    const queue = { capacity, buffer, thresholds: thresholdsOf(settings) };
    const notes: string[] = [];
    const warnings = unsettled(steadyPlan(input, settings, Infinity), stepName(input), LONGER_RUN);
    const analyses = model
      ? modelOverflow(model, queue, notes)
      : trace
        ? traceOverflow(trace, traffic, queue)
        : [];
    if (!timed) {
      warnings.push(
        ...unseenBursts({ ...settings, delay: undefined }, capacity, 'the time above the buffer'),
      );
      return { analyses, notes, warnings };
    }
    if (analyses.length > 0) notes.push(SLOTTED_FORMULAS);
    // The share of slots that end with a backlog says little about the share of the time that has one.
    const rough = analyses.map((each) => ({
      ...each,
      exact: false,
      figures: { ...each.figures, busy: NaN },
    }));
    return { analyses: rough, notes, warnings };
  },
};
