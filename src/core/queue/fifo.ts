/** Numbers, first in, first out, in memory that grows only with how many are held. */
export class Fifo {
  length = 0;
  private items = new Float64Array(64);
  private head = 0;

  push(item: number): void {
    if (this.length === this.items.length) {
      const longer = new Float64Array(2 * this.length);
      longer.set(this.items);
      longer.set(this.items.subarray(0, this.head), this.length);
      this.items = longer;
    }
    this.items[(this.head + this.length++) % this.items.length] = item;
  }

  shift(): number {
    const item = this.items[this.head];
    this.head = (this.head + 1) % this.items.length;
    this.length--;
    return item;
  }
}
