import { accessSync, constants, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from './temporary-folder.js';

/** A file that ships with the package, such as `packagePath('vectors', 'examples')`. */
export function packagePath(...parts: string[]): string {
  return join(fileURLToPath(new URL('../../..', import.meta.url)), ...parts);
}

export function cacheRoot(): string {
  const { GXB_COSIM_CACHE, XDG_CACHE_HOME } = process.env;
  return resolve(GXB_COSIM_CACHE || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'gxb-cosim'));
}

let standIn: string | undefined;

/** A writable folder of the cache. Where the cache is read-only, it lasts only as long as the process. */
export function cacheFolder(name: string): string {
  try {
    return writableFolder(join(cacheRoot(), name));
  } catch {
    standIn ??= temporaryFolder().path;
    return writableFolder(join(standIn, name));
  }
}

function writableFolder(path: string): string {
  mkdirSync(path, { recursive: true });
  accessSync(path, constants.W_OK);
  return path;
}
