/** What becomes of the rows where files overlap or leave a stretch between them. */
import { countOf, formatDuration, quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { doubt } from '../doubts.ts';
import type { Guess } from '../plan.ts';
import { OVERLAPS, type Doubt, type Overlap, type ReadOptions } from '../reading.ts';
import { Row, type Sink } from '../table.ts';
import type { Member } from './members.ts';
import { Fingerprint, isOverlap, seamsOf, silences, timeOf, type Seam, type Span } from './spans.ts';

const READINGS: Record<Overlap, string> = {
  add: 'different traffic, to be added up',
  once: 'the same traffic, to be counted once',
  append: 'runs with clocks of their own, one after another in the order given',
};

/** In seconds. Times that start below this count from a run's start or from midnight, not from 1970. */
const OWN_CLOCK = 7 * 86_400;

export interface Joining {
  /** The files in the order of reading, each with the sink for its rows. */
  steps: { member: Member; sink: Sink }[];
  /** Called after the last row. Gives the notes. */
  finish(): string[];
  doubts: Doubt[];
  spliced?: boolean;
}

const secondOf = ({ scale }: Guess) => scale.per / scale.seconds;
const namesOf = ({ earlier, later }: Seam) => `${quote(earlier.member.name)} and ${quote(later.member.name)}`;
const through = (sink: Sink, add: Sink['add']): Sink => ({ add, exclude: () => sink.exclude() });

/** `given` is in the user's order, and `scan` reads a file once more. */
export async function planJoining(
  given: Span[],
  guess: Guess,
  options: ReadOptions,
  sink: Sink,
  scan: (member: Member, sink: Sink) => Promise<unknown>,
): Promise<Joining> {
  const spans = given.toSorted((a, b) => a.from - b.from || b.to - a.to);
  const seams = seamsOf(spans);
  const second = secondOf(guess);
  const series = guess.as === 'series';
  const overlaps = seams.filter((seam) => (series && seam.shared > 0) || isOverlap(seam, second));
  const widest = overlaps.toSorted((a, b) => b.shared - a.shared).at(0);

  const likeliest = async (seam: Seam): Promise<Overlap> => {
    const { earlier, later, shared } = seam;
    const prints = [new Fingerprint(seam), new Fingerprint(seam)];
    await scan(earlier.member, prints[0]);
    await scan(later.member, prints[1]);
    if (prints[0].matches(prints[1])) return 'once';
    if (Math.abs(later.from) < OWN_CLOCK * second) return 'append';
    // Two exports of a graph may sample it at different moments, and two servers are exported for the same time.
    return series && shared < Math.min(earlier.length, later.length) / 2 ? 'once' : 'add';
  };
  const overlap = options.overlap ?? (widest && (await likeliest(widest)));
  const joining =
    overlap === 'append'
      ? appended(given, guess, sink)
      : overlap === 'add' && series
        ? addedSlots(spans, guess, sink)
        : inTimeOrder(spans, seams, overlap === 'once' || series, guess, options, sink);
  if (!widest || !overlap) return joining;
  if (overlap === 'add' && guess.meaning.meaning === 'counter') {
    throw new InputError(
      `${namesOf(widest)} hold running totals for the same time, which cannot be added up. Read one of them, or give \`overlap once\`.`,
    );
  }
  const more =
    overlaps.length > 1 ? `, and ${countOf(overlaps.length - 1, 'more file')} overlapping too` : '';
  const question = `${namesOf(widest)} cover the same time, with ${formatDuration(widest.shared / second)} shared${more}. What do they hold?`;
  const readings = [overlap, ...OVERLAPS.filter((other) => other !== overlap)].map((each) => ({
    label: READINGS[each],
    options: { overlap: each },
  }));
  return { ...joining, doubts: [doubt(question, ...readings), ...joining.doubts] };
}

function shifted(sink: Sink, shift: number): Sink {
  if (shift === 0) return sink;
  return through(sink, (row) => {
    row.time += shift;
    sink.add(row);
  });
}

/** Each file starts one slot, or one mean gap, after the last one ends. */
function appended(spans: Span[], guess: Guess, sink: Sink): Joining {
  const slot = guess.as === 'series' && guess.grid.slot ? guess.grid.slot * secondOf(guess) : null;
  let next = spans[0].from;
  const steps = spans.map((span) => {
    const shift = next - span.from;
    next += span.length + (slot ?? span.meanGap);
    return { member: span.member, sink: shifted(sink, shift) };
  });
  const note = `Joined ${countOf(spans.length, 'file')} in the order given, each moved in time to follow the one before.`;
  return { steps, finish: () => [note], doubts: [] };
}

/** Monitors are seldom polled at the same moment, so each value goes to the nearest slot of the earliest file. */
function addedSlots(spans: Span[], guess: Guess, sink: Sink): Joining {
  const slot = (guess.grid.slot ?? 0) * secondOf(guess);
  const origin = spans[0].from;
  const sums = new Map<number, number>();
  const adder = through(sink, (row) => {
    if (Number.isNaN(row.time)) return sink.add(row);
    const since = row.time - origin + row.timeRest;
    const key = slot ? slot * Math.round(since / slot) : since;
    sums.set(key, (sums.get(key) ?? 0) + row.value);
  });
  const finish = () => {
    const row = new Row(guess);
    for (const [since, value] of [...sums].sort(([a], [b]) => a - b)) {
      [row.time, row.timeRest, row.value] = [origin, since, value];
      row.position++;
      sink.add(row);
    }
    return [`Added up the values of ${countOf(spans.length, 'file')}, slot by slot.`];
  };
  return { steps: spans.map(({ member }) => ({ member, sink: adder })), finish, doubts: [] };
}

/** With `once`, a file gives only the rows that come after those of the files before it. */
function inTimeOrder(
  spans: Span[],
  seams: Seam[],
  once: boolean,
  guess: Guess,
  { missing }: ReadOptions,
  sink: Sink,
): Joining {
  const second = secondOf(guess);
  // A series has missing slots there, which are settled like any others.
  const silent = guess.as === 'series' ? [] : silences(spans, seams);
  const cuts = missing === 'unknown' || missing === 'closed';
  let [shift, dropped] = [0, 0];
  const steps = seams.map((seam) => {
    const { earlier, later, shared } = seam;
    if (cuts && silent.includes(seam)) shift += shared + earlier.meanGap;
    const moved = shifted(sink, shift);
    if (!once || shared < 0) return { member: later.member, sink: moved };
    // An export may end in the middle of a second, whose other rows only the next one has.
    let known = earlier.atTo;
    const add = (row: Row) => {
      if (timeOf(row) < earlier.to || (timeOf(row) === earlier.to && known-- > 0)) dropped++;
      else moved.add(row);
    };
    return { member: later.member, sink: through(sink, add) };
  });

  const silence = formatDuration(silent.reduce((total, { shared }) => total - shared, 0) / second);
  const where =
    silent.length > 0 &&
    `between ${namesOf(silent[0])}${silent.length > 1 ? ', and between other files' : ''}`;
  const [first, last] = [spans[0], spans[spans.length - 1]].map(({ member }) => quote(member.name));
  const finish = () => [
    `Joined ${countOf(spans.length, 'file')} in the order of time, from ${first} to ${last}.`,
    ...(dropped ? [`Left out ${countOf(dropped, 'row')} at times that an earlier file covers.`] : []),
    ...(where && cuts
      ? [`Left out ${silence} with no rows ${where}, so later times are that much earlier.`]
      : []),
  ];
  const doubts = where
    ? [
        doubt(
          `There are no rows for ${silence} ${where}. What happened then?`,
          { label: 'there was no traffic', options: { missing: 'zero' } },
          { label: 'a file is missing, so leave that time out', options: { missing: 'unknown' } },
        ),
      ]
    : [];
  return { steps: [{ member: spans[0].member, sink }, ...steps], finish, doubts, spliced: shift !== 0 };
}
