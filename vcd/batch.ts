import type { Time } from './time.js';
import type { Literal } from './values.js';

/** A run of whole time steps, in strictly rising order of time. */
export interface Batch {
  readonly steps: number;
  /** The time of each step, or -1 - i for `bigTimes[i]`. */
  readonly times: Float64Array;
  readonly bigTimes: readonly bigint[];
  /** Where each step's changes end in `records`. */
  readonly ends: Int32Array;
  /** Two entries a change: a cell and its new bits, or the complement of a cell and an index into `literals`. */
  readonly records: Int32Array;
  readonly literals: readonly Literal[];
  /** Whether the trace ends with this batch. */
  readonly last: boolean;
  /** Set on the last batch of a dump whose last line has no end. */
  readonly mayBeCutOff?: boolean;
  /** Set once the simulator has noted that it stopped dumping at its `$dumplimit`. */
  readonly hasReachedLimit?: boolean;
  /** The time of the dump's first `$dumpoff`, once it has been read. */
  readonly switchedOffAt?: Time;
}

export function timeOfStep(batch: Batch, step: number): Time {
  const time = batch.times[step];
  return time >= 0 ? time : batch.bigTimes[-1 - time];
}

/** How many entries of `records` are in use. */
export function recordsUsed(batch: Batch): number {
  return batch.steps === 0 ? 0 : batch.ends[batch.steps - 1];
}

/** The bytes that `copyBatch` needs. */
export function batchBytes(batch: Batch): number {
  return 12 * batch.steps + 4 * recordsUsed(batch);
}

export function copyBatch(batch: Batch, buffer: ArrayBufferLike = new ArrayBuffer(batchBytes(batch))): Batch {
  const { steps } = batch;
  const times = new Float64Array(buffer, 0, steps);
  const ends = new Int32Array(buffer, 8 * steps, steps);
  const records = new Int32Array(buffer, 12 * steps, recordsUsed(batch));
  times.set(batch.times.subarray(0, steps));
  ends.set(batch.ends.subarray(0, steps));
  records.set(batch.records.subarray(0, records.length));
  return { ...batch, times, ends, records };
}

/** Copies into one of the spare buffers, or else into a new one with room to be used again. */
export function copyBatchReusing(batch: Batch, spareBuffers: ArrayBufferLike[]): Batch {
  const size = batchBytes(batch);
  const spare = spareBuffers.pop();
  return copyBatch(batch, spare && spare.byteLength >= size ? spare : new ArrayBuffer(size + (size >> 2)));
}

/** Collects changes into batches. Its arrays are public so that the parser's inner loop can write to them. */
export class BatchBuilder {
  times = new Float64Array(256);
  ends = new Int32Array(256);
  records = new Int32Array(1024);
  /** Closed steps. */
  steps = 0;
  /** Entries in `records`, the open step's included. */
  used = 0;
  /** The time of the open step; -1 before the first. */
  time: Time = -1;
  private bigTimes: bigint[] = [];
  private literals: Literal[] = [];
  private taken = false;

  /** Makes room for this many more steps and changes. The batch that was taken last is overwritten. */
  reserve(steps: number, changes: number): void {
    if (this.taken) this.keepOpenStep();
    if (this.steps + steps >= this.times.length) {
      const length = 2 * (this.steps + steps);
      this.times = grown(this.times, new Float64Array(length), this.steps);
      this.ends = grown(this.ends, new Int32Array(length), this.steps);
    }
    if (this.used + 2 * changes > this.records.length) {
      this.records = grown(this.records, new Int32Array(2 * (this.used + 2 * changes)), this.used);
    }
  }

  add(cell: number, bits: number): void {
    this.records[this.used++] = cell;
    this.records[this.used++] = bits;
  }

  addLiteral(cell: number, value: Literal): void {
    this.add(~cell, this.literals.push(value) - 1);
  }

  /** Moves on to a time that is not earlier. Changes that came before any time belong to time 0. */
  moveTo(time: Time): void {
    if (this.time === -1 && this.used > 0) this.time = 0;
    if (this.time !== -1 && time !== this.time) this.closeStep();
    this.time = time;
  }

  /** Hands out the closed steps, or all of them if the trace is over. Valid until the next `reserve`. */
  take(last: boolean): Batch {
    this.reserve(1, 0);
    if (last && (this.time !== -1 || this.used > 0)) this.closeStep();
    this.taken = true;
    const { steps, times, bigTimes, ends, records, literals } = this;
    return { steps, times, bigTimes, ends, records, literals, last };
  }

  private closeStep(): void {
    const { time } = this;
    this.times[this.steps] = typeof time === 'number' ? Math.max(time, 0) : -this.bigTimes.push(time);
    this.ends[this.steps++] = this.used;
  }

  /** Starts the next batch with the open step's changes. */
  private keepOpenStep(): void {
    const { records, literals, used } = this;
    const from = this.steps === 0 ? 0 : this.ends[this.steps - 1];
    // A step that fills a whole batch keeps only each cell's final change, so that an endless one takes no more memory.
    const final = this.steps === 0 ? new Map<number, number>() : undefined;
    if (final) for (let at = from; at < used; at += 2) final.set(records[at], at);
    this.taken = false;
    this.steps = this.used = 0;
    this.bigTimes = [];
    this.literals = [];
    for (let at = from; at < used; at += 2) {
      const cell = records[at];
      if (final && final.get(cell) !== at) continue;
      if (cell >= 0) this.add(cell, records[at + 1]);
      else this.addLiteral(~cell, literals[records[at + 1]]);
    }
  }
}

function grown<T extends Int32Array | Float64Array>(old: T, larger: T, used: number): T {
  larger.set(old.subarray(0, used));
  return larger;
}
