import { statSync } from 'node:fs';
import { openDump, type OpenOptions } from '../../vcd/index.js';
import { UserError } from '../user-error.js';
import { compareTraces } from './compare-traces.js';
import type { CaseResult } from './result.js';
import type { CompareOptions, Rules } from './rules.js';

function isSameFile(...paths: string[]): boolean {
  const [one, other] = paths.map((path) => (path === '-' ? undefined : statSync(path, { bigint: true })));
  return one?.isFile() === true && one.dev === other?.dev && one.ino === other.ino;
}

/** Compares a dump file with its reference. One of the two may be `-`, for standard input. */
export async function compareDumps(
  expectedPath: string,
  actualPath: string,
  rules: Rules = {},
  options: CompareOptions & OpenOptions = {},
): Promise<CaseResult> {
  if (expectedPath === '-' && actualPath === '-') throw new UserError('Only one dump can come from standard input.');
  const expected = await openDump(expectedPath, options);
  try {
    const actual = await openDump(actualPath, options);
    const isSame = isSameFile(expectedPath, actualPath);
    const result = await compareTraces(expected, actual, rules, options);
    return isSame ? { ...result, warnings: ['Both dumps are the same file', ...(result.warnings ?? [])] } : result;
  } finally {
    await expected.close();
  }
}
