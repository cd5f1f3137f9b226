/** The files that are joined: opening each by itself, and matching its columns with the others'. */
import { quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import { EmptyFileError } from '../byte-source.ts';
import { epochUnit, present } from '../column-shapes.ts';
import type { ReadOptions } from '../reading.ts';
import type { Row, ScanReport, Selection, Sink, Table, TableColumn } from '../table.ts';
import { unitOfColumn } from '../value-units.ts';

export interface JoinedFile {
  name: string;
  open(options: ReadOptions): Promise<Table>;
}

export interface Member {
  name: string;
  table: Table;
  /** For each column of the joined table, its index in this file, or -1. */
  places: number[];
}

type Opened = Omit<Member, 'places'>;

/** Puts the file's name before whatever is wrong with it. */
export async function inFile<T>(name: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

/** Empty files are passed over, because a log that was just rotated is one. The lead has the longest sample. */
export async function openMembers(files: JoinedFile[], options: ReadOptions) {
  const opened: Opened[] = [];
  const notes: string[] = [];
  for (const file of files) {
    const { name } = file;
    const table = await inFile(name, () =>
      file.open(options).catch((error: unknown) => {
        if (error instanceof EmptyFileError) return null;
        throw error;
      }),
    );
    if (table) opened.push({ name, table });
    else notes.push(`${quote(name)} is empty, and was passed over.`);
  }
  if (opened.length === 0) throw new InputError('Each of the files is empty.');
  const sampled = ({ table }: Opened) => table.columns.at(0)?.sample.length ?? 0;
  const headed = opened.filter(({ table }) => hasHeader(table));
  const lead = (headed.length > 0 ? headed : opened).reduce((a, b) => (sampled(b) > sampled(a) ? b : a));
  const members = opened.map((file): Member => ({ ...file, places: matchColumns(lead, file) }));
  return { lead: lead.table, members, notes };
}

const hasHeader = ({ columns }: Table) => columns.some(({ named }) => named);

/** A header that comes twice in a file is matched in its order. */
function keysOf({ columns }: Table): string[] {
  const seen = new Map<string, number>();
  return columns.map(({ name }) => {
    const key = name.trim().toLowerCase();
    seen.set(key, (seen.get(key) ?? 0) + 1);
    return `${seen.get(key)} ${key}`;
  });
}

const clockOf = ({ type, timeUnit, sample }: TableColumn) =>
  type === 'date' ? 'dates' : (timeUnit ?? epochUnit(present(sample)));

/** Columns of text may come and go, as the fields of a JSON log do. Those of numbers and dates must agree. */
function matchColumns(lead: Opened, file: Opened): number[] {
  const refusal = (reason: string) =>
    new InputError(`${quote(lead.name)} and ${quote(file.name)} do not go together: ${reason}.`);
  const [ours, theirs] = [lead.table, file.table];
  const family = ({ format }: Table) => format.replace('pcapng', 'pcap');
  const isPlain = ({ hints }: Table) => hints.time === undefined && hints.value === undefined;
  if (family(ours) !== family(theirs) && !(isPlain(ours) && isPlain(theirs)))
    throw refusal(`they are of different kinds (${ours.label}; ${theirs.label})`);

  // A file that was split keeps its header in the first piece only.
  const byPosition = !hasHeader(theirs) && theirs.columns.length === ours.columns.length;
  const keys = keysOf(theirs);
  const places = keysOf(ours).map((key, i) => (byPosition ? i : keys.indexOf(key)));
  const lacking = (owner: Opened, isMatched: (index: number) => boolean) => {
    const lone = owner.table.columns.find(({ type }, i) => type !== 'text' && !isMatched(i));
    if (lone) throw refusal(`only ${quote(owner.name)} has a column ${quote(lone.name)}`);
  };
  lacking(lead, (i) => places[i] >= 0);
  lacking(file, (i) => places.includes(i));
  ours.columns.forEach((column, i) => {
    const other = theirs.columns[places[i]] as TableColumn | undefined;
    if (!other || column.type === 'text' || other.type === 'text') return;
    const [a, b] = [clockOf(column), clockOf(other)];
    if (column.type !== other.type || (a && b && a !== b))
      throw refusal(
        `${quote(column.name)} holds ${a ?? 'numbers'} in one, and ${b ?? 'numbers'} in the other`,
      );
  });
  return places;
}

/** What a cell of this file is multiplied by, to be in the unit of the joined column. */
export function factorOf({ table, places }: Member, lead: Table, index: number): number {
  const column = table.columns[places[index]];
  if (!column.unit && !lead.columns[index].unit) return 1;
  const [own, joined] = [unitOfColumn(column), unitOfColumn(lead.columns[index])];
  if (own.name && joined.name && own.name !== joined.name)
    throw new InputError(
      `Column ${quote(column.name)} is in ${own.name} here, but in ${joined.name} in another file.`,
    );
  return (own.factor / joined.factor) * (own.per && joined.per ? joined.per / own.per : 1);
}

/** Scans one file by the columns of the joined table, and in their units. */
export function scanMember(
  member: Member,
  lead: Table,
  selection: Selection,
  sink: Sink,
  progress?: Progress,
): Promise<ScanReport> {
  const place = (index: number) => {
    if (member.places[index] >= 0) return member.places[index];
    throw new InputError(`The file has no column ${quote(lead.columns[index].name)}, as the others do.`);
  };
  return inFile(member.name, () => {
    const { time, value, further, where, texts = [] } = selection;
    // A file that lacks a column of texts has blanks in it.
    const blanks = [...texts.keys()].filter((i) => member.places[texts[i]] < 0);
    const own = {
      ...selection,
      time: time === null ? null : place(time),
      value: value === null ? null : place(value),
      further: further.map(place),
      texts: texts.map((index) => Math.max(0, member.places[index])),
      where: where && { ...where, index: place(where.index) },
    };
    const factor = value === null ? 1 : factorOf(member, lead, value);
    const factors = further.map((index) => factorOf(member, lead, index));
    const add = (row: Row) => {
      row.value *= factor;
      for (let i = 0; i < factors.length; i++) row.further[i] *= factors[i];
      for (const i of blanks) row.texts[i] = '';
      sink.add(row);
    };
    return member.table.scan(own, { add, exclude: () => sink.exclude() }, progress);
  });
}
