import { z } from 'zod';
import { choiceInput, textInput, type Input } from '../base/inputs.ts';
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  MEANINGS,
  MISSING_KINDS,
  OVERLAPS,
  READ_KINDS,
  TIME_UNITS,
  type ReadOptions,
} from './reading.ts';

/** Typed digits stay text: a header may be a number too, and the reader knows the headers. */
export const nameOrNumber = z.union([z.string(), z.number()], {
  error: 'Must be a name, or a number from 1.',
});

const LONGEST_ZONE = 64;

const COLUMN = {
  placeholder: 'COLUMN',
  expects: 'the name of a column, its number from 1, or "none"',
  schema: nameOrNumber.nullable(),
  parse: (text: string) => (text === 'none' ? null : text || undefined),
};

const PART = {
  placeholder: 'NAME|N',
  expects: 'a name, or a number from 1',
  schema: nameOrNumber,
  parse: (text: string) => text || undefined,
};

/** The inputs behind `ReadOptions`: how to read a file. */
export const FILE_INPUTS = {
  as: {
    ...choiceInput('A row is', READ_KINDS, 'What a row is: a slot, the gap before an arrival, or its time'),
    labels: {
      series: 'a value for a slot',
      gaps: 'an arrival, with the gap before it',
      times: 'an arrival, with its time',
    },
  },
  time: textInput('Time column', 'The column of times or gaps: a name, a number from 1, or none', COLUMN),
  value: textInput('Value column', 'The column of values or sizes: a name, a number from 1, or none', COLUMN),
  timeUnit: {
    ...choiceInput('Time unit', TIME_UNITS, 'The unit of the times or gaps'),
    labels: { s: 'seconds', ms: 'milliseconds', us: 'microseconds', ns: 'nanoseconds', d: 'days' },
  },
  dateOrder: {
    ...choiceInput('Date order', DATE_ORDERS, 'Whether 01/02/2024 starts with the day or the month'),
    labels: { dmy: 'day, then month', mdy: 'month, then day' },
  },
  zone: textInput('Time zone', 'The zone of local times, such as Europe/Berlin, to allow for clock changes', {
    placeholder: 'ZONE',
    expects: 'a time zone such as Europe/Berlin or UTC',
    longest: LONGEST_ZONE,
    schema: z.string().min(1).max(LONGEST_ZONE),
    parse: (text) => text.trim(),
  }),
  decimalMark: {
    ...choiceInput('Decimal mark', DECIMAL_MARKS, 'Settles numbers such as 1,234 and 1.234'),
    caption: 'Decimals',
    labels: { '.': 'a point, as in 1,234.5', ',': 'a comma, as in 1.234,5' },
  },
  entry: textInput(
    'Entry',
    'The file to read inside a zip or tar archive; a name with * joins all that match',
    PART,
  ),
  part: textInput('Part', 'The sheet, series or stream to read, where a file holds several', PART),
  where: textInput('Only rows', 'Keep only the rows with this text in this column', {
    placeholder: 'COLUMN=TEXT',
    expects: 'a column, "=" and the text to keep, or "none"',
    schema: z.strictObject({ column: nameOrNumber, equals: z.string() }).nullable(),
    parse(text) {
      const [, column, equals] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
      return text === 'none' ? null : { column, equals };
    },
  }),
  meaning: {
    ...choiceInput(
      'Each value is',
      MEANINGS,
      'Whether a value is the amount in its slot, a rate, or a running total',
    ),
    labels: { amount: 'the amount in its slot', rate: 'a rate', counter: 'a running total' },
  },
  missing: {
    ...choiceInput(
      'Slots with no value',
      MISSING_KINDS,
      'Whether such a slot was not measured, was outside opening hours, or had no traffic',
    ),
    labels: { unknown: 'were not measured', closed: 'are closed hours', zero: 'had no traffic' },
  },
  overlap: {
    ...choiceInput(
      'Files that overlap',
      OVERLAPS,
      'Whether files that cover the same time are added up, counted once, or put one after another',
    ),
    labels: { add: 'are added up', once: 'are counted once', append: 'follow one another' },
  },
  counter: textInput(
    'A running total: take its increases',
    'Yes is the meaning counter, and no rules that meaning out',
    {
      placeholder: 'yes|no',
      expects: 'yes or no',
      schema: z.boolean(),
      parse: (text) => ({ yes: true, no: false })[text],
    },
  ),
} satisfies Record<Exclude<keyof ReadOptions, 'columns'>, Input>;
