/** The two shapes of data, and the record of where they came from. */

/** Something that each arrival carries, such as its bytes or its tokens. A missing entry is NaN. */
export interface SizeColumn {
  name: string;
  /** Empty when the file does not tell. */
  unit: string;
  values: Float64Array;
}

/** A value for each slot: counts, bytes, frame sizes. */
export interface Series {
  kind: 'series';
  values: Float64Array;
  /** The length of a slot in seconds, where it is known. */
  slot: number | null;
  /** Set when rows were binned as they were read, which fixes the slot. The columns are a sample. */
  binned?: { of: 'values' | 'count' | 'work'; columns: SizeColumn[] };
}

/** Events in time. Every column has one entry for each event, in the order of `times`. */
export interface Arrivals {
  kind: 'arrivals';
  /** Seconds since the first arrival: ascending, and starting at 0. */
  times: Float64Array;
  /** The gap before each arrival in seconds, when the file gave gaps; the first precedes time 0. */
  gaps: Float64Array | null;
  sizes: Float64Array | null;
  /** The name of the column that the sizes came from. */
  sizeName?: string;
  /** Further numeric columns. */
  columns: SizeColumn[];
}

export type Trace = Series | Arrivals;

/** What was read. */
export interface Source {
  format: string;
  kind: Trace['kind'];
  /** Rows or packets read. */
  records: number;
  /** The latest time less the earliest, in seconds. */
  duration: number | null;
  /** The sum of the value column. */
  total: number | null;
  /** The unit of the value column, such as "bytes"; empty when the file does not tell. */
  unit: string;
  /** Whole sentences: what was assumed, skipped or filled. */
  notes: string[];
}
