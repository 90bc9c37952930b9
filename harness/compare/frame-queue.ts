import type { Literal, Time } from '../../vcd/index.js';

/**
 * One trace's samples that wait for the other trace's. A frame is one instant: its time goes in `extras`, and three
 * cells (enabled, cycle, count) lead its entries. An entry is a tag and a value, plus a literal in `extras` if it has one.
 */
export class FrameQueue {
  cells = new Int32Array(256);
  head = 0;
  tail = 0;
  private extras: (Time | Literal)[] = [];
  private extrasHead = 0;
  private extrasTail = 0;

  get isEmpty(): boolean {
    return this.head === this.tail;
  }

  get nextTime(): Time {
    return this.extras[this.extrasHead] as Time;
  }

  /** Makes room for this many more cells. */
  reserve(count: number): void {
    if (this.head === this.tail) this.head = this.tail = this.extrasHead = this.extrasTail = 0;
    if (this.tail + count <= this.cells.length) return;
    const waiting = this.cells.subarray(this.head, this.tail);
    if (2 * (waiting.length + count) > this.cells.length) this.cells = new Int32Array(2 * (waiting.length + count));
    this.cells.set(waiting);
    this.head = 0;
    this.tail = waiting.length;
    this.extras = this.extras.slice(this.extrasHead, this.extrasTail);
    this.extrasHead = 0;
    this.extrasTail = this.extras.length;
  }

  pushExtra(extra: Time | Literal): void {
    this.extras[this.extrasTail++] = extra;
  }

  shiftExtra(): Time | Literal {
    return this.extras[this.extrasHead++];
  }
}
