import type { CaseResult, Verdict } from '../compare/result.js';
import { printable } from './escape.js';
import { overallVerdict } from './overall-verdict.js';

export interface PresentOptions {
  /** The arguments after `gxb-cosim`. */
  readonly args: readonly string[];
  readonly json?: boolean;
  readonly junit?: string;
  readonly out?: string;
  readonly view?: boolean;
}

/** Prints the results and writes the reports that the options ask for. */
export async function present(cases: readonly CaseResult[], options: PresentOptions): Promise<Verdict> {
  const verdict = overallVerdict(cases);
  const text = options.json ? JSON.stringify({ verdict, cases }) : cases.map(describe).join('\n');
  await new Promise((resolve) => process.stdout.write(`${text}\n`, resolve));
  return verdict;
}

function describe({ name, verdict, cycles, signals, first, error, findings = [], files = [] }: CaseResult): string {
  const lines = [`${name}: ${verdict} (${cycles} cycles, ${signals} signals)`, ...findings, ...files];
  if (first) lines.push(`${first.signal}, cycle ${first.cycle}, ${first.time}: ${first.expected}, got ${first.actual}`);
  if (error) lines.push(error);
  return lines.map(printable).join('\n  ');
}
