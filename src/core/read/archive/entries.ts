/** Choosing among the files of a zip or tar archive: one by its name or number, or several by a pattern. */
import { quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import type { ByteSource } from '../byte-source.ts';
import { choosePart } from '../parts.ts';
import type { Parts, ReadOptions } from '../reading.ts';
import type { OpenTable, Table } from '../table.ts';
import { openWrapped } from './unpacking.ts';

export interface Entry {
  name: string;
  size: number;
  read(progress?: Progress): AsyncIterable<Uint8Array>;
}

/** Folders, and what macOS adds beside each file. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\.[^/]*$)/;

/** In the pattern, "*" stands for any text. */
function matches(pattern: string, name: string): boolean {
  const [head, ...pieces] = pattern.split('*');
  const tail = pieces.pop();
  if (tail === undefined || !name.startsWith(head)) return false;
  let at = head.length;
  for (const piece of pieces) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.slice(at).endsWith(tail);
}

/** A pattern for the files that are named like this one, but for a number or a date; else for those of its type. */
function siblingsOf(name: string, names: string[]): Parts['together'] {
  const unpacked = name.replace(/\.(gz|zst|xz|bz2)$/, '');
  const numbered = `${unpacked.replace(/[._-]?\d[\d._-]*/g, '*')}*`.replace(/\*+/g, '*');
  const type = /\.[a-z]+(?=[\d._-]*$)/i.exec(unpacked)?.[0] ?? '';
  return [numbered, `*${type}*`.replace('**', '*')]
    .map((pattern) => ({ pattern, count: names.filter((each) => matches(pattern, each)).length }))
    .find(({ count }) => count > 1);
}

/** `kind` is what the archive is called, such as "zip file". */
export async function openEntries(
  kind: string,
  archive: ByteSource,
  all: Entry[],
  options: ReadOptions,
  openInner: OpenTable,
): Promise<Table> {
  const entries = all.filter(({ name }) => !CLUTTER.test(name));
  if (entries.length === 0) throw new InputError(`The ${kind} is empty.`);
  const names = entries.map(({ name }) => name);
  const open = (entry: Entry, own: ReadOptions, notes: string[]) =>
    openWrapped(
      archive,
      entry.name,
      (progress) => entry.read(progress),
      (inner) => openInner(inner, own),
      notes,
    );
  const choose = (ref: ReadOptions['entry'], preferred = 0) =>
    choosePart({ option: 'entry', noun: 'file', names }, ref, preferred);
  const wasRead = (name: string) => [`${quote(name)} was read from the ${kind}.`];
  const wanted = String(options.entry ?? '');
  const matching = names.includes(wanted) ? [] : entries.filter(({ name }) => matches(wanted, name));

  if (entries.length === 1) {
    // The only file may be an archive itself, and then the choice is among its files.
    const entry = wanted === names[0] ? undefined : options.entry;
    const table = await open(entries[0], { ...options, entry }, wasRead(names[0]));
    if (matching.length === 0 && !table.archived) choose(entry);
    return { ...table, archived: true };
  }
  const alone = async (entry: Entry, own: ReadOptions, notes: string[]): Promise<Table> => {
    const table = await open(entry, { ...own, entry: undefined }, notes);
    return { ...table, archived: true, parts: table.parts?.filter(({ option }) => option !== 'entry') };
  };
  if (matching.length > 1) {
    const { joinTables } = await import('../join/join-tables.ts');
    const notes = [`The files were read from the ${kind}.`];
    return joinTables(
      matching.map((entry) => ({ name: entry.name, open: (own) => alone(entry, own, notes) })),
      options,
    );
  }
  const largest = entries.reduce((best, { size }, i) => (size > entries[best].size ? i : best), 0);
  const { index, parts, notes } = choose(matching.at(0)?.name ?? options.entry, largest);
  const table = await alone(entries[index], options, notes.length > 0 ? notes : wasRead(names[index]));
  const together = siblingsOf(names[index], names);
  return { ...table, parts: [...parts.map((each) => ({ ...each, together })), ...(table.parts ?? [])] };
}
