/** The capacity that meets a loss target, beside the estimates that need no queue. */
import { requiredCapacities, type LossTarget } from '../../measure/required-capacity.ts';
import { familyOf } from '../../models/registry.ts';
import { logGrid, significant } from '../../numeric/grid.ts';
import { allocations, filteredPeak, measuredBandwidths } from '../bandwidth.ts';
import { replayOf } from '../blocks.ts';
import { workRun } from '../cost.ts';
import { BUFFER, CAPACITY, overTime, plot, type Experiment } from '../experiment.ts';
import { stepsOf, type QueueInput } from '../queue-input.ts';
import { including, scaleOf, type ResolvedSettings } from '../resolved-settings.ts';
import { unresolved } from '../warnings.ts';

const targetOf = ({ buffer, delay, loss, step }: ResolvedSettings): LossTarget =>
  delay === undefined ? { buffer, loss } : { buffer: 0, delay: delay / step, loss };

/** A loss target, by what sets it apart from that of the settings. */
export type Variant = Partial<Pick<ResolvedSettings, 'buffer' | 'delay' | 'loss'>>;

export const targetsOf = (settings: ResolvedSettings, variants: Variant[]) =>
  variants.map((variant) => targetOf({ ...settings, ...variant }));

/** The slots or arrivals of a path. */
export const lengthOf = ({ length, traffic }: ResolvedSettings, { timed, trace }: QueueInput) =>
  trace ? (timed?.count ?? trace.length) : (length ?? timed?.count ?? traffic.count);

function buffersOf({ traffic, buffer }: ResolvedSettings) {
  const { mean, count } = scaleOf(traffic);
  // A buffer that holds only an arrival or two needs so much capacity that the rest of the curve would look flat.
  const least = traffic.timed ? mean : mean / 10;
  return including(
    logGrid(least, mean * Math.min(300, Math.max(traffic.timed ? 10 : 1, count / 10)), 3),
    buffer,
  );
}

const cutoffsOf = ({ traffic, step }: ResolvedSettings) =>
  logGrid(2, Math.max(4, traffic.count / 2), 3).map((slots) => significant(slots * step, 12));

/**
 * The decay rate θ at which the backlog exceeds each buffer as rarely as the target allows: exp(-θ buffer) = loss.
 */
const thetasOf = (settings: ResolvedSettings) =>
  buffersOf(settings).map((buffer) => -Math.log(settings.loss) / buffer);

const CUTOFF = { label: 'smoothing period', kind: 'time', log: true } as const;
const NARROW_BAND =
  "Every path has the trace's own distributions, so its narrow band does not tell how other traffic will differ.";
const SLOTTED_ESTIMATES =
  'The effective bandwidth and the filtered rates, with their buffers, are measured on slots.';
const DYNAMIC_HELP = 'The smoothed traffic so far, times the headroom.';

/** What `pathCapacities` goes through. Its search queues the path about ten times. */
export const capacityRun = (input: QueueInput, settings: ResolvedSettings) =>
  workRun(input, lengthOf(settings, input), 10);

/** The required capacity of one path for each target, without the rest of the experiment. */
export function pathCapacities(
  input: QueueInput,
  settings: ResolvedSettings,
  seed: number,
  variants: Variant[],
): number[] {
  const length = lengthOf(settings, input);
  const replay = replayOf(() => stepsOf(input, seed, length), length);
  return requiredCapacities(replay, targetsOf(settings, variants));
}

export const sizing: Experiment = {
  label: 'Sizing',
  centre: 'median',
  baseline: 'Poisson',
  layout: (settings) => ({
    figures: {
      capacity: { label: 'Required capacity', kind: 'perSlot' },
      utilisation: { label: 'Utilisation', kind: 'share' },
      staticRate: { label: 'Fixed at the smoothed peak', kind: 'perSlot' },
      staticBuffer: { label: 'Buffer to lose nothing, fixed', kind: 'work' },
      dynamicRate: { label: 'Following the swings, on average', kind: 'perSlot' },
      dynamicBuffer: { label: 'Buffer to lose nothing, following', kind: 'work' },
    },
    curves: {
      capacity: {
        ...plot(
          'Capacity against buffer',
          { ...CAPACITY, log: Boolean(settings.traffic.timed) },
          BUFFER,
          buffersOf(settings),
        ),
        help: 'The least capacity that meets the loss target.',
      },
      effectiveBandwidth: {
        ...plot('Effective bandwidth', CAPACITY, BUFFER, buffersOf(settings)),
        help: 'A formula’s estimate of that capacity. It suits large buffers only.',
      },
      filteredPeak: {
        ...plot('Peak of the smoothed traffic', CAPACITY, CUTOFF, cutoffsOf(settings)),
        help: 'A fixed capacity that carries the slow swings, and leaves the rest to a buffer.',
      },
      allocation: { ...overTime('Capacity that follows the swings', CAPACITY, settings), help: DYNAMIC_HELP },
      offered: { ...overTime('Traffic', CAPACITY, settings), help: DYNAMIC_HELP, under: 'allocation' },
    },
  }),

  size: (input, settings) => workRun(input, lengthOf(settings, input), 100),

  run(input, settings, seed) {
    const { loss, step, cutoff, headroom, traffic } = settings;
    const length = lengthOf(settings, input);
    const queued = replayOf(() => stepsOf(input, seed, length), length);
    const [capacity] = requiredCapacities(queued, [targetOf(settings)]);
    const { timed, trace } = input;
    const slots = timed ? (trace?.length ?? Math.ceil(length / timed.perSlot)) : length;
    const replay = timed ? replayOf(() => ({ work: input.path(seed, slots) }), slots) : queued;
    const period = cutoff / step;
    const { path, offered, ...allocated } = allocations(replay, traffic.count, input.mean, period, headroom);
    const byBuffer = buffersOf(settings).map((buffer) => ({ buffer, loss }));
    return {
      observed: length,
      figures: { capacity, utilisation: capacity < Infinity ? input.mean / capacity : NaN, ...allocated },
      curves: {
        capacity: requiredCapacities(queued, byBuffer, 1e-4),
        effectiveBandwidth: measuredBandwidths(replay, slots, thetasOf(settings)),
        filteredPeak: cutoffsOf(settings).map((each) => filteredPeak(replay, input.mean, each / step)),
        allocation: path,
        offered,
      },
    };
  },

  assess(input, settings) {
    const { model } = input;
    const { cumulant } = (model && familyOf(model.family).structure?.(model.params, model.quantity)) ?? {};
    const notes = model && familyOf(model.family).horizon?.(model.params) ? [NARROW_BAND] : [];
    if (input.timed) notes.push(SLOTTED_ESTIMATES);
    const warnings = unresolved(settings.loss, lengthOf(settings, input), !input.timed);
    if (!cumulant || settings.loss === 0) return { warnings, notes };
    const curves = { effectiveBandwidth: thetasOf(settings).map((theta) => cumulant(theta) / theta) };
    const theory = { method: 'effective-bandwidth', label: 'Theory', exact: true, figures: {}, curves };
    return { analyses: [theory], warnings, notes };
  },
};
