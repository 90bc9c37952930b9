import { existsSync, readFileSync, statSync } from 'node:fs';
import type { CaseResult } from '../compare/result.js';
import { claimOutputFolder, DEFAULT_OUTPUT_FOLDER, refuseOverwrite } from '../files/overwrite.js';
import { EXIT_STATUS } from './exit-status.js';
import type { ReportFlags } from './options.js';

/**
 * Checks and makes the places that the flags name, and returns the output folder if there is one.
 * Call it before long work, so that a refusal comes at once.
 */
export function prepareOutputs(flags: ReportFlags): string | undefined {
  if (flags.junit !== undefined) claimJunit(flags.junit, flags.force);
  const out = flags.out ?? (flags.view ? DEFAULT_OUTPUT_FOLDER : undefined);
  if (out !== undefined) claimOutputFolder(out, flags.force);
  return out;
}

/** Ends a comparing command: prints the result, writes the reports and sets the exit status. */
export async function finish(cases: readonly CaseResult[], flags: ReportFlags): Promise<void> {
  const out = prepareOutputs(flags);
  const { present } = await import('../reports/present.js');
  const { json, junit, view } = flags;
  process.exitCode = EXIT_STATUS[await present(cases, { args: process.argv.slice(2), json, junit, out, view })];
}

/** For a command that could not compare. Without it, an earlier run's report would still show a pass. */
export async function failInJunit(error: string, junit: string, force: boolean): Promise<void> {
  const { writeReports } = await import('../reports/present.js');
  const args = process.argv.slice(2);
  try {
    claimJunit(junit, force);
    await writeReports([{ name: args[0], verdict: 'error', cycles: 0, signals: 0, mismatches: 0, error }], {
      args,
      junit,
    });
  } catch {
    // The user has an error already, most likely about this very file.
  }
}

function claimJunit(path: string, force?: boolean): void {
  if (!isJunitReport(path)) refuseOverwrite(path, force);
}

function isJunitReport(path: string): boolean {
  return existsSync(path) && statSync(path).isFile() && /<testsuites?\b/.test(readFileSync(path, 'latin1'));
}
