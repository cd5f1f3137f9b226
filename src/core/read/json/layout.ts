/** Where a table lies in a JSON file, and what is known about it before its rows are read. */
import type { Parts } from '../reading.ts';
import type { TableColumn } from '../table.ts';
import type { MarkChoice } from '../text/numbers.ts';
import type { Tool } from '../tools/tool.ts';
import type { PathStep } from './outline.ts';

/** A container whose children are records. A table is one of these, or several of one length side by side. */
export interface Strand {
  /** From a top-level value; null where the top-level values are themselves the records. */
  path: PathStep[] | null;
  /** Whether it is an object, whose members' names are an index. */
  keyed?: boolean;
  /** What to call a record that is a single value, and the prefix of the fields of any other. */
  name?: string;
  /** What to call the items of records that are arrays. */
  itemNames?: string[];
}

export interface JsonColumn extends TableColumn, MarkChoice {
  /** Its cells are arrays, whose items are read as one text with commas between them. */
  listed?: boolean;
  strand: number;
  /** Inside a record; null for the record's own name in a keyed strand. */
  path: PathStep[] | null;
  /** The column in the first rows. */
  texts: string[];
}

export interface JsonLayout {
  format: string;
  label: string;
  strands: Strand[];
  /** Records that are no rows: those with this text in this field. */
  skip?: { field: string; equals: string; noun: string };
  /** The tool that the layout gives away, told from the columns of its first records. */
  tool?(columns: JsonColumn[]): Tool;
  /** As in `Hints`. */
  title?: string;
  parts?: Parts[];
  notes?: string[];
}
