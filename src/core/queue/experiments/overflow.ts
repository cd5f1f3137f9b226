/** An endless buffer: how often its backlog exceeds each threshold. */
import { logGrid } from '../../numeric/grid.ts';
import { modelOverflow, traceOverflow } from '../analysis/overflow.ts';
import { BLOCK, Peaks } from '../blocks.ts';
import { slotRun } from '../cost.ts';
import { overTime, plot, PROBABILITY, type Experiment } from '../experiment.ts';
import { SlottedQueue } from '../lindley.ts';
import { including, type ResolvedSettings } from '../resolved-settings.ts';
import { LONGER_RUN, unsettled } from '../settling.ts';
import { unstable } from '../warnings.ts';
import { steadyPlan, steadyRun } from './steady-run.ts';

const thresholdsOf = ({ traffic: { mean, deviation }, buffer }: ResolvedSettings) =>
  including(logGrid((deviation || mean) / 10, (deviation || mean) * 1e4, 8), buffer);
const THRESHOLD = { label: 'threshold', kind: 'work', log: true } as const;

export const overflow: Experiment = {
  label: 'Overflow',
  centre: 'mean',
  random: false,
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
        help: 'How often the backlog of an endless buffer exceeds each threshold.',
      },
      backlog: {
        ...overTime('Backlog over time', { label: 'backlog', kind: 'work' }, settings),
        help: 'Compare the height and width of the peaks: the paths need not line up.',
      },
    },
  }),

  size(input, settings) {
    const { warmUp, length } = steadyPlan(input, settings, Infinity);
    return slotRun(input, warmUp + length, 3);
  },

  run(input, settings, seed) {
    const thresholds = thresholdsOf(settings);
    // Rounding leaves a backlog a hair above a threshold that it should only reach.
    const slack = 1e-9 * settings.capacity;
    const edges = Float64Array.from([-1, 0, ...thresholds, Infinity], (edge) => edge + slack);
    edges[0] = -Infinity;
    const counts = new Float64Array(edges.length);
    const queue = new SlottedQueue(settings.capacity, Infinity);
    const backlogs = new Float64Array(BLOCK);
    const path = new Peaks(settings.traffic.count);
    let [total, peak, seen] = [0, 0, 0];
    const measure = (block: Float64Array) => {
      queue.serve(block, backlogs);
      let [sum, most, band] = [0, peak, 0];
      for (let i = 0; i < block.length; i++) {
        const backlog = backlogs[i];
        while (backlog > edges[band + 1]) band++;
        while (backlog <= edges[band]) band--;
        counts[band]++;
        sum += backlog;
        if (backlog > most) most = backlog;
      }
      for (let i = 0; i < block.length && seen < settings.traffic.count; i++, seen++) path.add(backlogs[i]);
      [total, peak] = [total + sum, most];
    };
    const slots = steadyRun(input, steadyPlan(input, settings, Infinity), seed, [queue], measure);
    for (let band = counts.length - 2; band >= 0; band--) counts[band] += counts[band + 1];
    const [, busy, ...above] = counts.subarray(0, -1).map((count) => count / slots);
    return {
      observed: slots,
      figures: {
        overflow: above[thresholds.indexOf(settings.buffer)] ?? busy,
        busy,
        meanBacklog: total / slots,
        peakBacklog: peak,
      },
      curves: { overflow: above, backlog: path.peaks },
    };
  },

  assess(input, settings) {
    const { mean, model, trace } = input;
    const { capacity, buffer, traffic } = settings;
    const consequence = 'its backlog grows without end, and these figures grow with the run';
    if (mean / capacity >= 1) return { warnings: unstable(mean / capacity, consequence) };
    const queue = { capacity, buffer, thresholds: thresholdsOf(settings) };
    const notes: string[] = [];
    const warnings = unsettled(steadyPlan(input, settings, Infinity), 'slot', LONGER_RUN);
    if (model) return { analyses: modelOverflow(model, queue, notes), notes, warnings };
    return trace ? { analyses: traceOverflow(trace, traffic, queue) } : { warnings };
  },
};
