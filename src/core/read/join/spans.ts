/** The stretch of time that each file covers, and what lies between the files. Times are in the column's own unit. */
import type { Row, Sink } from '../table.ts';
import type { Member } from './members.ts';

/** A server stamps a request when it starts and logs it when it ends, so rotated logs may share this much of the shorter. */
const BOUNDARY_SHARE = 0.01;
/** In seconds: how long such a request may take. */
const LONGEST_BOUNDARY = 300;
/** A silence of this share of the whole time moves the mean rate by as much. */
const LEAST_SILENT_SHARE = 0.01;
/** Random arrivals leave a gap of this many mean gaps once in 500 million. */
const LEAST_SILENT_GAPS = 20;

export const timeOf = (row: Row) => row.time + row.timeRest;

/** Takes the measure of one file's rows, in whatever order they come. */
export class Span implements Sink {
  readonly member: Member;
  from = Infinity;
  to = -Infinity;
  rows = 0;
  /** How many rows have the last time. */
  atTo = 0;
  /** The longest step by which a row widened the span. */
  longestGap = 0;

  constructor(member: Member) {
    this.member = member;
  }

  get length(): number {
    return this.to - this.from;
  }

  get meanGap(): number {
    return this.length / Math.max(1, this.rows - 1);
  }

  add(row: Row): void {
    const time = timeOf(row);
    if (Number.isNaN(time)) return;
    if (this.rows++ > 0) this.longestGap = Math.max(this.longestGap, time - this.to, this.from - time);
    if (time < this.from) this.from = time;
    if (time > this.to) {
      this.to = time;
      this.atTo = 0;
    }
    if (time === this.to) this.atTo++;
  }

  exclude(): void {}
}

/** Where a file starts, against the file before it that reaches furthest. */
export interface Seam {
  earlier: Span;
  later: Span;
  /** The time that both cover; negative for a stretch that neither does. */
  shared: number;
}

/** Takes spans in the order of their starts. */
export function seamsOf([first, ...rest]: Span[]): Seam[] {
  let furthest = first;
  return rest.map((later) => {
    const earlier = furthest;
    if (later.to > furthest.to) furthest = later;
    return { earlier, later, shared: Math.min(earlier.to, later.to) - later.from };
  });
}

/** `second` is one second in the column's unit. */
export function isOverlap({ earlier, later, shared }: Seam, second: number): boolean {
  if (shared < 0) return false;
  // A file that adds no time of its own lies within the other, however short it is.
  if (later.from < earlier.to && later.to <= earlier.to) return true;
  if (later.from === earlier.from && later.to === earlier.to) return true;
  const shorter = Math.min(earlier.length, later.length);
  const boundary = Math.min(BOUNDARY_SHARE * shorter, LONGEST_BOUNDARY * second);
  return shared > Math.max(boundary, Math.min(second, shorter / 10));
}

/** The stretches between files that are far longer than any gap within one. */
export function silences(spans: Span[], seams: Seam[]): Seam[] {
  const whole = Math.max(...spans.map(({ to }) => to)) - spans[0].from;
  const longestWithin = Math.max(...spans.map(({ longestGap }) => longestGap));
  return seams.filter(
    ({ earlier, later, shared }) =>
      -shared >
      Math.max(
        2 * longestWithin,
        LEAST_SILENT_SHARE * whole,
        LEAST_SILENT_GAPS * Math.min(earlier.meanGap, later.meanGap),
      ),
  );
}

/** Sums up the rows that lie strictly inside a seam's shared stretch, to tell whether two files hold the same ones. */
export class Fingerprint implements Sink {
  private readonly from: number;
  private readonly to: number;
  private readonly sums = [0, 0, 0, 0];

  constructor({ earlier, later }: Seam) {
    this.from = later.from;
    this.to = Math.min(earlier.to, later.to);
  }

  add(row: Row): void {
    const time = timeOf(row);
    if (!(time > this.from && time < this.to)) return;
    this.sums[0]++;
    this.sums[1] += time - this.from;
    this.sums[2] += row.value || 0;
    this.sums[3] += (time - this.from) * (row.value || 0);
  }

  exclude(): void {}

  /** The sums may have been taken in another order. */
  matches(other: Fingerprint): boolean {
    return this.sums.every((sum, i) => Math.abs(sum - other.sums[i]) <= 1e-9 * Math.abs(sum));
  }
}
