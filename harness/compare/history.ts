import { batchBytes, copyBatch, recordsUsed, scaleTime, timeOfStep, Values } from '../../vcd/index.js';
import type { Batch, Selection, Signal, Time } from '../../vcd/index.js';
import type { Wave } from './result.js';

/** How much of a trace is kept before the first mismatch, and after it. A change takes 8 bytes and a step 12. */
const BYTES_BEFORE = 4 << 20;
const BYTES_AFTER = 1 << 20;

/** A stretch of one trace: the values at its start, and the batches that follow. */
export class Excerpt {
  constructor(
    private readonly signals: readonly Signal[],
    private readonly initial: Values,
    private readonly batches: readonly Batch[],
    private readonly scale: Time,
    readonly isFromStart: boolean,
  ) {}

  get start(): Time {
    return this.batches.length === 0 ? 0 : scaleTime(timeOfStep(this.batches[0], 0), this.scale);
  }

  get end(): Time {
    const last = this.batches.at(-1);
    return last ? scaleTime(timeOfStep(last, last.steps - 1), this.scale) : 0;
  }

  get reachesEnd(): boolean {
    return this.batches.at(-1)?.last ?? true;
  }

  /** One signal over the whole excerpt. Its first entry is the value before the first step, at a time of -1. */
  wave(selection: Selection): Wave {
    const values = new Values(this.signals);
    values.cells.set(this.initial.cells);
    for (const [cell, literal] of this.initial.literals) values.literals.set(cell, literal);
    const isWanted = new Uint8Array(values.cells.length >>> 2);
    for (const { cell } of selection.pieces) isWanted[cell >>> 2] = 1;
    const wave = { times: [-1n], values: [values.text(selection)] };
    for (const batch of this.batches) {
      const { records, ends, literals } = batch;
      for (let step = 0, at = 0; step < batch.steps; step++) {
        let isTouched = false;
        for (; at < ends[step]; at += 2) {
          if (isWanted[(records[at] ^ (records[at] >> 31)) >>> 2] === 0) continue;
          values.apply(records, at, at + 2, literals);
          isTouched = true;
        }
        const text = isTouched ? values.text(selection) : undefined;
        if (text === undefined || text === wave.values.at(-1)) continue;
        wave.times.push(BigInt(scaleTime(timeOfStep(batch, step), this.scale)));
        wave.values.push(text);
      }
    }
    return wave;
  }
}

/** Keeps the start of a trace and its most recent part, in bounded memory, so that evidence needs no second read. */
export class History {
  private readonly recent: Batch[] = [];
  private readonly beforeRecent: Values;
  /** Set once `recent` no longer reaches back to the start. */
  private opening?: Batch[];
  private readonly spare: ArrayBufferLike[] = [];
  private bytes = 0;
  private bytesToCome = Infinity;

  constructor(
    private readonly signals: readonly Signal[],
    private readonly scale: Time,
  ) {
    this.beforeRecent = new Values(signals);
  }

  get isFull(): boolean {
    return this.bytesToCome <= 0;
  }

  add(batch: Batch): void {
    if (this.isFull || batch.steps === 0) return;
    const size = batchBytes(batch);
    const spare = this.spare.pop();
    this.recent.push(copyBatch(batch, spare && spare.byteLength >= size ? spare : new ArrayBuffer(size + (size >> 2))));
    this.bytes += size;
    // A short trace is kept whole, wherever its first mismatch is.
    if (this.bytes > BYTES_BEFORE) this.bytesToCome -= size;
    while (this.bytesToCome === Infinity && this.bytes > BYTES_BEFORE && this.recent.length > 2) this.forgetOldest();
  }

  /** Stops forgetting, and keeps only a little more. */
  hold(): void {
    this.bytesToCome = Math.min(this.bytesToCome, BYTES_AFTER);
  }

  /** The part around `hold`, or the start of the trace if it was never called. */
  excerpt(): Excerpt {
    const { signals, opening, scale } = this;
    return opening && this.bytesToCome === Infinity
      ? new Excerpt(signals, new Values(signals), opening, scale, true)
      : new Excerpt(signals, this.beforeRecent, this.recent, scale, !opening);
  }

  private forgetOldest(): void {
    this.opening ??= [...this.recent];
    const [oldest] = this.recent.splice(0, 1);
    this.beforeRecent.apply(oldest.records, 0, recordsUsed(oldest), oldest.literals);
    this.bytes -= batchBytes(oldest);
    if (!this.opening.includes(oldest)) this.spare.push(oldest.records.buffer);
  }
}
