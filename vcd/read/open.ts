import type { Trace } from '../trace.js';
import { VcdError } from '../vcd-error.js';
import { BodyParser } from './body-parser.js';
import { parseBody, readHeader } from './dump.js';
import { openSource, sourceFromChunks, type Source } from './source.js';

export const READERS = ['built-in', 'vcd-stream'] as const;
export type Reader = (typeof READERS)[number];

export interface OpenOptions {
  /** Default `built-in`. */
  readonly reader?: Reader;
}

async function traceOf(source: Source, options: OpenOptions): Promise<Trace> {
  if (options.reader === 'vcd-stream') throw new VcdError('the vcd-stream reader is not available yet');
  const { header, setup, body } = await readHeader(source);
  const batches = parseBody(new BodyParser(setup), body);
  return {
    name: source.name,
    header,
    read: async () => (await batches.next()).value ?? undefined,
    close: async () => void (await body.return()),
    progress: () => source.progress(),
  };
}

/** Opens a VCD, gzip or FST file, or standard input for `-`, and reads its header. */
export async function openDump(path: string, options: OpenOptions = {}): Promise<Trace> {
  return traceOf(await openSource(path), options);
}

/** The same for a dump's text, or its bytes in chunks. `name` stands for the file in messages. */
export async function parseDump(
  name: string,
  content: string | Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  options: OpenOptions = {},
): Promise<Trace> {
  return traceOf(await sourceFromChunks(name, typeof content === 'string' ? [Buffer.from(content)] : content), options);
}
