/** Copies of one source that share a link and a buffer. */
import { countOf } from '../../base/format.ts';
import { wholeLogGrid } from '../../numeric/grid.ts';
import { sum } from '../../numeric/matrix.ts';
import { randomStream } from '../../numeric/random.ts';
import type { Experiment } from '../experiment.ts';
import { SlottedQueue } from '../lindley.ts';
import { capacitiesOf } from '../required-capacity.ts';
import { sourcesThatFill, type ResolvedSettings } from '../resolved-settings.ts';
import { MOST_SOURCES } from '../settings.ts';
import { unresolved } from '../warnings.ts';

/** The sum of the copies is held, so its length is bounded: by itself, and over all copies. */
const [LONGEST, MOST_VALUES] = [1 << 17, 4e6];

const mostOf = (setup: ResolvedSettings) => Math.max(2, Math.ceil(sourcesThatFill(setup)));
const countsOf = (setup: ResolvedSettings) => wholeLogGrid(mostOf(setup), 6);
const lengthOf = (setup: ResolvedSettings) =>
  Math.floor(Math.min(setup.length ?? setup.traffic.count, LONGEST, MOST_VALUES / mostOf(setup)));

const SOURCES = { label: 'sources', kind: 'number', log: true } as const;

export const multiplex: Experiment = {
  label: 'Multiplexing',
  centre: 'median',
  random: true,
  layout: (setup) => ({
    figures: {
      admitted: { label: 'Sources admitted', kind: 'number' },
      unshared: { label: 'If each were sized alone', kind: 'number' },
      byPeak: { label: 'If each had its peak rate', kind: 'number' },
      utilisation: { label: 'Utilisation of the link', kind: 'share' },
    },
    curves: {
      perSource: {
        title: 'Capacity for each source',
        help: 'Bursts seldom coincide, so the need falls towards the mean rate.',
        x: SOURCES,
        y: { label: 'capacity', kind: 'perSlot' },
        grid: countsOf(setup),
      },
      gain: {
        title: 'Multiplexing gain',
        help: 'What the sources need alone, each with such a buffer, over what they need together.',
        x: SOURCES,
        y: { label: 'gain', kind: 'number' },
        grid: countsOf(setup),
      },
    },
  }),

  run(feed, setup, seed) {
    const { link, buffer, loss } = setup;
    const [counts, length] = [countsOf(setup), lengthOf(setup)];
    const random = randomStream(seed, 'copies');
    const [total, one] = [new Float64Array(length), new Float64Array(length)];
    const needs: number[] = [];
    let [admitted, peak] = [0, 0];
    for (let n = 1; n <= mostOf(setup) || (admitted === n - 1 && n <= 2 * MOST_SOURCES); n++) {
      feed.copy(random, length)(one);
      for (let i = 0; i < length; i++) total[i] += one[i];
      if (n === 1) peak = one.reduce((a, b) => Math.max(a, b));
      if (counts.includes(n)) needs.push(capacitiesOf(total, [{ buffer, loss }], 1e-5)[0] / n);
      if (admitted < n - 1) continue;
      const queue = new SlottedQueue(link, buffer);
      queue.serve(total, one);
      if (queue.lost <= loss * sum(total) && n * feed.mean * (1 - loss) <= link) admitted = n;
    }
    return {
      observed: length,
      figures: {
        admitted,
        unshared: Math.floor(link / needs[0]),
        byPeak: Math.floor(link / peak),
        utilisation: (admitted * feed.mean) / link,
      },
      curves: { perSource: needs, gain: needs.map((need) => needs[0] / need) },
    };
  },

  assess: ({ trace }, setup) => ({
    analyses: [],
    warnings: unresolved(setup.loss, lengthOf(setup)),
    notes: [
      ...(trace ? ['Its copies start at random places and wrap around.'] : []),
      ...(lengthOf(setup) < (setup.length ?? setup.traffic.count)
        ? [`Each copy was cut to ${countOf(lengthOf(setup), 'slot')}.`]
        : []),
    ],
  }),
};
