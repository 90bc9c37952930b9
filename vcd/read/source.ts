import { spawn } from 'node:child_process';
import { closeSync, createReadStream, fstatSync, openSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { VcdError } from '../vcd-error.js';

/** Each chunk is valid until the next is asked for. */
export type Chunks = AsyncGenerator<Uint8Array, void>;

export interface PlainFile {
  readonly path: string;
  readonly size: number;
}

/** The text of a dump as UTF-8, whatever it was packed in. */
export interface Source {
  readonly name: string;
  readonly chunks: Chunks;
  /** Set if the chunks are the very bytes of a file, so that another thread can read any part of it. */
  readonly plainFile?: PlainFile;
  progress(): number | undefined;
}

/** Small enough for a chunk and its batch to stay in the processor's cache. */
const CHUNK_BYTES = 1 << 18;
const SNIFFED_BYTES = 9;
const FST_IDLE_MS = 10 * 60_000;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  EACCES: 'permission denied',
  EISDIR: 'this is a folder, not a dump',
  Z_BUF_ERROR: 'the gzip data is cut off',
  Z_DATA_ERROR: 'the gzip data is damaged',
  ERR_ENCODING_INVALID_ENCODED_DATA: 'the UTF-16 text is damaged or cut off',
};

function explained(name: string, error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === undefined ? error : new VcdError(`${name}: ${CAUSES[code] ?? message}`);
}

async function* explaining(name: string, chunks: AsyncIterable<Uint8Array>): Chunks {
  try {
    yield* chunks;
  } catch (error) {
    throw explained(name, error);
  }
}

/** Reads part of a regular file. Blocking reads are the fastest; the pause after each lets signals and timers in. */
export async function* fileChunks(
  path: string,
  start = 0,
  end = Infinity,
  onRead?: (position: number) => void,
): Chunks {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    for (let position = start; position < end;) {
      const length = readSync(descriptor, buffer, 0, Math.min(CHUNK_BYTES, end - position), position);
      if (length === 0) return;
      position += length;
      onRead?.(position);
      yield buffer.subarray(0, length);
      await setImmediate();
    }
  } catch (error) {
    throw explained(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Puts bytes back in front of the chunks. Closing the result closes them too, even if it was never read. */
export function prepend(head: Uint8Array, rest: Chunks): Chunks {
  let pending: Uint8Array | undefined = head;
  const chunks: Chunks = {
    next() {
      const value = pending;
      pending = undefined;
      return value ? Promise.resolve({ value, done: false }) : rest.next();
    },
    return: () => rest.return(),
    throw: (error) => rest.throw(error),
    [Symbol.asyncIterator]: () => chunks,
  };
  return chunks;
}

async function readHead(chunks: Chunks): Promise<Buffer> {
  let head = Buffer.alloc(0);
  while (head.length < SNIFFED_BYTES) {
    const next = await chunks.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  return head;
}

async function* gunzipped(chunks: Chunks): Chunks {
  async function* copies(): Chunks {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  const packed = Readable.from(copies(), { objectMode: false });
  // An error reaches the reader through the last stream.
  yield* pipeline(packed, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined) as AsyncIterable<Buffer>;
}

async function* fromUtf16(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding, { fatal: true });
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

async function* fromFst(path: string): Chunks {
  const child = spawn('fst2vcd', ['-f', resolve(path)], { stdio: ['ignore', 'pipe', 'pipe'] });
  const stop = (): void => void child.kill('SIGKILL');
  const watchdog = setTimeout(stop, FST_IDLE_MS).unref();
  process.once('exit', stop);
  let messages = '';
  child.stderr.on('data', (text: Buffer) => (messages = (messages + text.toString()).slice(-300)));
  const failure = new Promise<string | undefined>((settle) => {
    child.on('error', () => settle('reading FST needs fst2vcd, which comes with GTKWave, on the PATH'));
    child.on('close', (status) => settle(status === 0 ? undefined : `fst2vcd could not read it. ${messages}`.trim()));
  });
  try {
    for await (const chunk of child.stdout as AsyncIterable<Buffer>) {
      watchdog.refresh();
      yield chunk;
    }
    const cause = await failure;
    if (cause) throw new VcdError(`${path}: ${cause}`);
  } finally {
    clearTimeout(watchdog);
    process.off('exit', stop);
    stop();
  }
}

type Format = 'gzip' | 'fst' | 'utf-16le' | 'utf-16be' | 'utf-8-bom' | 'plain';

function formatOf(head: Buffer): Format {
  const start = head.toString('hex', 0, SNIFFED_BYTES);
  if (start.startsWith('1f8b')) return 'gzip';
  // FST starts with its 329-byte header block, or with the block that wraps a packed file.
  if (start === '000000000000000149' || start.startsWith('fe0000')) return 'fst';
  if (/^(fffe|([1-7].|0[9ad])00..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00([1-7].|0[9ad])00)/.test(start)) return 'utf-16be';
  return start.startsWith('efbbbf') ? 'utf-8-bom' : 'plain';
}

/** Looks at the first bytes, not the name, to undo gzip, FST, UTF-16 and a byte-order mark. */
async function unpack(name: string, raw: Chunks, path?: string, mayBeGzip = true): Promise<[Chunks, Format]> {
  const head = await readHead(raw);
  const format = formatOf(head);
  const chunks = prepend(format === 'utf-8-bom' ? head.subarray(3) : head, raw);
  if (format === 'gzip' && mayBeGzip) {
    return [(await unpack(name, explaining(name, gunzipped(chunks)), undefined, false))[0], format];
  }
  if (format === 'utf-16le' || format === 'utf-16be') return [explaining(name, fromUtf16(chunks, format)), format];
  if (format !== 'fst') return [chunks, format];
  await raw.return();
  if (path === undefined) throw new VcdError(`${name}: FST can only be read from a file, not from a pipe or gzip`);
  return [fromFst(path), format];
}

export async function sourceFromChunks(
  name: string,
  bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<Source> {
  async function* limited(): Chunks {
    for await (const chunk of bytes) {
      for (let at = 0; at < chunk.length; at += CHUNK_BYTES) yield chunk.subarray(at, at + CHUNK_BYTES);
    }
  }
  const [chunks] = await unpack(name, explaining(name, limited()));
  return { name, chunks, progress: () => undefined };
}

/** Opens a file, a named pipe, or standard input for `-`. */
export async function openSource(path: string): Promise<Source> {
  if (path === '-') return sourceFromChunks('standard input', process.stdin);
  let size: number;
  try {
    const descriptor = openSync(path, 'r');
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) return await sourceFromChunks(path, createReadStream(path, { fd: descriptor }));
    closeSync(descriptor);
    size = stats.size;
  } catch (error) {
    throw explained(path, error);
  }
  let position = 0;
  const raw = fileChunks(path, 0, Infinity, (reached) => (position = reached));
  const [chunks, format] = await unpack(path, raw, path);
  const progress = (): number | undefined => (format === 'fst' ? undefined : Math.min(1, position / size));
  return { name: path, chunks, plainFile: format === 'plain' ? { path, size } : undefined, progress };
}
