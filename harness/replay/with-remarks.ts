import type { CaseResult } from '../compare/result.js';

type Remarks = Pick<CaseResult, 'notes' | 'warnings' | 'findings' | 'files'>;

/** Puts more lines before a result's own. Lists that stay empty stay out of the result. */
export function withRemarks(result: CaseResult, remarks: Remarks): CaseResult {
  const lists = (Object.keys(remarks) as (keyof Remarks)[])
    .map((key) => [key, [...(remarks[key] ?? []), ...(result[key] ?? [])]] as const)
    .filter(([, list]) => list.length > 0);
  return { ...result, ...Object.fromEntries(lists) };
}
