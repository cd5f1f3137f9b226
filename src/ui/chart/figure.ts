export interface Axis {
  title: string;
  log: boolean;
  /** In data units; fitted to the lines when it is left out. */
  range?: [number, number];
  /** The values are what a clock shows, in milliseconds since 1970 as if it were in UTC. */
  dates?: boolean;
  /** The values are seconds, and each tick has its own unit: 10 ms, 1 s, 1 min, 1 h. The title then names none. */
  durations?: boolean;
}

/** An axis in a named unit. One in seconds becomes an axis of durations. */
export const axisIn = (label: string, unit: string, log = false): Axis =>
  unit === 's' ? { title: label, log, durations: true } : { title: unit ? `${label} (${unit})` : label, log };

export interface Line {
  /** Unique in its figure, and usable as a class name. */
  key: string;
  name: string;
  colour: string;
  /** With one more entry than `y`, these are the edges of steps. */
  x: number[];
  y: number[];
  width: number;
  /** `bounds` marks values that the truth lies below. */
  style?: 'dashed' | 'dotted' | 'dashdot' | 'dots' | 'bounds';
  /** A shaded band around the line, with an entry for each of `y`. */
  band?: { low: number[]; high: number[] };
  fill?: string;
  /** Left out of the legend, because another line speaks for it. */
  unlisted?: boolean;
  /** Said after the name in the legend, such as "simulated". */
  note?: string;
  /** Following a gesture: drawn on the canvas until it comes to rest. */
  moving?: boolean;
}

/** A labelled point, or with only one coordinate a labelled rule across the plot. */
export interface Mark {
  x?: number;
  y?: number;
  label: string;
  colour: string;
}

/** Everything that a chart shows, as plain data. */
export interface Figure {
  title: string;
  /** One sentence on how to read it. */
  help: string;
  /** Its entry in the manual: a page of docs/ and a heading, such as "measures#peakedness". */
  topic?: string;
  x: Axis;
  y: Axis;
  lines: Line[];
  /** A shaded stretch of the vertical axis. */
  band?: { low: number; high: number };
  /** Shaded stretches of the horizontal axis. */
  spans?: [number, number][];
  marks?: Mark[];
  /** Shown in place of the plot when there are no lines. */
  empty?: string;
}

/** The corners of a line, with each step as two points. */
export function corners({ x, y }: Pick<Line, 'x' | 'y'>): { x: number[]; y: number[] } {
  if (x.length === y.length) return { x, y };
  return { x: y.flatMap((_, i) => [x[i], x[i + 1]]), y: y.flatMap((value) => [value, value]) };
}

/** Such as "2024-03-14 09:00:00.000", which spreadsheets read. */
export const dateText = (milliseconds: number) =>
  new Date(milliseconds).toISOString().replace('T', ' ').slice(0, -1);

/** The plot area's distance from each side. It is fixed, so that controls can be laid over the axes. */
export const MARGIN = { l: 52, r: 12, t: 6, b: 38 };
