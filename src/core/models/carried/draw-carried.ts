/** Gives a stream of times all that the trace's arrivals carried. */
import { sum } from '../../numeric/matrix.ts';
import { randomStream } from '../../numeric/random.ts';
import type { FittedColumn } from '../columns.ts';
import { quantileFunction } from '../engines/marginal/marginal.ts';
import { promptMaker } from './prefixes.ts';
import { drawRanks, rateBands, type Ranked } from './ranks.ts';
import type { Carried, Trait } from './schema.ts';

/** What is filled in for each arrival. */
export interface Loaded {
  time: number;
  columns: number[];
  category?: string;
  method?: string;
  blocks?: number[];
  /** Seconds. */
  duration?: number;
}

export interface Drawing<Target> {
  seed: number;
  /** The clock runs this many times as fast as the trace's, as when gaps are scaled. */
  pace?: number;
  /** For a model of work, its slot: each of the times then stands for a mean size of work, and not for an arrival. */
  workSlot?: number;
  /** Is given each arrival before it is yielded. */
  finish?: (arrival: Target) => unknown;
}

/** Arrivals are drawn for in batches as long as the trace, but of at most so many, which bounds the memory. */
const MOST_IN_BATCH = 131_072;

function* batchesOf(nextTime: () => number, span: number): Generator<Float64Array> {
  for (let time = nextTime(); time < Infinity;) {
    const times = [time];
    const end = time + span;
    while ((time = nextTime()) <= end && times.length < MOST_IN_BATCH) times.push(time);
    yield Float64Array.from(times);
  }
}

/**
 * Moves arrivals so that their sizes make up the work. The times, each a mean size of work, are lined up by their band
 * of the local rate, and the arrivals are laid along that line end to end. So small ones crowd, and none is cut.
 * Returns the rows in the order of their new times, which it writes into `times`.
 */
function layAlongWork(times: Float64Array, sizes: Float64Array, bands: Uint8Array | undefined, slot: number) {
  const line = Uint32Array.from(times.keys());
  if (bands) line.sort((a, b) => bands[a] - bands[b] || a - b);
  const mean = sum(sizes) / sizes.length;
  const moved = new Float64Array(times.length);
  let position = 0;
  for (const row of line) {
    const place = line[Math.min(Math.floor(position + 1e-6), line.length - 1)];
    const time = times[place];
    // Those that share a place follow it closely, inside its slot and its clump.
    const before = place > 0 ? time - times[place - 1] : Infinity;
    const after = place + 1 < times.length ? times[place + 1] - time : 0;
    moved[row] = time + ((position + 1e-6) % 1) * Math.min(before, after, slot - (time % slot));
    position += mean > 0 ? sizes[row] / mean : 1;
  }
  times.set(moved);
  return line.sort((a, b) => moved[a] - moved[b]);
}

function namesOf(trait: Extract<Trait, { counts: number[] }>): string[] {
  const named = trait.counts.length - Number('other' in trait && trait.other);
  return trait.counts.map((_, kind) =>
    kind < named ? (trait.names?.[kind] ?? `kind ${kind + 1}`) : 'other',
  );
}

/** Fills in and yields `arrival` for each time, until `nextTime` gives Infinity. */
export function* carryAlong<Target extends Loaded>(
  { traits, span, gap, block }: Carried,
  columns: FittedColumn[],
  nextTime: () => number,
  arrival: Target,
  { seed, pace = 1, workSlot, finish }: Drawing<Target>,
): Generator<Target> {
  const random = randomStream(seed, 'carried');
  const prompt = { blocks: 0, reuse: 0, recency: 1 };
  const makePrompt = traits.some(({ is }) => is === 'reuse') ? promptMaker() : null;
  const fillers = traits.map((trait): ((ranked: Ranked, row: number) => unknown) => {
    if ('counts' in trait) {
      const [names, key] = [namesOf(trait), trait.is];
      return ({ bands }, row) => (arrival[key] = names[bands[row]]);
    }
    const quantile = quantileFunction(
      trait.is === 'column' ? columns[trait.column].marginal : trait.marginal,
    );
    if (trait.is === 'column')
      return ({ ranks }, row) => (arrival.columns[trait.column] = quantile(ranks[row]));
    const key = trait.is;
    if (key === 'duration') return ({ ranks }, row) => (arrival.duration = quantile(ranks[row]));
    return ({ ranks }, row) => (prompt[key] = quantile(ranks[row]));
  });
  const sizeTrait = traits.findIndex(({ is }) => is === 'column');

  for (const times of batchesOf(nextTime, traits.length > 0 ? span / pace : gap)) {
    const earlier: Ranked[] = [];
    const byWindow = new Map<number, Uint8Array>();
    const ratesOf = ({ rate }: Trait) => {
      if (rate && !byWindow.has(rate.window))
        byWindow.set(rate.window, rateBands(times, rate.window / pace, random));
      return rate && byWindow.get(rate.window);
    };
    for (const trait of traits)
      earlier.push(drawRanks(trait, { times, gap: gap / pace, earlier, rates: ratesOf(trait) }, random));
    const rows =
      workSlot === undefined
        ? null
        : layAlongWork(
            times,
            earlier[sizeTrait].ranks.map(quantileFunction(columns[0].marginal)),
            ratesOf(traits[sizeTrait]),
            workSlot,
          );
    for (let i = 0; i < times.length; i++) {
      const row = rows ? rows[i] : i;
      arrival.time = times[row];
      for (let trait = 0; trait < fillers.length; trait++) fillers[trait](earlier[trait], row);
      if (makePrompt) {
        const blocks = block ? arrival.columns[block.column] / block.size : prompt.blocks;
        arrival.blocks = makePrompt(blocks, prompt.reuse, prompt.recency);
      }
      finish?.(arrival);
      yield arrival;
    }
  }
}
