/** One arrival of an export. A stream passes the same object each time, so copy what you keep. */
export interface Arrival {
  /** Seconds from the start. */
  time: number;
  /** In the format's unit; 0 if the format asked for none. */
  size: number;
  /** One for each size column of the source, such as input and output tokens. NaN where a trace's entry is missing. */
  columns: number[];
  /** A path or a model's name, or "kind 1" where the user did not agree to names. */
  category?: string;
  /** Such as GET, where the trace has one. */
  method?: string;
  /** The ids of its prompt's prefix blocks, where the trace has them. */
  blocks?: number[];
}

export const blankArrival = (): Arrival => ({ time: 0, size: 0, columns: [] });

/** Fills in all that an arrival carries, once its time is set. */
export type Carry = (arrival: Arrival) => void;

/** Reads a size from what an arrival carries, or gives a constant. */
export type SizeOf = (arrival: Arrival) => number;
