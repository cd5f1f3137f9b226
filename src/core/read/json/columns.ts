/** Names and types the columns of a sample. */
import { isDate } from '../../base/dates.ts';
import { isAmount, numberPart, sampleAmounts } from '../cell-units.ts';
import { distinctTexts } from '../distinct.ts';
import type { ReadOptions } from '../reading.ts';
import type { TableColumn } from '../table.ts';
import { sampleDates } from '../text/date-reader.ts';
import { chooseMark, isInfinite, isMissing, isNumber } from '../text/numbers.ts';
import type { JsonColumn, Strand } from './layout.ts';
import { MOST_KEPT_TEXT } from './limits.ts';
import type { SampledField } from './sample.ts';

const isNumeric = (text: string) => isNumber(text) || isInfinite(text);

/** Whether records that are arrays start with one of names, as a spreadsheet's rows do. */
export function hasHeader(fields: SampledField[], strands: Strand[]): boolean {
  const isName = (text: string) => !isMissing(text) && !isNumeric(text) && !isDate(text);
  return (
    strands.length === 1 &&
    !strands[0].itemNames &&
    fields.every(({ path, texts }) => typeof path?.[0] === 'number' && isName(texts[0])) &&
    fields.some(({ texts }) => texts.length > 1 && !isName(texts[1]))
  );
}

function nameOf({ path }: SampledField, { name, itemNames }: Strand): string {
  if (!path) return 'index';
  const [first, ...rest] = path;
  if (typeof first !== 'number') return [...(name ? [name] : []), ...path].join('.');
  return [itemNames?.[first] ?? '', ...rest].filter((step) => step !== '').join('.');
}

function typeOf(texts: string[], name: string): TableColumn['type'] {
  const filled = texts.filter((text) => !isMissing(text));
  if (filled.length === 0) return texts.includes('NaN') ? 'number' : 'text';
  // A column that starts with numbers is one, so that the text further down is refused at its place.
  const most = (test: (text: string) => boolean) =>
    filled.slice(0, 2).every(test) || filled.filter(test).length >= filled.length / 2;
  return most((text) => isAmount(text, name)) ? 'number' : most(isDate) ? 'date' : 'text';
}

export function describeColumns(
  fields: SampledField[],
  strands: Strand[],
  header: boolean,
  options: ReadOptions,
): JsonColumn[] {
  return fields.map((field, i) => {
    const name = header ? field.texts[0] : nameOf(field, strands[field.strand]);
    const texts = header ? field.texts.slice(1) : field.texts;
    const type = typeOf(texts, name);
    const choice = options.decimalMark
      ? { mark: options.decimalMark }
      : chooseMark(type === 'number' ? field.quoted.map(numberPart) : [], null, ',');
    const quoted = new Set(field.quoted);
    const amounts = sampleAmounts(texts, name, choice.mark);
    // JSON's own numbers have a decimal point, whatever those in quotes have.
    const sample = texts.map((text, row) =>
      quoted.has(text) || !isNumber(text, '.') ? amounts.sample[row] : Number(text),
    );
    return {
      name: name || `column ${i + 1}`,
      named: name !== '',
      type,
      distinct: texts.some(({ length }) => length === MOST_KEPT_TEXT) ? undefined : distinctTexts(texts),
      strand: field.strand,
      path: field.path,
      texts,
      ...choice,
      ...(type === 'date'
        ? sampleDates(texts, options.dateOrder)
        : { ...(type === 'number' && amounts), sample }),
    };
  });
}

/** A column for the array that each record has under this name. It comes last, so the others keep their numbers. */
export function listColumn(name: string, rows: number): JsonColumn {
  return {
    name,
    named: true,
    type: 'text',
    strand: 0,
    path: [name],
    listed: true,
    mark: '.',
    texts: new Array<string>(rows).fill('[…]'),
    sample: new Array<number>(rows).fill(NaN),
  };
}
