import { logGrid } from '../../numeric/grid.ts';
import { modelOverflow, traceOverflow } from '../analysis/overflow.ts';
import { BLOCK, Peaks } from '../blocks.ts';
import type { Experiment } from '../experiment.ts';
import { SlottedQueue } from '../lindley.ts';
import { including, type ResolvedSettings } from '../resolved-settings.ts';
import { unstable } from '../warnings.ts';
import { steadyRun } from './steady-run.ts';

function thresholdsOf({ traffic: { mean, deviation }, buffer }: ResolvedSettings): number[] {
  const scale = deviation || mean;
  const grid = logGrid(scale / 10, scale * 1e4, 8);
  return buffer > 0 ? including(grid, buffer) : grid;
}

export const overflow: Experiment = {
  label: 'Overflow',
  centre: 'mean',
  random: false,
  layout: (setup) => ({
    figures: {
      overflow: { label: 'Time above the buffer', kind: 'chance' },
      busy: { label: 'Time with a backlog', kind: 'chance' },
      meanBacklog: { label: 'Mean backlog', kind: 'work' },
      peakBacklog: { label: 'Largest backlog', kind: 'work', most: true },
    },
    curves: {
      overflow: {
        title: 'Overflow probability',
        help: 'How often the backlog of an endless buffer exceeds each threshold.',
        x: { label: 'threshold', kind: 'work', log: true },
        y: { label: 'probability', kind: 'chance', log: true },
        grid: thresholdsOf(setup),
      },
      backlog: {
        title: 'Backlog over time',
        help: 'Compare the height and width of the peaks: the paths need not line up.',
        x: { label: 'time', kind: 'time' },
        y: { label: 'backlog', kind: 'work' },
        grid: Peaks.starts(setup.traffic.count).map((slot) => slot * setup.step),
        path: true,
      },
    },
  }),

  run(feed, setup, seed) {
    const thresholds = thresholdsOf(setup);
    // Rounding leaves a backlog a hair above a threshold that it should only reach.
    const slack = 1e-9 * setup.capacity;
    const edges = Float64Array.from([-1, 0, ...thresholds, Infinity], (edge) => edge + slack);
    edges[0] = -Infinity;
    const counts = new Float64Array(edges.length);
    const queue = new SlottedQueue(setup.capacity, Infinity);
    const backlogs = new Float64Array(BLOCK);
    const path = new Peaks(setup.traffic.count);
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
      for (let i = 0; i < block.length && seen < setup.traffic.count; i++, seen++) path.add(backlogs[i]);
      [total, peak] = [total + sum, most];
    };
    const slots = steadyRun(feed, setup, seed, (block) => queue.serve(block, backlogs), measure);
    for (let band = counts.length - 2; band >= 0; band--) counts[band] += counts[band + 1];
    const [, busy, ...above] = counts.subarray(0, -1).map((count) => count / slots);
    return {
      observed: slots,
      figures: {
        overflow: above[thresholds.indexOf(setup.buffer)] ?? busy,
        busy,
        meanBacklog: total / slots,
        peakBacklog: peak,
      },
      curves: { overflow: above, backlog: path.peaks },
    };
  },

  assess({ mean, model, trace }, setup) {
    const { capacity, buffer, traffic } = setup;
    const warnings = unstable(
      mean / capacity,
      'its backlog grows without end, and these figures grow with the run',
    );
    const notes: string[] = [];
    const queue = { capacity, buffer, thresholds: thresholdsOf(setup) };
    if (warnings.length > 0) return { analyses: [], warnings, notes };
    const ofTrace = trace ? traceOverflow(trace, traffic.quantity, mean, traffic.deviation ** 2, queue) : [];
    return { analyses: model ? modelOverflow(model, queue, notes) : ofTrace, warnings, notes };
  },
};
