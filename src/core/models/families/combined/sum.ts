/** Independent sources of any families on one link, each in some number of copies. */
import { z } from 'zod';
import { formatNumber, formatPercent } from '../../../base/format.ts';
import type { Quantity } from '../../../base/quantity.ts';
import { listOf, wholeBetween } from '../../../base/ranges.ts';
import { powerOfTwo } from '../../../numeric/fft.ts';
import { sum } from '../../../numeric/matrix.ts';
import { branch } from '../../../numeric/random.ts';
import { integer } from '../../controls.ts';
import {
  defineFamily,
  eventLimitProblems,
  fitted,
  slotsOnly,
  type StarterTarget,
} from '../../define-family.ts';
import { LONGEST_EXACT } from '../../engines/gaussian/noise.ts';
import type { Family, Fill } from '../../family.ts';
import { requireNonNegative } from '../../fit-data.ts';
import { reject } from '../../schema-checks.ts';
import { inChunks } from '../../streams.ts';
import { sumTheory } from '../../theory.ts';
import { onOff } from '../on-off/fluid.ts';
import { exponentialPeriod } from '../on-off/periods.ts';
import { fitCopies } from './fit-copies.ts';
import { checkInner, innerPath, innerShape, nestedModel, type InnerModel } from './nested.ts';

/** Each source has a slider and a tab in the panel. */
const MOST_SOURCES = 6;
/** Over all sources. Every copy is simulated by itself. */
const MOST_COPIES = 64;
/** Values in all the stretches that the copies hold at once. */
const MOST_HELD = 1 << 20;
/** The values that each copy makes in its turn. */
const CHUNK = 256;
const OWN_PHASES_NOTE =
  'Each periodic source has its own phase. For a cycle that they share, put one profile around their sum.';

const shape = z.strictObject({
  sources: listOf(
    z.strictObject({ ...innerShape, copies: wholeBetween(0, MOST_COPIES) }),
    1,
    MOST_SOURCES,
    'sources',
  ),
});
export type Sum = z.infer<typeof shape>;

/** A model as the sources of a sum. */
export const asSources = ({ family, params }: InnerModel): Sum['sources'] =>
  family === 'sum' ? (params as Sum).sources : [{ family, params, copies: 1 }];

const copiesIn = ({ sources }: Sum) => sum(sources.map(({ copies }) => copies));

/** On-off sources on three time scales, which together have the mean and about the variance. */
function threeScales({ mean, deviation, rate, step }: StarterTarget): Sum {
  const copies = 4;
  const activity = 1 / (1 + 3 * copies * (deviation / mean) ** 2);
  return {
    sources: [2, 20, 200]
      .map((slots) => Math.min(slots * step, 1e13))
      .map((time) => ({
        family: onOff.id,
        params: {
          sources: 1,
          peak: rate / (3 * copies * activity),
          on: exponentialPeriod(time / (1 - activity)),
          off: exponentialPeriod(time / activity),
          cell: 0,
        },
        copies,
      })),
  };
}

function sumOfPaths(paths: Fill[]): Fill {
  const part = new Float64Array(CHUNK);
  return inChunks((chunk) => {
    chunk.fill(0);
    for (const path of paths) {
      path(part);
      for (let t = 0; t < CHUNK; t++) chunk[t] += part[t];
    }
  }, CHUNK);
}

/** The family of sums, whose sources may be of any of `families`. */
export function sumOver(families: readonly Family[]): Family<Sum> {
  const familyOf = ({ family }: InnerModel) => families.find(({ id }) => id === family) ?? onOff;
  const titleOf = (source: InnerModel, i: number) => `${i + 1}. ${familyOf(source).label}`;
  const partsOf = ({ sources }: Sum, quantity: Quantity) =>
    sources.map((source, i) => {
      const family = familyOf(source);
      const inner = nestedModel(family, source.params, quantity, ['sources', i]);
      return { ...source, ...inner, family, title: titleOf(source, i) };
    });
  const active = (params: Sum, quantity: Quantity) =>
    partsOf(params, quantity).filter(({ copies }) => copies > 0);
  const schema = shape.superRefine((params, context) => {
    params.sources.forEach((source, i) => checkInner(context, families, source, ['sources', i]));
    if (!(copiesIn(params) >= 1 && copiesIn(params) <= MOST_COPIES))
      reject(context, `There must be from 1 to ${MOST_COPIES} copies in all.`, 'sources');
  });
  const effort = (params: Sum, quantity: Quantity) =>
    sum(active(params, quantity).map((part) => part.copies * (1 + part.effort())));

  const sumOfSources: Family<Sum> = defineFamily<Sum>({
    id: 'sum',
    label: 'Sum of sources',
    group: 'Combined',
    summary: 'Any models together on one link, each in one copy or several.',
    schema,
    unsuited: slotsOnly,
    problems(params, quantity) {
      const parts = partsOf(params, quantity);
      const own = parts.flatMap((part) => part.problems());
      if (own.length > 0) return own;
      const held = sum(parts.map((part) => part.copies * (part.family.horizon?.(part.params) ?? 0)));
      const message = `These copies would hold ${formatNumber(held)} values at once; the most is ${formatNumber(MOST_HELD)}. The Capacity view's Multiplexing tab takes more.`;
      return held > MOST_HELD
        ? [{ path: ['sources'], message }]
        : eventLimitProblems(effort(params, quantity), 'random draws', 100_000);
    },
    start: threeScales,
    parts: ({ sources }) =>
      sources.map((source, i) => ({
        family: source.family,
        params: source.params,
        path: ['sources', i, 'params'],
        title: titleOf(source, i),
      })),
    controls: ({ sources }) =>
      sources.map((source, i) =>
        integer(
          `sources.${i}.copies`,
          `${titleOf(source, i)}: Copies`,
          [0, MOST_COPIES / 2],
          'Equal and independent.',
        ),
      ),
    tables: (params) => [
      {
        title: 'Sources',
        help: 'To add one of your models, use Σ beside the name of this one.',
        columns: ['copies'],
        rows: params.sources.map((_, i) => [['sources', i, 'copies']]),
        remove: (row) => ({ ...params, sources: params.sources.toSpliced(row, 1) }),
      },
    ],
    describe(params, quantity, path) {
      const parts = active(params, quantity);
      const means = parts.map((part) => part.copies * (part.mean() ?? NaN));
      const shared = means.every((mean) => mean > 0);
      const cyclic = sum(parts.map((part) => (part.family.cyclic?.(part.params) ? part.copies : 0)));
      return {
        facts: parts.map(({ title }, i) => [
          title,
          shared ? `${formatPercent(means[i] / sum(means), 3)} of the traffic` : `× ${parts[i].copies}`,
        ]),
        notes: [
          ...parts.flatMap((part) =>
            part
              .notes(() => innerPath(part.family, part.params, quantity, path().length, 0))
              .map((note) => `${part.title}: ${note}`),
          ),
          ...(cyclic > 1 ? [OWN_PHASES_NOTE] : []),
        ],
      };
    },
    generator(params, quantity, random, length, phases) {
      // Exact Gaussian noise holds its whole path, so the copies share what one such path may take.
      const each = Math.min(length, LONGEST_EXACT / powerOfTwo(copiesIn(params)));
      // A stream for each source, so that more copies of one leave the others' paths as they were.
      return sumOfPaths(
        params.sources.flatMap((source) => {
          const own = branch(random);
          return Array.from({ length: source.copies }, () =>
            familyOf(source).generator(source.params, quantity, branch(own), each, phases),
          );
        }),
      );
    },
    effort,
    draft: (params) => ({
      ...params,
      sources: params.sources.map((source) => ({
        ...source,
        params: familyOf(source).draft?.(source.params) ?? source.params,
      })),
    }),
    withMarginals: (params, change) => ({
      ...params,
      sources: params.sources.map((source) => ({
        ...source,
        params:
          familyOf(source).withMarginals?.(source.params, (marginal, idle) =>
            change(marginal, idle || source.copies === 0),
          ) ?? source.params,
      })),
    }),
    mean(params, quantity) {
      const total = sum(active(params, quantity).map((part) => part.copies * (part.mean() ?? NaN)));
      return Number.isNaN(total) ? null : total;
    },
    theory(params, quantity, draft) {
      const parts = active(params, quantity);
      const known = parts.flatMap(({ family, params: own, copies }) => {
        const theory = family.theory?.(own, quantity, draft);
        return theory ? [{ theory, copies }] : [];
      });
      return known.length === parts.length ? sumTheory(known) : null;
    },
    structure(params, quantity) {
      const parts = active(params, quantity);
      const known = parts.flatMap(({ family, params: own, copies }) => {
        const { cumulant } = family.structure?.(own, quantity) ?? {};
        return cumulant ? [(theta: number) => copies * cumulant(theta)] : [];
      });
      return known.length === parts.length ? { cumulant: (theta) => sum(known.map((of) => of(theta))) } : {};
    },
    fitters: [
      {
        id: 'copies',
        help: "Keeps each source as it is, and finds the copies that give the trace's mean, and its variance on every time scale.",
        fit(target, { seed }, current) {
          requireNonNegative(target);
          const { sources } = current ?? sumOfSources.starter(target.quantity, target);
          const kinds = sources.map((source) => ({ family: familyOf(source), params: source.params }));
          const { copies, figures, warnings } = fitCopies(target, kinds, MOST_COPIES, seed);
          const params = { sources: sources.map((source, i) => ({ ...source, copies: copies[i] })) };
          // The sources go back as they came, and not rounded.
          return [{ ...fitted(params, `Copies: ${copies.join(', ')}`, figures, warnings), params }];
        },
      },
    ],
  });
  return sumOfSources;
}
