import type { CaseResult, Verdict } from '../compare/result.js';

/** A match needs at least one case, and every case to match. A known mismatch outranks a case that could not run. */
export function overallVerdict(cases: readonly CaseResult[]): Verdict {
  if (cases.some(({ verdict }) => verdict === 'mismatch')) return 'mismatch';
  return cases.length > 0 && cases.every(({ verdict }) => verdict === 'match') ? 'match' : 'error';
}
