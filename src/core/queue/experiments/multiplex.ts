/** Copies of one source that share a link and a buffer. */
import { countOf } from '../../base/format.ts';
import { capacitiesOf, requiredCapacities } from '../../measure/required-capacity.ts';
import { wholeLogGrid } from '../../numeric/grid.ts';
import { sum } from '../../numeric/matrix.ts';
import { randomStream, type Random } from '../../numeric/random.ts';
import { unseenBursts } from '../answer.ts';
import { collect } from '../blocks.ts';
import { workRun } from '../cost.ts';
import { CAPACITY, plot, type Experiment } from '../experiment.ts';
import { WorkQueue } from '../lindley.ts';
import type { QueueInput } from '../queue-input.ts';
import { sourcesThatFill, type ResolvedSettings } from '../resolved-settings.ts';
import { MOST_SOURCES } from '../settings.ts';
import { superpose } from '../superpose.ts';
import type { TimedInput } from '../timed-input.ts';
import { unresolved } from '../warnings.ts';

/** The sum of the copies is held in memory, so its slots are bounded. */
const LONGEST = 1 << 17;
/** The slots of all copies together, which bounds the time of a run. */
const MOST_VALUES = 4e6;

const mostOf = (settings: ResolvedSettings) => Math.max(2, Math.ceil(sourcesThatFill(settings)));
const countsOf = (settings: ResolvedSettings) => wholeLogGrid(mostOf(settings), 6);
const lengthOf = (settings: ResolvedSettings) =>
  Math.floor(Math.min(settings.length ?? settings.traffic.count, LONGEST, MOST_VALUES / mostOf(settings)));

/** The arrivals of all copies together. Merging them costs more than adding slots. */
const MOST_ARRIVALS = 500_000;

/** The mean number of arrivals in each copy. */
const arrivalsOf = (settings: ResolvedSettings, { count }: TimedInput) =>
  Math.ceil(Math.min(settings.length ?? count, MOST_ARRIVALS / mostOf(settings)));

/** What a run finds: the capacity for each source at every point of the curve, and how many the link admits. */
interface Shared {
  observed: number;
  needs: number[];
  admitted: number;
}

/** More sources than this would overload the link, even after the loss that is allowed. */
const stableSources = ({ mean }: QueueInput, { link, loss }: ResolvedSettings) =>
  Math.min(2 * MOST_SOURCES, Math.floor(link / (mean * (1 - loss))));

function shareSlots(input: QueueInput, settings: ResolvedSettings, random: Random): Shared {
  const { link, buffer, loss } = settings;
  const [counts, length] = [countsOf(settings), lengthOf(settings)];
  const [total, one] = [new Float64Array(length), new Float64Array(length)];
  const needs: number[] = [];
  let admitted = 0;
  // Sources are added until the curve is done, and after that for as long as the link admits them.
  for (let n = 1; n <= mostOf(settings) || admitted === n - 1; n++) {
    input.copy(random, length)(one);
    for (let i = 0; i < length; i++) total[i] += one[i];
    if (counts.includes(n)) needs.push(capacitiesOf(total, [{ buffer, loss }], 1e-5)[0] / n);
    if (admitted < n - 1) continue;
    const queue = new WorkQueue(link, buffer);
    queue.serve(total, one);
    if (queue.lost <= loss * sum(total) && n <= stableSources(input, settings)) admitted = n;
  }
  return { observed: length, needs, admitted };
}

function shareArrivals(
  input: QueueInput,
  timed: TimedInput,
  settings: ResolvedSettings,
  random: Random,
): Shared {
  const { link, buffer, loss } = settings;
  const [observed, stable] = [arrivalsOf(settings, timed), stableSources(input, settings)];
  const copies = Array.from({ length: Math.max(mostOf(settings), stable) }, () =>
    timed.copy(random, 2 * observed),
  );
  // A model with rare and huge bursts can bring far more than its mean, and all of it is held.
  const firstOf = superpose(copies, observed / timed.perSlot, 8 * MOST_ARRIVALS);
  const needs = countsOf(settings).map((n) => {
    const { work, elapsed } = firstOf(n);
    return requiredCapacities((visit) => visit(work, elapsed), [{ buffer, loss }], 1e-5)[0] / n;
  });
  let [admitted, refused] = [0, stable + 1];
  while (refused - admitted > 1) {
    const n = (admitted + refused) >> 1;
    const { work, elapsed } = firstOf(n);
    const queue = new WorkQueue(link, buffer);
    queue.serve(work, new Float64Array(work.length), elapsed);
    if (queue.lost <= loss * sum(work)) admitted = n;
    else refused = n;
  }
  return { observed, needs, admitted };
}

const SOURCES = { label: 'sources', kind: 'number', log: true } as const;

export const multiplex: Experiment = {
  label: 'Multiplexing',
  centre: 'median',
  layout: (settings) => ({
    figures: {
      admitted: { label: 'Sources that fit', kind: 'number' },
      unshared: { label: 'If each were sized alone', kind: 'number' },
      byPeak: { label: 'If each had its peak rate', kind: 'number' },
      utilisation: { label: 'Utilisation of the link', kind: 'share' },
    },
    curves: {
      perSource: {
        ...plot('Capacity for each source', CAPACITY, SOURCES, countsOf(settings)),
        help: 'Bursts seldom coincide, so the need falls towards the mean rate.',
      },
      gain: {
        ...plot('Gain from sharing', { label: 'gain', kind: 'number' }, SOURCES, countsOf(settings)),
        help: 'What the sources need alone, each with such a buffer, over what they need together.',
      },
    },
  }),

  size: (input, settings) =>
    input.timed
      ? workRun(input, mostOf(settings) * arrivalsOf(settings, input.timed), 40)
      : workRun(input, mostOf(settings) * lengthOf(settings), 5),

  run(input, settings, seed) {
    const { link } = settings;
    const copies = () => randomStream(seed, 'copies');
    const { observed, needs, admitted } = input.timed
      ? shareArrivals(input, input.timed, settings, copies())
      : shareSlots(input, settings, copies());
    const first = collect(input.copy(copies(), lengthOf(settings)), lengthOf(settings));
    const peak = first.reduce((a, b) => Math.max(a, b));
    return {
      observed,
      figures: {
        admitted,
        unshared: Math.floor(link / needs[0]),
        byPeak: Math.floor(link / peak),
        utilisation: (admitted * input.mean) / link,
      },
      curves: { perSource: needs, gain: needs.map((need) => needs[0] / need) },
    };
  },

  assess({ trace, timed }, settings) {
    const steps = timed ? arrivalsOf(settings, timed) : lengthOf(settings);
    const cut = steps < (settings.length ?? timed?.count ?? settings.traffic.count);
    return {
      warnings: [
        ...unresolved(settings.loss, steps, !timed),
        ...(timed
          ? []
          : unseenBursts({ ...settings, delay: undefined }, settings.link, 'the capacity for each source')),
      ],
      notes: [
        ...(trace ? ['Its copies start at random places and wrap around.'] : []),
        ...(cut
          ? [`Each copy was cut to ${timed ? `about ${countOf(steps, 'arrival')}` : countOf(steps, 'slot')}.`]
          : []),
        ...(timed ? ['The peak rate is that of the busiest slot.'] : []),
      ],
    };
  },
};
