/**
 * Several files as one table. Each is opened by its own format, so each has its own header, dialect and packing.
 * Files with times are read twice: once for the time that each covers, and once for the rows.
 */
import { countOf, quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { present } from '../column-shapes.ts';
import { distinctTexts } from '../distinct.ts';
import { doubt, partDoubts } from '../doubts.ts';
import { SAMPLE_ROWS } from '../limits.ts';
import { guessPlan } from '../plan.ts';
import type { Doubt, ReadOptions } from '../reading.ts';
import type { ScanReport, Sink, Table, TableColumn } from '../table.ts';
import { factorOf, inFile, openMembers, scanMember, type JoinedFile, type Member } from './members.ts';
import { acrossNewYear } from './new-year.ts';
import { planJoining, type Joining } from './seams.ts';
import { Span } from './spans.ts';

const ORDER_NAMES = { dmy: 'the day', mdy: 'the month' };

export async function joinTables(files: JoinedFile[], options: ReadOptions): Promise<Table> {
  const { lead, members: opened, notes, doubts } = await openInOneDateOrder(files, options);
  const time = timeColumn(lead, options);
  const members = acrossNewYear(opened, time);
  const { columns, first } = await joinSamples(members, lead, time);
  const table: Table = {
    ...lead,
    label: `${lead.label}, ${countOf(members.length, 'file')}`,
    files: members.length,
    columns,
    rows: first.table.rows.map((row) => first.places.map((place) => row[place] ?? '')),
    async scan(selection, sink, progress) {
      const guess = guessPlan(table, options);
      const timed = selection.time !== null && guess.as !== 'gaps';
      let done = 0;
      const counted = (member: Member, target: Sink) => {
        const before = done++;
        const passes = (timed ? 2 : 1) * members.length;
        return scanMember(member, lead, selection, target, (share) => progress?.((before + share) / passes));
      };
      const spans = timed ? members.map((member) => new Span(member)) : [];
      for (const span of spans) await counted(span.member, span);
      const filled = spans.filter(({ rows }) => rows > 0);
      const joining =
        filled.length > 0
          ? await planJoining(filled, guess, options, sink, (member, target) =>
              scanMember(member, lead, selection, target),
            )
          : inGivenOrder(members, sink);
      const idle = members.filter((member) => !joining.steps.some((step) => step.member === member));
      const reports: [Member, ScanReport][] = [];
      for (const step of [...joining.steps, ...idle.map((member) => ({ member, sink }))])
        reports.push([step.member, await counted(step.member, step.sink)]);

      const others = reports.flatMap(([{ table: own }, report]) => [
        ...(own === lead ? [] : partDoubts(own.parts)),
        ...(report.doubts ?? []),
      ]);
      return {
        ...reports[0][1],
        spliced: joining.spliced,
        notes: [...joining.finish(), ...notes, ...mergeNotes(reports)],
        doubts: [...joining.doubts, ...doubts, ...onePerChoice(others, partDoubts(lead.parts))],
      };
    },
  };
  return table;
}

function inGivenOrder(members: Member[], sink: Sink): Joining {
  const names = members.map(({ name }) => quote(name)).join(', ');
  return {
    steps: members.map((member) => ({ member, sink })),
    finish: () => [
      `The files have no times to sort them by, so they were joined in the order given: ${names}.`,
    ],
    doubts: [],
  };
}

/** Null also for options that do not suit the file, which reading it will explain. */
function timeColumn(lead: Table, options: ReadOptions): number | null {
  try {
    const { time, as } = guessPlan(lead, options);
    return as === 'gaps' ? null : time;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/**
 * A file of one day cannot tell whether 01/02 starts with the day, and alone it need not. Among others it must:
 * another file's dates settle it, or else the order that brings the files closest together is the likelier.
 */
async function openInOneDateOrder(files: JoinedFile[], options: ReadOptions) {
  const opened = { ...(await openMembers(files, options)), doubts: [] as Doubt[] };
  const time = timeColumn(opened.lead, options);
  if (time === null) return opened;
  const clocks = ({ members }: Pick<typeof opened, 'members'>) =>
    members.flatMap(({ table, places }) => table.columns[places[time]] ?? []);
  const orders = clocks(opened).map(({ dateOrder }) => dateOrder);
  if (!orders.includes(null)) return opened;
  const proven = orders.find(Boolean);
  if (proven) return { ...(await openMembers(files, { ...options, dateOrder: proven })), doubts: [] };

  const reading = async (dateOrder: keyof typeof ORDER_NAMES) => {
    const each = await openMembers(files, { ...options, dateOrder });
    const starts = present(clocks(each).map(({ sample }) => present(sample)[0]));
    const alternative = { label: ORDER_NAMES[dateOrder], options: { dateOrder } };
    return { ...each, spread: Math.max(...starts) - Math.min(...starts), alternative };
  };
  const [near, far] = [await reading('dmy'), await reading('mdy')].sort((a, b) => a.spread - b.spread);
  const question = `What comes first in dates such as ${quote(opened.lead.columns[time].texts[0])}?`;
  return { ...near, doubts: [doubt(question, near.alternative, far.alternative)] };
}

/** The first rows of the joined trace, without those whose time an earlier file covers. */
async function joinSamples(members: Member[], lead: Table, time: number | null) {
  const timesOf = ({ table, places }: Member) =>
    (table.columns[places[time ?? 0]] as TableColumn | undefined)?.sample ?? [];
  const startOf = (member: Member) => (time === null ? 0 : Math.min(...present(timesOf(member))));
  const ordered = members.toSorted((a, b) => startOf(a) - startOf(b));
  const columns = lead.columns.map((column): TableColumn => ({ ...column, sample: [], texts: [] }));
  let covered = -Infinity;
  for (const member of ordered) {
    const times = timesOf(member);
    const rows = [...times.keys()]
      .filter((row) => time === null || times[row] > covered)
      .slice(0, SAMPLE_ROWS - columns[0].sample.length);
    covered = Math.max(covered, ...present(times));
    await inFile(member.name, async () =>
      columns.forEach(({ sample, texts, type }, i) => {
        const own = member.table.columns[member.places[i]] as TableColumn | undefined;
        const factor = own && type === 'number' && i !== time ? factorOf(member, lead, i) : 1;
        sample.push(...rows.map((row) => (own?.sample[row] ?? NaN) * factor));
        texts.push(...rows.map((row) => own?.texts[row] ?? ''));
      }),
    );
  }
  for (const column of columns) column.distinct &&= distinctTexts(column.texts);
  return { columns, first: ordered[0] };
}

/** What holds for every file is said once, and anything else with the names of its files. */
function mergeNotes(reports: [Member, ScanReport][]): string[] {
  const owners = new Map<string, string[]>();
  for (const [{ name }, { notes }] of reports)
    for (const note of new Set(notes)) owners.set(note, [...(owners.get(note) ?? []), name]);
  return [...owners].map(([note, names]) =>
    names.length === reports.length ? note : `${names.map(quote).join(', ')}: ${note}`,
  );
}

/** An option holds for all the files, so each is asked about once. */
function onePerChoice(doubts: Doubt[], asked: Doubt[]): Doubt[] {
  const keyOf = ({ options }: Doubt) => Object.keys(options).join();
  const seen = new Set(asked.map(keyOf));
  return doubts.filter((each) => !seen.has(keyOf(each)) && seen.add(keyOf(each)));
}
