import { copyBatch, type Batch } from './batch.js';
import type { Trace } from './trace.js';

/** Two traces from one read. What one has read and the other has not stays in memory. */
export function teeTrace(source: Trace): [Trace, Trace] {
  const backlogs = new Set<Batch[]>();
  let reading: Promise<void> | undefined;
  let ended = false;

  async function readSource(): Promise<void> {
    const batch = await source.read();
    ended = batch === undefined;
    // A lone reader is done with each batch before the source reuses it.
    const kept = batch && backlogs.size > 1 ? copyBatch(batch) : batch;
    if (kept) for (const backlog of backlogs) backlog.push(kept);
    // After a failure this stays set, so that both readers get the error.
    reading = undefined;
  }

  function branch(): Trace {
    const backlog: Batch[] = [];
    backlogs.add(backlog);
    return {
      name: source.name,
      header: source.header,
      async read() {
        while (backlog.length === 0 && !ended && backlogs.has(backlog)) await (reading ??= readSource());
        return backlog.shift();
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
