import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../files/locations.js';

/** The absolute paths of the Verilog twin's files. Any order compiles. */
export function twinFiles(): string[] {
  const folder = packagePath('models', 'verilog');
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.v'))
    .sort()
    .map((name) => join(folder, name));
}
