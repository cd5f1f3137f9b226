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

export interface StoredColumns extends Selection {
  /** The places among `further` that hold the codes of names. */
  codes?: number[];
}

/** 128 kB a column: little to waste in the last block, and few blocks to join. */
const BLOCK_ROWS = 1 << 14;

/** Grows by blocks: doubling one array would need three times the memory at the moment of the copy. */
class GrowingColumn {
  private readonly Block: typeof Float64Array | typeof Float32Array;
  private readonly full: (Float64Array | Float32Array)[] = [];
  private block: Float64Array | Float32Array;
  private used = 0;

  /** Codes take half the room: 32 bits hold NaN, and every whole number up to 16 million. */
  constructor(holdsCodes = false) {
    this.Block = holdsCodes ? Float32Array : Float64Array;
    this.block = new this.Block(BLOCK_ROWS);
  }

  push(value: number): void {
    if (this.used === BLOCK_ROWS) {
      this.full.push(this.block);
      this.block = new this.Block(BLOCK_ROWS);
      this.used = 0;
    }
    this.block[this.used++] = value;
  }

  take(): Float64Array {
    const blocks = this.full.splice(0);
    const values = new Float64Array(blocks.length * BLOCK_ROWS + this.used);
    blocks.forEach((block, i) => values.set(block, i * BLOCK_ROWS));
    values.set(this.block.subarray(0, this.used), blocks.length * BLOCK_ROWS);
    return values;
  }
}

/** Holds every row in memory. */
export class RowStore implements Destination {
  private readonly times: GrowingColumn | null;
  private readonly values: GrowingColumn | null;
  private readonly further: GrowingColumn[];
  private readonly most: number;
  private count = 0;

  constructor({ time, value, further, codes = [] }: StoredColumns, most = MOST_RECORDS) {
    this.times = time === null ? null : new GrowingColumn();
    this.values = value === null ? null : new GrowingColumn();
    this.further = further.map((_, place) => new GrowingColumn(codes.includes(place)));
    this.most = most;
  }

  add(seconds: number, value: number, further: Float64Array): void {
    if (++this.count > this.most) {
      throw new InputError(
        `The file has more than ${countOf(this.most, 'row')}, which is as many as can be held. Give a \`slot\`, and it is binned as it is read.`,
      );
    }
    this.times?.push(seconds);
    this.values?.push(value);
    for (let i = 0; i < further.length; i++) this.further[i].push(further[i]);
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
