import { InputError } from '../../base/input-error.ts';
import type { Entry } from '../archive/entries.ts';
import { openWrapped } from '../archive/unpacking.ts';
import { firstBytes, type ByteSource } from '../byte-source.ts';
import { MOST_BUFFERED_BYTES } from '../limits.ts';
import { choosePart } from '../parts.ts';
import type { ReadOptions } from '../reading.ts';
import type { Table } from '../table.ts';
import { textFormat } from '../text/text-format.ts';
import { sheetText, type Shared } from './sheet-text.ts';
import { readXml } from './xml.ts';

type Find = (name: string) => Entry | undefined;

/** The sheets that are looked at for one with numbers. */
const MOST_TRIED = 20;

async function listSheets(find: Find): Promise<{ sheets: { name: string; entry: Entry }[]; epoch: number }> {
  const targets = new Map<string | undefined, string>();
  await readXml(find('xl/_rels/workbook.xml.rels'), {
    open(_, { Id, Type, Target = '' }) {
      if (Type?.endsWith('/worksheet'))
        targets.set(Id, Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`);
    },
  });
  const found = { sheets: [] as { name: string; entry: Entry }[], epoch: 25_569 };
  await readXml(find('xl/workbook.xml'), {
    open(tag, attributes) {
      if (tag === 'workbookPr' && /^(1|true)$/.test(attributes.date1904 ?? '')) found.epoch = 24_107;
      const [, id] = Object.entries(attributes).find(([name]) => name.endsWith(':id')) ?? [];
      const entry = tag === 'sheet' && find(targets.get(id) ?? '');
      if (entry) found.sheets.push({ name: attributes.name ?? '', entry });
    },
  });
  if (found.sheets.length === 0) throw new InputError('The workbook has no sheet of cells.');
  return found;
}

async function readStrings(entry: Entry | undefined): Promise<string[]> {
  if (entry && entry.size > MOST_BUFFERED_BYTES) {
    throw new InputError(
      `The workbook holds more than ${MOST_BUFFERED_BYTES / 1e6} MB of text, which is the limit. Save it as CSV.`,
    );
  }
  const strings: string[] = [];
  let [inText, inPhonetic] = [false, false];
  await readXml(entry, {
    open(tag) {
      if (tag === 'si') strings.push('');
      inPhonetic ||= tag === 'rPh';
      inText = tag === 't' && !inPhonetic && strings.length > 0;
    },
    text(text) {
      if (inText) strings[strings.length - 1] += text;
    },
    close(tag) {
      inText = false;
      inPhonetic &&= tag !== 'rPh';
    },
  });
  return strings;
}

/** A format is a date's if it shows a year or a day, and a clock's if it shows only hours, minutes or seconds. */
function styleOf(id: number, code: string | undefined): Shared['styles'][number] {
  if (code === undefined) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return 'clock';
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : 'number';
  }
  const letters = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '');
  return /[yd]/i.test(letters) ? 'date' : /[hs]/i.test(letters) ? 'clock' : 'number';
}

async function readStyles(entry: Entry | undefined): Promise<Shared['styles']> {
  const codes = new Map<number, string | undefined>();
  const styles: Shared['styles'] = [];
  let inCells = false;
  await readXml(entry, {
    open(tag, { numFmtId, formatCode }) {
      if (tag === 'numFmt') codes.set(Number(numFmtId), formatCode);
      inCells ||= tag === 'cellXfs';
      if (tag === 'xf' && inCells) styles.push(styleOf(Number(numFmtId), codes.get(Number(numFmtId))));
    },
    close: (tag) => (inCells &&= tag !== 'cellXfs'),
  });
  return styles;
}

/** Number cells always have a decimal point. Only numbers that were typed as text can leave the mark in doubt. */
async function openCells(inner: ByteSource, options: ReadOptions): Promise<Table> {
  const start = new TextDecoder().decode(await firstBytes(inner.chunks(), 1 << 16));
  if (start.trim() === '') throw new InputError('The sheet is empty.');
  const typed = /(^|\t)-?([\d. ]*\d,\d+|[1-9]\d{0,2}(\.\d{3})+)( ?[\p{L}%][^\t\n]*)?(\t|$)/mu.test(start);
  return textFormat.open(inner, typed ? options : { ...options, decimalMark: '.' }, openCells);
}

export async function openWorkbook(
  input: ByteSource,
  entries: Entry[],
  options: ReadOptions,
): Promise<Table> {
  const find: Find = (name) => entries.find((entry) => entry.name.toLowerCase() === name.toLowerCase());
  const { sheets, epoch } = await listSheets(find);
  const shared = {
    epoch,
    strings: await readStrings(find('xl/sharedStrings.xml')),
    styles: await readStyles(find('xl/styles.xml')),
  };
  const kind = { option: 'part' as const, noun: 'sheet', names: sheets.map(({ name }) => name) };

  const openSheet = async (usual: number): Promise<Table> => {
    const { index, parts, notes } = choosePart(kind, options.part, usual);
    const content = (progress: (fraction: number) => void) =>
      sheetText(sheets[index].entry, shared, progress);
    const table = await openWrapped(
      input,
      sheets[index].name,
      content,
      (inner) => openCells(inner, options),
      notes,
    );
    return { ...table, format: 'xlsx', label: 'Excel workbook', positionName: 'row', parts };
  };
  if (options.part !== undefined || sheets.length === 1) return openSheet(0);

  // A cover sheet may hold a date or a number, so the first with a run of rows is preferred.
  const opened: (Table | InputError)[] = [];
  for (let index = 0; index < Math.min(sheets.length, MOST_TRIED); index++) {
    const table = await openSheet(index).catch((error: unknown) => {
      if (error instanceof InputError && !/damaged|limit/.test(error.message)) return error;
      throw error;
    });
    if ('columns' in table && table.columns.some(({ type, sample }) => type !== 'text' && sample.length > 4))
      return table;
    opened.push(table);
  }
  const best = opened.find((table) => 'columns' in table) ?? opened[0];
  if ('columns' in best) return best;
  throw best;
}
