import { openDump, type OpenOptions } from '../../vcd/index.js';
import { UserError } from '../user-error.js';
import { compareTraces } from './compare-traces.js';
import type { CaseResult } from './result.js';
import type { CompareOptions, Rules } from './rules.js';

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
    return await compareTraces(expected, await openDump(actualPath, options), rules, options);
  } finally {
    await expected.close();
  }
}
