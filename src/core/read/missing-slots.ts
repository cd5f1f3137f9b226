/** What a slot with no value means: unknown, closed or zero. */
import { countOf, formatNumber } from '../base/format.ts';
import { doubt } from './doubts.ts';
import type { Doubt, MissingKind } from './reading.ts';

const DAY = 86_400;
/** Nobody closes for less than an hour at the same time each day; a shorter silence may be chance. */
const SHORTEST_CLOSING = 3600;
/** Reading this share of the slots another way moves the mean rate by as much, which is worth asking about. */
const LEAST_DOUBTFUL_SHARE = 0.01;
/** Counts that come this low would sometimes be zero. */
const NEAR_ZERO = 10;

type Stretch = [from: number, to: number];

function holesIn(values: Float64Array): Stretch[] {
  const holes: Stretch[] = [];
  for (let from = 0; from < values.length; from++) {
    if (!Number.isNaN(values[from])) continue;
    let to = from;
    while (Number.isNaN(values[to])) to++;
    holes.push([from, to]);
    from = to;
  }
  return holes;
}

const slotsIn = (stretches: Stretch[]) => stretches.reduce((total, [from, to]) => total + to - from, 0);

/**
 * The holes that cover a time of the day, or of the week, at which the trace never has a value. A night, a weekend and
 * a holiday that run together are one hole. One hole alone proves no habit, unless the trace also begins where that
 * hole ends, and ends where it begins.
 */
function closingHours(values: Float64Array, holes: Stretch[], slot: number): Stretch[] {
  const closed = new Set<Stretch>();
  for (const length of [DAY, 7 * DAY]) {
    const period = Math.round(length / slot);
    if (period < 2 || period > values.length || Math.abs(period * slot - length) > 1e-6 * length) continue;
    const everOpen = new Uint8Array(period);
    for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) everOpen[i % period] = 1;
    const habitual = holes.filter(([from, to]) => {
      let neverOpen = 0;
      for (let i = from; i < Math.min(to, from + period); i++) neverOpen += 1 - everOpen[i % period];
      // A hole that is mostly at hours which are open at other times is an outage, unless it spans whole days.
      return (
        neverOpen * slot >= SHORTEST_CLOSING && (2 * neverOpen >= to - from || (to - from) * slot >= DAY)
      );
    });
    const framed = ([from, to]: Stretch) => to % period === 0 && from % period === values.length % period;
    const cycles = new Set(habitual.map(([from]) => Math.floor(from / period)));
    if (cycles.size > 1 || habitual.some(framed)) for (const hole of habitual) closed.add(hole);
  }
  return holes.filter((hole) => closed.has(hole));
}

export interface Missing {
  /** Slots that are neither closed nor known to be zero, and how many of them have a row with a blank value. */
  count: number;
  blank: number;
  slots: number;
  /** The least of the values that are there. */
  least: number;
  /** Only a count of events can have been left out for being zero. */
  counted: boolean;
}

/** A file that writes zeros elsewhere has not left these out for being zero. */
export function missingDoubts({ count, blank, slots, least, counted }: Missing): Doubt[] {
  const doubtful = least < NEAR_ZERO ? count : count - blank;
  if (!counted || least <= 0 || doubtful < LEAST_DOUBTFUL_SHARE * slots) return [];
  return [
    doubt(
      `${countOf(count, 'slot')} of ${formatNumber(slots)} ${count === 1 ? 'has' : 'have'} no value. What happened then?`,
      { label: 'nothing was measured', options: { missing: 'unknown' } },
      { label: 'there was no traffic', options: { missing: 'zero' } },
      { label: 'the service was closed', options: { missing: 'closed' } },
    ),
  ];
}

export function missingNote(kind: MissingKind, count: number): string[] {
  const slots = countOf(count, 'missing slot');
  const sentences = {
    zero: `Filled ${slots} with 0.`,
    closed: `Took ${slots} for closed hours, and left them out: each opening follows straight on the closing before it.`,
    unknown: `Took ${slots} for unknown, and left them out: the slots on either side are joined, and a queue carries its backlog across.`,
  };
  return count > 0 ? [sentences[kind]] : [];
}

/** Settles the NaNs among a series' values, in place. */
export function settleMissing(
  values: Float64Array,
  slot: number,
  given: MissingKind | undefined,
  facts: Pick<Missing, 'blank' | 'counted'>,
) {
  const holes = holesIn(values);
  if (given === 'zero') for (const [from, to] of holes) values.fill(0, from, to);
  const closed =
    given === 'closed' ? holes : given || holes.length === 0 ? [] : closingHours(values, holes, slot);
  const count = slotsIn(holes) - slotsIn(closed);
  const least = values.reduce((low, value) => (value < low ? value : low), Infinity);
  const slots = values.length - slotsIn(closed);
  const rest = given === 'zero' ? given : 'unknown';
  return {
    closed,
    observed: rest === 'zero' ? slots : slots - count,
    notes: [...missingNote('closed', slotsIn(closed)), ...missingNote(rest, count)],
    doubts: given ? [] : missingDoubts({ ...facts, count, slots, least }),
  };
}
