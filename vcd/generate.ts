import { BatchBuilder, type Batch } from './batch.js';
import { CELLS_PER_WORD, wordCount } from './header.js';
import { Recorder, type Layout } from './recorder.js';
import type { Time } from './time.js';
import type { Trace } from './trace.js';
import { LEVEL, UNKNOWN } from './values.js';

const BATCH_ENTRIES = 1 << 15;

/** A recorder whose steps become a trace's batches. */
export class TraceRecorder extends Recorder {
  private readonly builder = new BatchBuilder();
  /** For each word, whether the reader of the trace last saw a bit that was neither 0 nor 1. */
  private readonly wasUnknown = new Uint8Array(this.cells.length / CELLS_PER_WORD).fill(1);

  /** Whether it is time for the generator to `yield`. */
  get full(): boolean {
    return this.recorded >= BATCH_ENTRIES;
  }

  private recorded = 0;

  take(last: boolean): Batch {
    if (last) this.flushStep();
    this.recorded = 0;
    return this.builder.take(last);
  }

  protected emitStep(time: Time, changed: Int32Array, count: number): void {
    const { builder, cells, wasUnknown } = this;
    builder.reserve(1, cells.length + count);
    builder.moveTo(time);
    const before = builder.used;
    for (let at = 0; at < count; at++) {
      const signal = changed[at];
      const first = this.firstCells[signal];
      const end = first + CELLS_PER_WORD * wordCount(this.widths[signal]);
      for (let cell = first; cell < end; cell += CELLS_PER_WORD) {
        builder.add(cell, cells[cell + LEVEL]);
        const isUnknown = cells[cell + UNKNOWN] === 0 ? 0 : 1;
        if ((isUnknown | wasUnknown[cell >>> 2]) === 0) continue;
        wasUnknown[cell >>> 2] = isUnknown;
        for (let plane = UNKNOWN; plane < CELLS_PER_WORD; plane++) builder.add(cell + plane, cells[cell + plane]);
      }
      if (this.header.signals[signal].literal) builder.addLiteral(first, this.values.literals.get(first));
    }
    this.recorded += builder.used - before;
  }
}

/**
 * A trace that is computed as it is read. `produce` sets values on the recorder and ends the trace at the time it gave
 * last. As a generator it should `yield` whenever `recorder.full`; a plain function makes the whole trace in memory.
 */
export function generateTrace(
  layout: Layout & { readonly name: string },
  produce: (recorder: TraceRecorder) => Iterator<unknown> | AsyncIterator<unknown> | void,
): Trace {
  const recorder = new TraceRecorder(layout);
  let steps: ReturnType<typeof produce>;
  let started = false;
  let ended = false;
  return {
    name: layout.name,
    header: recorder.header,
    async read() {
      if (ended) return undefined;
      if (!started) steps = produce(recorder);
      started = true;
      do ended = !steps || (await steps.next()).done === true;
      while (!ended && !recorder.full);
      return recorder.take(ended);
    },
    async close() {
      ended = true;
      if (steps) await steps.return?.();
    },
  };
}
