import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from '../../harness/files/temporary-folder.js';

/** A new folder that holds the given files, and goes when the test file ends. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}): string {
  const { path } = temporaryFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  }
  return path;
}
