import { LONGEST_UNIT } from '../core/document/schema.ts';
import { DATE_ORDERS, DECIMAL_MARKS, READ_KINDS, TIME_UNITS, type ColumnRef } from '../core/read/reading.ts';
import { CHOICES, SLOT_RANGE } from '../library/load-trace.ts';
import type { ReadOptions } from '../library/types.ts';
import type { Option } from './option.ts';
import { between, oneOf, shortText, whole, type ValueType } from './value-types.ts';

const column: ValueType<ColumnRef | null> = {
  placeholder: 'COLUMN',
  expects: 'the name of a column, its number from 1, or "none"',
  // Digits stay text: a header may be a number too, and the reader knows the headers.
  parse: (text) => (text === 'none' ? null : text || undefined),
};

const nameOrNumber: ValueType<string> = {
  placeholder: 'NAME|N',
  expects: 'a name, or a number from 1',
  parse: (text) => text || undefined,
};

const filter: ValueType<ReadOptions['where']> = {
  placeholder: 'COLUMN=TEXT',
  expects: 'a column, "=" and the text to keep, or "none"',
  parse(text) {
    const [, name, equals] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    return text === 'none' ? null : name ? { column: name, equals } : undefined;
  },
};

const yesOrNo: ValueType<boolean> = {
  placeholder: 'yes|no',
  expects: 'yes or no',
  parse: (text) => (text === 'yes' ? true : text === 'no' ? false : undefined),
};

/** READ: the options of every command that reads a trace. They are the library's, name for name. */
export const READ_OPTIONS = {
  as: { value: oneOf(READ_KINDS), help: 'What a row is: a slot, the gap before an arrival, or its time' },
  time: { value: column, help: 'The column of times or gaps: a name, a number from 1, or none' },
  value: { value: column, help: 'The column of values or sizes: a name, a number from 1, or none' },
  timeUnit: { value: oneOf(TIME_UNITS), help: 'The unit of the times or gaps' },
  dateOrder: { value: oneOf(DATE_ORDERS), help: 'Whether 01/02/2024 starts with the day or the month' },
  decimalMark: { value: oneOf(DECIMAL_MARKS), help: 'Settles numbers such as 1,234 and 1.234' },
  entry: { value: nameOrNumber, help: 'The file to read inside a zip archive' },
  part: { value: nameOrNumber, help: 'The sheet, series or stream to read, where a file holds several' },
  where: { value: filter, help: 'Keep only the rows with this text in this column' },
  counter: { value: yesOrNo, help: 'Whether the values are a running total, whose increases are wanted' },
  slot: {
    value: between('SECONDS', ...SLOT_RANGE),
    help: 'The length of a slot; a partial last one is dropped',
  },
  of: {
    value: oneOf(CHOICES),
    help: "Take arrivals or summed sizes per slot, or each arrival's gap or size",
  },
  from: {
    value: between('SECONDS', 0, 1e15),
    help: 'Start of the window to use; in values, for a series with no slot',
  },
  to: { value: between('SECONDS', 0, 1e15), help: 'End of that window' },
  sum: { value: whole('N', 1), help: 'Sum every N values into one, such as a cycle of frames' },
  unit: { value: shortText('NAME', LONGEST_UNIT), help: 'The unit of the values, such as bytes' },
} satisfies { [K in keyof Required<ReadOptions>]: Option<ReadOptions[K]> };
