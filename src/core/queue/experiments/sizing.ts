import { familyOf } from '../../models/registry.ts';
import { logGrid, significant } from '../../numeric/grid.ts';
import { allocations, filteredPeak, measuredBandwidths } from '../bandwidth.ts';
import { Peaks, replayOf } from '../blocks.ts';
import type { CurveSpec, Experiment, FormulaResult } from '../experiment.ts';
import type { QueueInput } from '../queue-input.ts';
import { requiredCapacities, type LossTarget } from '../required-capacity.ts';
import { including, type ResolvedSettings } from '../resolved-settings.ts';
import { unresolved } from '../warnings.ts';

const targetOf = ({ buffer, delay, loss, step }: ResolvedSettings): LossTarget =>
  delay === undefined ? { buffer, loss } : { buffer: 0, delay: delay / step, loss };

const lengthOf = (setup: ResolvedSettings, feed?: QueueInput) =>
  feed?.trace?.length ?? setup.length ?? setup.traffic.count;

function buffers({ traffic: { mean, count }, buffer }: ResolvedSettings): number[] {
  const grid = logGrid(mean / 10, mean * Math.min(300, Math.max(1, count / 10)), 3);
  return buffer > 0 ? including(grid, buffer) : grid;
}

const cutoffs = ({ traffic, step }: ResolvedSettings) =>
  logGrid(2, Math.max(4, traffic.count / 2), 3).map((slots) => significant(slots * step, 12));

/** The decay rate at which the backlog exceeds each buffer as rarely as the target allows. */
const thetas = (setup: ResolvedSettings) => buffers(setup).map((buffer) => -Math.log(setup.loss) / buffer);

const BUFFER = { label: 'buffer', kind: 'work', log: true } as const;
const CAPACITY = { label: 'capacity', kind: 'perSlot' } as const;

const overTime = ({ traffic, step }: ResolvedSettings, title: string): CurveSpec => ({
  title,
  help: 'Dynamic: follow the filtered traffic, with headroom.',
  x: { label: 'time', kind: 'time' },
  y: CAPACITY,
  grid: Peaks.starts(traffic.count).map((slot) => slot * step),
  path: true,
});

/** The required capacity of one path, without the rest of the experiment. */
export function pathCapacity(feed: QueueInput, setup: ResolvedSettings, seed: number): number {
  const length = lengthOf(setup, feed);
  return requiredCapacities(
    replayOf(() => feed.path(seed, length), length),
    [targetOf(setup)],
  )[0];
}

export const sizing: Experiment = {
  label: 'Sizing',
  centre: 'median',
  random: false,
  baseline: 'Poisson',
  layout: (setup) => ({
    figures: {
      capacity: { label: 'Required capacity', kind: 'perSlot' },
      utilisation: { label: 'Utilisation', kind: 'share' },
      staticRate: { label: 'Static: filtered peak', kind: 'perSlot' },
      staticBuffer: { label: 'Its lossless buffer', kind: 'work' },
      dynamicRate: { label: 'Dynamic: mean rate', kind: 'perSlot' },
      dynamicBuffer: { label: 'Its lossless buffer', kind: 'work' },
    },
    curves: {
      capacity: {
        title: 'Capacity against buffer',
        help: 'The least capacity that meets the loss target. Where it is flat, more buffer buys little.',
        x: BUFFER,
        y: CAPACITY,
        grid: buffers(setup),
      },
      effectiveBandwidth: {
        title: 'Effective bandwidth',
        help: 'A quick estimate of the same; it suits large buffers only.',
        x: BUFFER,
        y: CAPACITY,
        grid: buffers(setup),
      },
      filteredPeak: {
        title: 'Filtered peak rate',
        help: 'Static: carry the slow swings, and buffer the rest.',
        x: { label: 'cutoff period', kind: 'time', log: true },
        y: CAPACITY,
        grid: cutoffs(setup),
      },
      allocation: overTime(setup, 'Dynamic allocation'),
      offered: { ...overTime(setup, 'Traffic'), under: 'allocation' },
    },
  }),

  run(feed, setup, seed) {
    const { loss, step, cutoff, headroom, traffic } = setup;
    const length = lengthOf(setup, feed);
    const replay = replayOf(() => feed.path(seed, length), length);
    const [capacity] = requiredCapacities(replay, [targetOf(setup)]);
    const { path, offered, ...allocated } = allocations(
      replay,
      traffic.count,
      feed.mean,
      cutoff / step,
      headroom,
    );
    return {
      observed: length,
      figures: { capacity, utilisation: feed.mean / capacity, ...allocated },
      curves: {
        capacity: requiredCapacities(
          replay,
          buffers(setup).map((buffer) => ({ buffer, loss })),
          1e-4,
        ),
        effectiveBandwidth: measuredBandwidths(replay, length, thetas(setup)),
        filteredPeak: cutoffs(setup).map((period) => filteredPeak(replay, feed.mean, period / step)),
        allocation: path,
        offered,
      },
    };
  },

  assess(feed, setup) {
    const { model } = feed;
    const { cumulant } = (model && familyOf(model.family).structure?.(model.params, model.quantity)) ?? {};
    const analyses: FormulaResult[] = [];
    if (cumulant && setup.loss > 0) {
      const effectiveBandwidth = thetas(setup).map((theta) => cumulant(theta) / theta);
      analyses.push({
        method: 'effective-bandwidth',
        label: 'Theory',
        exact: true,
        figures: {},
        curves: { effectiveBandwidth },
      });
    }
    const tied = model && familyOf(model.family).horizon?.(model.params);
    const notes = tied
      ? [
          "Every path has the trace's own distributions, so its narrow band does not tell how other traffic will differ.",
        ]
      : [];
    return { analyses, warnings: unresolved(setup.loss, lengthOf(setup, feed)), notes };
  },
};
