/** Copies of one source that share a link and a buffer. */
import { countOf } from '../../base/format.ts';
import { wholeLogGrid } from '../../numeric/grid.ts';
import { sum } from '../../numeric/matrix.ts';
import { randomStream } from '../../numeric/random.ts';
import { slotRun } from '../cost.ts';
import { CAPACITY, plot, type Experiment } from '../experiment.ts';
import { SlottedQueue } from '../lindley.ts';
import { capacitiesOf } from '../required-capacity.ts';
import { sourcesThatFill, type ResolvedSettings } from '../resolved-settings.ts';
import { MOST_SOURCES } from '../settings.ts';
import { unresolved } from '../warnings.ts';

/** The sum of the copies is held in memory, so its slots are bounded. */
const LONGEST = 1 << 17;
/** The slots of all copies together, which bounds the time of a run. */
const MOST_VALUES = 4e6;

const mostOf = (settings: ResolvedSettings) => Math.max(2, Math.ceil(sourcesThatFill(settings)));
const countsOf = (settings: ResolvedSettings) => wholeLogGrid(mostOf(settings), 6);
const lengthOf = (settings: ResolvedSettings) =>
  Math.floor(Math.min(settings.length ?? settings.traffic.count, LONGEST, MOST_VALUES / mostOf(settings)));

const SOURCES = { label: 'sources', kind: 'number', log: true } as const;

export const multiplex: Experiment = {
  label: 'Multiplexing',
  centre: 'median',
  random: true,
  layout: (settings) => ({
    figures: {
      admitted: { label: 'Sources admitted', kind: 'number' },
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
        ...plot('Multiplexing gain', { label: 'gain', kind: 'number' }, SOURCES, countsOf(settings)),
        help: 'What the sources need alone, each with such a buffer, over what they need together.',
      },
    },
  }),

  size: (input, settings) => slotRun(input, mostOf(settings) * lengthOf(settings), 5),

  run(input, settings, seed) {
    const { link, buffer, loss } = settings;
    const [counts, length] = [countsOf(settings), lengthOf(settings)];
    const random = randomStream(seed, 'copies');
    const [total, one] = [new Float64Array(length), new Float64Array(length)];
    const needs: number[] = [];
    let [admitted, peak] = [0, 0];
    // Sources are added until the curve is done, and after that for as long as the link admits them.
    for (let n = 1; n <= mostOf(settings) || (admitted === n - 1 && n <= 2 * MOST_SOURCES); n++) {
      input.copy(random, length)(one);
      for (let i = 0; i < length; i++) total[i] += one[i];
      if (n === 1) peak = one.reduce((a, b) => Math.max(a, b));
      if (counts.includes(n)) needs.push(capacitiesOf(total, [{ buffer, loss }], 1e-5)[0] / n);
      if (admitted < n - 1) continue;
      const queue = new SlottedQueue(link, buffer);
      queue.serve(total, one);
      if (queue.lost <= loss * sum(total) && n * input.mean * (1 - loss) <= link) admitted = n;
    }
    return {
      observed: length,
      figures: {
        admitted,
        unshared: Math.floor(link / needs[0]),
        byPeak: Math.floor(link / peak),
        utilisation: (admitted * input.mean) / link,
      },
      curves: { perSource: needs, gain: needs.map((need) => needs[0] / need) },
    };
  },

  assess: ({ trace }, settings) => ({
    warnings: unresolved(settings.loss, lengthOf(settings)),
    notes: [
      ...(trace ? ['Its copies start at random places and wrap around.'] : []),
      ...(lengthOf(settings) < (settings.length ?? settings.traffic.count)
        ? [`Each copy was cut to ${countOf(lengthOf(settings), 'slot')}.`]
        : []),
    ],
  }),
};
