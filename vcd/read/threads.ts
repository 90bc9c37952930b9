/** Parses large files on another thread. The other end is worker.ts. */
import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Batch } from '../batch.js';
import type { Trace } from '../trace.js';
import { VcdError } from '../vcd-error.js';
import type { BodySetup, Extent } from './body-parser.js';
import type { OpenedDump } from './dump.js';
import type { PlainFile, Source } from './source.js';

export interface Job {
  readonly path: string;
  readonly start: number;
  readonly setup: BodySetup;
  /** Counts the batches that the reader is done with. Without it, the worker sends only the extent. */
  readonly released?: Int32Array;
}

export interface Report {
  readonly batch?: Batch;
  readonly position?: number;
  readonly extent?: Extent;
  /** The message of a `VcdError`. */
  readonly error?: string;
}

/** For a smaller file, starting a thread and sending it the signals costs more than it saves. */
const SMALLEST_FILE = 16 << 20;
const BYTES_A_SIGNAL = 1000;
/** How far the worker may run ahead of the reader, and how much room it has when it is woken. */
export const BATCHES_AHEAD = 12;
const BATCHES_A_WAKING = 4;

export function fileForThread({ plainFile }: Source, { header }: OpenedDump): PlainFile | undefined {
  const pays = plainFile && plainFile.size >= Math.max(SMALLEST_FILE, BYTES_A_SIGNAL * header.signals.length);
  return pays && availableParallelism() > 1 ? plainFile : undefined;
}

function startWorker(workerData: Job): Worker {
  // The caller's Node flags, such as --input-type, may not suit a worker. The parser needs hardly any heap.
  const options = { workerData, execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 4 } };
  return new Worker(new URL('worker.js', import.meta.url), options);
}

/** `extent` is undefined if the thread failed in any way. */
export function countInThread(job: Job): { extent: Promise<Extent | undefined>; stop(): void } {
  const worker = startWorker(job);
  const extent = new Promise<Extent | undefined>((resolve) => {
    worker.on('message', (report: Report) => resolve(report.extent)).on('error', () => resolve(undefined));
  });
  return { extent, stop: () => void worker.terminate() };
}

export function threadedTrace({ path, size }: PlainFile, { header, setup, bodyOffset }: OpenedDump): Trace {
  const released = new Int32Array(new SharedArrayBuffer(4));
  const worker = startWorker({ path, start: bodyOffset, setup, released });
  const reports = on(worker, 'message') as AsyncIterableIterator<[Report], undefined>;
  // The thread keeps the process alive only while a read waits for it.
  worker.unref();
  let received = 0;
  let position = 0;
  let isOver = false;
  return {
    name: setup.file,
    header,
    async read() {
      if (isOver) return undefined;
      Atomics.store(released, 0, received++);
      if (received % BATCHES_A_WAKING === 0) Atomics.notify(released, 0);
      worker.ref();
      const [report] = (await reports.next().finally(() => worker.unref())).value ?? [];
      isOver = report?.batch?.last ?? true;
      if (report?.error !== undefined) throw new VcdError(report.error);
      position = report?.position ?? size;
      return report?.batch;
    },
    async close() {
      isOver = true;
      await reports.return?.();
      await worker.terminate();
    },
    progress: () => Math.min(1, position / size),
  };
}
