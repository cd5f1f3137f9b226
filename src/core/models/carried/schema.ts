/** What a model keeps of its trace's single arrivals, beside the histograms of their sizes. */
import { z } from 'zod';
import { between, wholeBetween } from '../../base/ranges.ts';
import { HTTP_METHODS } from '../../read/details.ts';
import { MOST_COLUMNS, sizesSchema } from '../columns.ts';
import { reject } from '../schema-checks.ts';

/** Ranks, from 0 to 1, fall into bands with these ends. The top is finer, since it decides the queue. */
export const BAND_ENDS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97, 1];
/** Arrivals' likeness fades over these multiples of the trace's mean gap. */
export const MEMORY_GAPS = [1, 8, 64, 512];
/** The commonest kinds that are told apart. The rest are "other". */
export const MOST_KINDS = 8;
export const LONGEST_KIND = 120;
/** Each halves the time: 20 take an hour down to 3 ms. */
export const MOST_HALVINGS = 20;
/** Clumping is kept apart for stretches with up to so many arrivals, and for fuller ones. */
export const CROWDS = [2, 4, 8, 16, Infinity];

const weights = z
  .array(between(0, 1e15))
  .min(1)
  .max(BAND_ENDS.length)
  .refine((row) => row.some((weight) => weight > 0), { error: 'Some weight must be above 0.' });
const pull = between(-100, 100);

const dependenceSchema = z.strictObject({
  /** The earlier trait that tells most about this one, and for each of its bands the weights of this one's bands. */
  given: z
    .strictObject({ trait: wholeBetween(0, 20), table: z.array(weights).max(BAND_ENDS.length) })
    .optional(),
  /** How far each earlier trait's rank pulls this one's up, beyond that table. */
  links: z.array(pull).max(20),
  /** How far each band of the local rate does, which is counted over `window` seconds to either side. */
  rate: z
    .strictObject({ window: between(1e-100, 1e100), pulls: z.array(pull).length(BAND_ENDS.length) })
    .optional(),
  /** The share of the variance that lasts for each of the `MEMORY_GAPS`. */
  memory: z.array(between(0, 1)).length(MEMORY_GAPS.length),
});

const shared = dependenceSchema.shape;

/** One thing that an arrival carries. */
const traitSchema = z.discriminatedUnion('is', [
  z.strictObject({ is: z.literal('column'), column: wholeBetween(0, MOST_COLUMNS - 1), ...shared }),
  z.strictObject({
    is: z.literal('category'),
    /** Of the commonest kinds, and with `other` then of all the rest. */
    counts: weights,
    other: z.boolean(),
    /** Only where the user agreed. */
    names: z.array(z.string().min(1).max(LONGEST_KIND)).max(MOST_KINDS).optional(),
    ...shared,
  }),
  z.strictObject({
    is: z.literal('method'),
    counts: weights,
    names: z.array(z.enum(HTTP_METHODS)),
    ...shared,
  }),
  z.strictObject({
    is: z.literal('duration'),
    name: z.string().min(1).max(LONGEST_KIND),
    unitAssumed: z.boolean().optional(),
    perSecond: between(1e-9, 1e12).optional(),
    marginal: sizesSchema,
    ...shared,
  }),
  /** A prompt's blocks, the thousandths of them that came before, and how many arrivals ago. */
  z.strictObject({ is: z.enum(['blocks', 'reuse', 'recency']), marginal: sizesSchema, ...shared }),
]);

export type Dependence = z.infer<typeof dependenceSchema>;
export type Trait = z.infer<typeof traitSchema>;

export const bandsOf = (trait: Trait) => ('counts' in trait ? trait.counts : BAND_ENDS).length;

export const carriedSchema = z
  .strictObject({
    /** The trace's length and its mean gap, in seconds. */
    span: between(1e-100, 1e100),
    gap: between(1e-100, 1e100),
    /** Each may depend on those before it. */
    traits: z.array(traitSchema).max(MOST_COLUMNS + 6),
    /** A prompt has one block for so many of this column, or part of that. */
    block: z.strictObject({ column: wholeBetween(0, MOST_COLUMNS - 1), size: between(1, 1e9) }).optional(),
    /** For each halving of a slot, and each of the `CROWDS`: from -1 for even halves to 1 for all in one half. */
    clumping: z
      .array(z.array(between(-1, 1)).length(CROWDS.length))
      .max(MOST_HALVINGS)
      .optional(),
  })
  .superRefine(({ traits }, context) => {
    traits.forEach((trait, i) => {
      const refuse = (message: string, key: string) => reject(context, message, 'traits', i, key);
      const { given, links } = trait;
      if (links.length !== i) refuse('There must be one for each earlier trait.', 'links');
      if (given && given.trait >= i) refuse('It must name an earlier trait.', 'given');
      else if (given) {
        const fits = given.table.every((row) => row.length === bandsOf(trait));
        if (!fits || given.table.length !== bandsOf(traits[given.trait]))
          refuse(
            "The table needs a row for each of that trait's bands, and a weight for each of this one's.",
            'given',
          );
      }
      if (!('counts' in trait) || !trait.names) return;
      if (trait.names.length + Number('other' in trait && trait.other) !== trait.counts.length)
        refuse('There must be one for each count, but for that of the other kinds.', 'names');
    });
  });

export type Carried = z.infer<typeof carriedSchema>;

export function fitsColumns({ traits, block }: Carried, columns: number): boolean {
  const named = traits.flatMap((trait) => (trait.is === 'column' ? trait.column : []));
  return (
    named.length === columns && named.every((column, i) => column === i) && (!block || block.column < columns)
  );
}

export const categoryIn = (carried: Carried | undefined) =>
  carried?.traits.find((trait) => trait.is === 'category');

/** Whether a model holds paths or the like from its trace. */
export const holdsNames = ({ carried }: { carried?: Carried }) => categoryIn(carried)?.names !== undefined;

/** The same with these names for its kinds, or with none. */
export const withNames = (carried: Carried, names: string[] | undefined): Carried => ({
  ...carried,
  traits: carried.traits.map((trait) => {
    if (trait.is !== 'category') return trait;
    const { names: _, ...numbered } = trait;
    return names ? { ...numbered, names } : numbered;
  }),
});
