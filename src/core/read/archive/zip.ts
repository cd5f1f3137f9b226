import { InputError } from '../../base/input-error.ts';
import { randomAccess } from '../random-access.ts';
import type { Format } from '../table.ts';
import { openEntries } from './entries.ts';
import { zipEntries } from './zip-archive.ts';

/** A zip of traces, or a workbook, which is a zip of XML. */
export const openZip: Format['open'] = async (input, options, openInner) => {
  const all = await zipEntries(await randomAccess(input));
  if (all.some(({ name }) => name === 'xl/workbook.xml')) {
    return (await import('../xlsx/workbook.ts')).openWorkbook(input, all, options);
  }
  if (all.some(({ name }) => name === '[Content_Types].xml')) {
    throw new InputError('The file is an Office document, but not an xlsx workbook. Save it as xlsx or CSV.');
  }
  return openEntries('zip file', input, all, options, openInner);
};
