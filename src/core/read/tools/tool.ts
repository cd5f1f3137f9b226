/** How a known tool is described: what gives its files away, and what their rows and columns mean. */
import type { PathStep } from '../json/outline.ts';
import type { Fields, LineParser } from '../lines/line-table.ts';
import type { Doubt, Meaning, MissingKind, ReadKind, ReadOptions, TimeUnit } from '../reading.ts';
import type { Table } from '../table.ts';
import type { ValueUnit } from '../value-units.ts';

/** A column's name in any case, or a pattern for it. Of a list, the first that the table has counts. */
export type Names = string | RegExp | (string | RegExp)[];

/** Text that is no table with a header. */
export interface LineSignature {
  /** A record's line, whose named groups are its columns. Half of the first lines must match. */
  pattern?: RegExp;
  /** Changes or adds to the groups of `pattern`, given by name and by number. Null rejects the line. */
  convert?: (groups: Fields, found: (string | undefined)[]) => Fields | null;
  /** In place of `pattern`, where a line's meaning depends on the lines before it. */
  parser?: (options: ReadOptions) => LineParser;
  /** A line near the start that only this tool writes. With it, the records need not be half of the first lines. */
  banner?: RegExp;
  /** A file that starts with such a line is a table, and is left to be recognised by its column names. */
  header?: RegExp;
  /** Lines that are the tool's but no records, and so are passed over without a note. */
  ignore?: RegExp;
}

/** JSON whose records the general search would not find, or not choose. */
export interface JsonSignature {
  /** The paths at which the array of records may lie; null where each top-level value is a record. */
  paths: (PathStep[] | null)[];
  /** The first record has all of these fields. Of a list, one is enough. */
  fields: (string | string[])[];
  /** A field of the first record, and what its text must be. */
  firstText?: [string, RegExp];
  /** Records that are no rows: those with this text in this field. */
  skip?: { field: string; equals: string; noun: string };
}

export interface Filter {
  column: Names;
  equals: string;
  /** For a doubt's button, in place of the text itself. */
  label?: string;
}

/** Rows that a filter on one column cannot tell. */
export interface RowRule {
  /** Completes the note "Skipped 3 rows ...". */
  because: string;
  numbers?: Names[];
  texts?: Names[];
  /** A fresh test for each pass. It gets the row's time and the cells above, in arrays that are reused, and says whether to skip the row. */
  test(): (seconds: number, numbers: number[], texts: string[]) => boolean;
}

/** What is left out here is guessed, as for any other file. A column that the table lacks is passed over. */
export interface ToolReading {
  /** Completes the note "Recognised the table (label): ...". */
  note?: string;
  as?: ReadKind;
  /** What each row is, in the plural. */
  noun?: string;
  time?: Names;
  timeUnit?: TimeUnit;
  /** Said only if the tool's time column is the one that is read. */
  timeNote?: string;
  /** Null where the rows have no sizes. */
  value?: Names | null;
  /** Columns that could as well be the traffic, such as the other direction. One that is in use raises a doubt. */
  rivals?: Names;
  /** A rival that is asked about only if it outweighs the value, as uploads seldom outweigh responses. */
  minorRival?: Names;
  /** Each value is a mean, and is multiplied by the count in this column. */
  weight?: Names;
  /** Every column with one of the names gets the unit. */
  units?: [Names, string | ValueUnit][];
  meaning?: Meaning;
  missing?: MissingKind;
  /** The tool writes -1 for a size that it does not know. */
  negativeIsMissing?: boolean;
  /** The first that some early row passes is used. */
  where?: Filter | Filter[];
  /** Other rows that could be the traffic, which raise a doubt. Null stands for every row. */
  otherRows?: { question: string; filters: (Filter | null)[] };
  skip?: RowRule;
  duration?:
    | {
        column: Names;
        unit: TimeUnit;
        /** The row's time is the end, so the duration is subtracted from it. */
        endsAtTime?: boolean;
        /** Each row that `where` keeps has a twin with this text instead, which holds its duration. */
        twin?: string;
      }
    | { end: Names };
  client?: Names;
  path?: Names;
  /** What the tool's files never settle. */
  doubt?: Doubt;
}

/** Any one of the signatures recognises the tool. */
export interface Tool extends ToolReading {
  /** The tool's name for people. */
  label: string;
  /** For `source.format`, in place of the name of the kind of file. */
  format?: string;
  /** The table has all of these columns. */
  has?: Names[];
  /** The table has no header, and its first columns hold such cells. They get these names. */
  shape?: Record<string, RegExp>;
  lines?: LineSignature;
  json?: JsonSignature;
  /** A signature that the others cannot express. */
  matches?(table: Table): boolean;
  /** The part of the reading that depends on the first rows. */
  refine?(table: Table, options: ReadOptions): ToolReading;
}
