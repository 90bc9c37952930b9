import { cpSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../harness/files/locations.js';
import { scratchFolder } from './scratch.js';

/** A working copy of the built package, whose twin can be given faults. */
export function packageCopy(): string {
  const root = scratchFolder();
  for (const part of ['package.json', 'dist/harness', 'dist/models', 'dist/vcd', 'models/verilog', 'vectors']) {
    cpSync(packagePath(part), join(root, part), { recursive: true });
  }
  symlinkSync(realpathSync(packagePath('node_modules')), join(root, 'node_modules'));
  return root;
}
