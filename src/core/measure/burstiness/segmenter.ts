/** Cuts a stream into bursts and silences (Solé et al., appendix, with its cell count repaired). */
import type { Measured } from '../measures.ts';

export interface BurstOrSilence {
  burst: boolean;
  start: number;
  length: number;
  cells: number;
}

export interface BurstRule {
  maig: number;
  /** What a run of short gaps must exceed to be a burst. */
  least: { length: number } | { cells: number };
  firstCell: boolean;
}

/**
 * The paper's maximum allowed intercar gap (MAIG) for a stream of cells: the mean gap 1 / intensity, in
 * slots, rounded up. The factor is there because division makes 49 into 49.00000000000001.
 *
 * @example wholeMaig(0.015) // 67
 */
export function wholeMaig(intensity: number): number {
  return Math.ceil((1 - 1e-12) / intensity);
}

export class Segmenter {
  private readonly rule: BurstRule;
  private readonly emit: (period: BurstOrSilence) => void;
  private period: BurstOrSilence = { burst: false, start: 0, length: 0, cells: 0 };
  /** The run of short gaps that may yet become a burst. */
  private runLength = 0;
  private runCells = 0;
  private first = true;

  /** The first period and the last are incomplete, and are not emitted. */
  constructor(rule: BurstRule, emit: (period: BurstOrSilence) => void) {
    this.rule = rule;
    this.emit = emit;
  }

  /** A stretch in which some cells come, each a `gap` after the one before. */
  push(length: number, cells: number, gap: number): void {
    const { maig, least, firstCell } = this.rule;
    if (gap >= maig) {
      if (this.period.burst) this.close(0, 0);
      this.runLength = this.runCells = 0;
    }
    this.period.length += length;
    this.period.cells += cells;
    if (gap >= maig || this.period.burst) return;
    this.runLength += length;
    this.runCells += cells;
    if ('length' in least ? this.runLength <= least.length : this.runCells <= least.cells) return;
    this.close(this.runLength + Number(firstCell), this.runCells + Number(firstCell));
  }

  /** Ends the period, handing its last stretch to the next. */
  private close(length: number, cells: number): void {
    const { period } = this;
    const kept = period.length - length;
    // A stream that starts with a burst has no silence before it.
    if (period.burst || period.length > this.runLength) {
      if (!this.first) this.emit({ ...period, length: kept, cells: period.cells - cells });
      this.first = false;
    }
    this.period = { burst: !period.burst, start: period.start + kept, length, cells };
  }
}

/**
 * Feeds gaps as they are. A slot's units are spread evenly over it, so that a stream of single cells gives
 * the paper's gaps, and busier slots are active when they hold more than one unit for each MAIG.
 */
export function feedSegmenter({ values, quantity, whole }: Measured, segmenter: Segmenter): void {
  if (quantity.of === 'gaps') {
    for (const gap of values) segmenter.push(gap, 1, gap);
    return;
  }
  const feed = slotFeeder(segmenter, whole);
  let empty = 0;
  for (const value of values) {
    if (value === 0) empty++;
    else {
      feed(empty, value);
      empty = 0;
    }
  }
}

/** Feeds a slot that holds something, after so many empty ones. */
export function slotFeeder(segmenter: Segmenter, whole: boolean) {
  return (empty: number, value: number): void => {
    if (empty === 0) segmenter.push(1, value, 1 / value);
    else if (whole) {
      segmenter.push(empty + 1 / value, 1, empty + 1 / value);
      if (value > 1) segmenter.push(1 - 1 / value, value - 1, 1 / value);
    } else {
      segmenter.push(empty, 0, Infinity);
      segmenter.push(1, value, 1 / value);
    }
  };
}
