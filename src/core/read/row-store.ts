import { countOf } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { MOST_RECORDS } from './limits.ts';
import type { Destination } from './row-intake.ts';
import type { Selection } from './table.ts';

/** The chosen columns in file order; null for one that was not chosen. */
export interface HeldRows {
  times: Float64Array | null;
  values: Float64Array | null;
  further: Float64Array[];
}

/** 128 kB a column: little to waste in the last block, and few blocks to join. */
const BLOCK_ROWS = 1 << 14;
/** The rows of the whole file are estimated once so many have been read. */
const ROWS_TO_ESTIMATE = 4 * BLOCK_ROWS;
/** Later rows may be shorter than the first. Room that is never written to takes no memory. */
const SPARE_ROOM = 1.1;

/** Grows by blocks: doubling one array would need three times the memory at the moment of the copy. */
class GrowingColumn {
  private full: Float64Array[] = [];
  private block = new Float64Array(BLOCK_ROWS);
  private used = 0;

  push(value: number): void {
    if (this.used === this.block.length) this.addBlock();
    this.block[this.used++] = value;
  }

  private addBlock(): void {
    this.full.push(this.block);
    this.block = new Float64Array(BLOCK_ROWS);
    this.used = 0;
  }

  /** Moves the values into one block, with room for at least so many in all. */
  reserve(room: number): void {
    const blocks = [...this.full, this.block.subarray(0, this.used)];
    const count = blocks.reduce((all, { length }) => all + length, 0);
    this.block = new Float64Array(Math.max(room, count));
    [this.full, this.used] = [[], 0];
    for (const block of blocks) {
      this.block.set(block, this.used);
      this.used += block.length;
    }
  }

  /** Copies nothing where the room that was reserved has turned out about right. */
  take(): Float64Array {
    if (this.full.length > 0 || this.used < Math.max(BLOCK_ROWS, this.block.length / 2)) this.reserve(0);
    return this.block.subarray(0, this.used);
  }
}

/** Holds every row in memory. */
export class RowStore implements Destination {
  private readonly times: GrowingColumn | null;
  private readonly values: GrowingColumn | null;
  private readonly further: GrowingColumn[];
  private readonly most: number;
  private count = 0;
  private reserved = false;

  constructor({ time, value, further }: Selection, most = MOST_RECORDS) {
    this.times = time === null ? null : new GrowingColumn();
    this.values = value === null ? null : new GrowingColumn();
    this.further = further.map(() => new GrowingColumn());
    this.most = most;
  }

  add(seconds: number, value: number, further: Float64Array): void {
    if (++this.count > this.most) throw this.tooMany();
    this.times?.push(seconds);
    this.values?.push(value);
    for (let i = 0; i < further.length; i++) this.further[i].push(further[i]);
  }

  private tooMany(): InputError {
    return new InputError(
      `The file has more than ${countOf(this.most, 'row')}, which is as many as can be held. Give a \`slot\`, and it is binned as it is read.`,
    );
  }

  /** Takes the share of the file that has been read, and makes room for the rest, which spares joining blocks at the end. */
  expectRest(shareRead: number): void {
    if (this.reserved || this.count < ROWS_TO_ESTIMATE || !(shareRead > 0)) return;
    this.reserved = true;
    const room = Math.min(this.most, Math.ceil((SPARE_ROOM * this.count) / shareRead));
    for (const column of [this.times, this.values, ...this.further]) column?.reserve(room);
  }

  /** Hands the rows over; the store is not to be used after it. */
  take(): HeldRows {
    return {
      times: this.times?.take() ?? null,
      values: this.values?.take() ?? null,
      further: this.further.map((column) => column.take()),
    };
  }
}
