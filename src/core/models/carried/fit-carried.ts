/** Sums up what a trace's arrivals carry and how they clump, with no stretch of the trace in the result. */
import { pick } from '../../base/records.ts';
import { significant } from '../../numeric/grid.ts';
import { sum } from '../../numeric/matrix.ts';
import { randomStream, type Random } from '../../numeric/random.ts';
import type { Sample } from '../../trace/sample.ts';
import { categoryOf, type CodedColumn, type Details, type SizeColumn } from '../../trace/trace.ts';
import { fitSizes, keptColumns, LONGEST_LABEL, MOST_COLUMNS } from '../columns.ts';
import { fitClumping } from './clumping.ts';
import { fitPulls, fitTables, type Observed } from './fit-dependence.ts';
import { findBlockSize, measureReuse } from './prefixes.ts';
import { LONGEST_KIND, MEMORY_GAPS, MOST_KINDS, type Carried } from './schema.ts';

/** Dependence is fitted on at most so many arrivals: evenly spaced ones for the tables, and the middle ones for the rest. */
const MOST_STUDIED = 32_768;
/** Fewer arrivals than this show no structure. */
const FEWEST_ARRIVALS = 20;

const UNLINKED = { links: [], memory: MEMORY_GAPS.map(() => 0) };

/** The commonest names, commonest first, and each arrival's place among them; one more for any other, or none. */
export function commonest({ values, names }: CodedColumn, most = MOST_KINDS) {
  const uses = names.map(() => 0);
  for (const code of values) if (code in uses) uses[code]++;
  const kept = [...names.keys()]
    .filter((code) => uses[code] > 0 && names[code].length <= LONGEST_KIND)
    .sort((a, b) => uses[b] - uses[a])
    .slice(0, most);
  const places = new Map(kept.map((code, place) => [code, place]));
  return {
    names: kept.map((code) => names[code]),
    counts: kept.map((code) => uses[code]),
    values: values.map((code) => places.get(code) ?? kept.length),
  };
}

function kindsOf(details: Details): Observed[] {
  const observed: Observed[] = [];
  const [category, methods] = [categoryOf(details), details.methods].map(
    (column, i) => column && commonest(column, MOST_KINDS + i),
  );
  if (category?.names.length) {
    const { counts, values } = category;
    const rest = values.length - sum(counts);
    const trait = { is: 'category' as const, counts: rest > 0 ? [...counts, rest] : counts, other: rest > 0 };
    observed.push({ trait: { ...trait, ...UNLINKED }, values });
  }
  if (methods?.names.length) {
    const { counts, names } = methods;
    const values = methods.values.map((place) => (place < names.length ? place : NaN));
    observed.push({ trait: { is: 'method', counts, names, ...UNLINKED }, values });
  }
  return observed;
}

function promptsOf({ blocks }: Details, columns: SizeColumn[]) {
  if (!blocks) return { observed: [] };
  const measured = measureReuse(blocks);
  const block = findBlockSize(measured.blocks, columns);
  const needed = block ? (['reuse', 'recency'] as const) : (['blocks', 'reuse', 'recency'] as const);
  const observed = needed.flatMap((is): Observed[] => {
    const marginal = fitSizes(measured[is], { cells: 8, further: 8 });
    return marginal ? [{ trait: { is, marginal, ...UNLINKED }, values: measured[is] }] : [];
  });
  return { observed, block };
}

function durationsOf({ durations }: Details): Observed[] {
  const marginal = durations && fitSizes(durations.values, { cells: 16, further: 12 });
  if (!marginal) return [];
  const label = {
    name: durations.name.slice(0, LONGEST_LABEL),
    ...pick(durations, ['unitAssumed', 'perSecond']),
  };
  return [{ trait: { is: 'duration', ...label, marginal, ...UNLINKED }, values: durations.values }];
}

/** The values in some rows. A missing one is that of a random other arrival, so it shows no dependence. */
function inRows({ trait, values }: Observed, rows: Float64Array, random: Random): Observed {
  const known = values.includes(NaN) ? values.filter((value) => !Number.isNaN(value)) : values;
  return {
    trait,
    values: rows.map((row) =>
      Number.isNaN(values[row]) ? known[Math.floor(random() * known.length)] : values[row],
    ),
  };
}

function fitTraits(observed: Observed[], times: Float64Array, gap: number, ofWork: boolean) {
  if (observed.length === 0) return [];
  const random = randomStream(1, 'carried');
  const count = Math.min(times.length, MOST_STUDIED);
  const first = (times.length - count) >> 1;
  const spaced = Float64Array.from({ length: count }, (_, i) => Math.floor((i * times.length) / count));
  const middle = spaced.map((_, i) => first + i);
  const tables = fitTables(
    observed.map((each) => inRows(each, spaced, random)),
    random,
  );
  const studied = observed.map(({ trait, values }, i) => {
    const given = tables[i];
    const links = new Array<number>(i).fill(0);
    return inRows({ trait: { ...trait, links, ...(given && { given }) }, values }, middle, random);
  });
  const work = ofWork ? studied.find(({ trait }) => trait.is === 'column')?.values : undefined;
  return fitPulls(studied, times.subarray(first, first + count), gap, random, work);
}

/** Undefined where the trace has no single arrivals, or they show nothing to keep. The kinds have no names. */
export function fitCarried({
  times,
  quantity,
  columns: all = [],
  details = {},
}: Sample): Carried | undefined {
  if (!times || times.length < FEWEST_ARRIVALS || !['count', 'work', 'gaps'].includes(quantity.of))
    return undefined;
  const span = times[times.length - 1] - times[0];
  const columns = keptColumns(all);
  const described = [...columns, details.durations, details.methods, details.blocks, categoryOf(details)];
  if (!(span > 0) || described.some((column) => column && column.values.length !== times.length))
    return undefined;
  if (quantity.of === 'work' && (columns.length === 0 || columns[0] !== all[0])) return undefined;

  const prompts = promptsOf(details, columns);
  const observed: Observed[] = [
    ...kindsOf(details),
    ...columns.map(({ values }, column): Observed => ({
      trait: { is: 'column', column, ...UNLINKED },
      values,
    })),
    ...prompts.observed,
  ];
  // Durations come last in the room that a model has.
  if (columns.length + prompts.observed.length < MOST_COLUMNS) observed.push(...durationsOf(details));
  const clumping = quantity.slot === null ? undefined : fitClumping(times, quantity.slot);
  if (observed.length === 0 && !clumping) return undefined;
  const gap = significant(span / (times.length - 1), 4);
  return {
    span: significant(span, 6),
    gap,
    traits: fitTraits(observed, times, gap, quantity.of === 'work'),
    ...(prompts.block && { block: prompts.block }),
    ...(clumping && { clumping }),
  };
}
