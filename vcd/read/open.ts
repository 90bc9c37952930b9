import type { Trace } from '../trace.js';
import { builtInDump, readHeader, type Dump } from './dump.js';
import { openSource, sourceFromChunks, type Source } from './source.js';
import { fileForThread, threadedTrace } from './threads.js';

export const READERS = ['built-in', 'vcd-stream'] as const;
export type Reader = (typeof READERS)[number];

export interface OpenOptions {
  /** Default `built-in`. */
  readonly reader?: Reader;
}

export async function readWithVcdStream(source: Source): Promise<Dump> {
  const { vcdStreamDump } = await import('./vcd-stream/reader.js');
  return vcdStreamDump(source);
}

async function readSource(source: Source, options: OpenOptions): Promise<Trace> {
  if (options.reader === 'vcd-stream') return readWithVcdStream(source);
  const opened = await readHeader(source);
  const file = fileForThread(source, opened);
  if (!file) return builtInDump(source, opened);
  await opened.body.return();
  return threadedTrace(file, opened);
}

/** Opens a VCD, gzip or FST file, or standard input for `-`, and reads its header. */
export async function openDump(path: string, options: OpenOptions = {}): Promise<Trace> {
  return readSource(await openSource(path), options);
}

/** The same for a dump's text, or its bytes in chunks. `name` stands for the file in messages. */
export async function parseDump(
  name: string,
  content: string | Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  options: OpenOptions = {},
): Promise<Trace> {
  return readSource(
    await sourceFromChunks(name, typeof content === 'string' ? [Buffer.from(content)] : content),
    options,
  );
}
