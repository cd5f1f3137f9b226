import { quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { choosePart } from '../parts.ts';
import { hasMagic, randomAccess } from '../random-access.ts';
import type { Format } from '../table.ts';
import { openWrapped } from './unpacking.ts';
import { zipEntries } from './zip-archive.ts';

/** Folders, and what macOS adds beside each file. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\.[^/]*$)/;

/** A zip of traces, or a workbook, which is a zip of XML. */
export const zipFormat: Format = {
  recognise: (signature) => hasMagic(signature, 'PK\x03\x04') || hasMagic(signature, 'PK\x05\x06'),
  async open(input, options, openInner) {
    const all = await zipEntries(await randomAccess(input));
    if (all.some(({ name }) => name === 'xl/workbook.xml')) {
      return (await import('../xlsx/workbook.ts')).openWorkbook(input, all, options);
    }
    if (all.some(({ name }) => name === '[Content_Types].xml')) {
      throw new InputError(
        'The file is an Office document, but not an xlsx workbook. Save it as xlsx or CSV.',
      );
    }
    const entries = all.filter(({ name }) => !CLUTTER.test(name));
    if (entries.length === 0) throw new InputError('The zip file is empty.');
    const largest = entries.reduce((best, { size }, i) => (size > entries[best].size ? i : best), 0);
    const { index, parts, notes } = choosePart(
      { option: 'entry', noun: 'file', names: entries.map(({ name }) => name) },
      options.entry,
      largest,
    );
    const entry = entries[index];
    const said = notes.length > 0 ? notes : [`${quote(entry.name)} was read from the zip file.`];
    const table = await openWrapped(
      input,
      entry.name,
      (progress) => entry.read(progress),
      (inner) => openInner(inner, { ...options, entry: undefined }),
      said,
    );
    return { ...table, parts: [...parts, ...(table.parts ?? []).filter(({ option }) => option !== 'entry')] };
  },
};
