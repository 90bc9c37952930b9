import { copyBatchReusing, type Batch } from './batch.js';
import type { Trace } from './trace.js';

/** A batch, and how many readers still need it. */
interface Loan {
  readonly batch: Batch;
  readonly isCopy: boolean;
  readers: number;
}

/** Two traces from one read. What one has read and the other has not stays in memory. */
export function teeTrace(source: Trace): [Trace, Trace] {
  const backlogs = new Set<Loan[]>();
  const spareBuffers: ArrayBufferLike[] = [];
  let reading: Promise<void> | undefined;
  let ended = false;

  async function readSource(): Promise<void> {
    const batch = await source.read();
    ended = batch === undefined;
    // A lone reader is done with each batch before the source reuses it.
    const isCopy = backlogs.size > 1;
    if (!isCopy) spareBuffers.length = 0;
    const loan = batch && {
      batch: isCopy ? copyBatchReusing(batch, spareBuffers) : batch,
      isCopy,
      readers: backlogs.size,
    };
    if (loan) for (const backlog of backlogs) backlog.push(loan);
    // After a failure this stays set, so that both readers get the error.
    reading = undefined;
  }

  function branch(): Trace {
    const backlog: Loan[] = [];
    let current: Loan | undefined;
    backlogs.add(backlog);
    return {
      name: source.name,
      header: source.header,
      async read() {
        if (current?.isCopy && --current.readers === 0) spareBuffers.push(current.batch.records.buffer);
        current = undefined;
        while (backlog.length === 0 && !ended && backlogs.has(backlog)) await (reading ??= readSource());
        current = backlog.shift();
        return current?.batch;
      },
      async close() {
        backlog.length = 0;
        if (backlogs.delete(backlog) && backlogs.size === 0) await source.close();
      },
      progress: () => source.progress?.(),
    };
  }

  return [branch(), branch()];
}
