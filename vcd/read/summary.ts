import type { Header } from '../header.js';
import type { Extent } from './dump.js';
import { readSource, type OpenOptions } from './open.js';
import { openSource } from './source.js';

export interface Summary extends Extent {
  readonly name: string;
  readonly header: Header;
}

export interface SummaryOptions extends OpenOptions {
  /** Called now and then with the part that has been read, from 0 to 1. */
  readonly onProgress?: (done: number | undefined) => void;
}

/** Reads a whole dump, checking every record, and says what it holds. */
export async function summarizeDump(path: string, options: SummaryOptions = {}): Promise<Summary> {
  const dump = await readSource(await openSource(path), options);
  try {
    while (await dump.read()) options.onProgress?.(dump.progress?.());
    return { name: dump.name, header: dump.header, ...dump.extent() };
  } finally {
    await dump.close();
  }
}
