import type { CaseResult } from '../compare/result.js';
import type { Excerpt } from './analysis/excerpt.js';

/** A result, with what was learnt from its evidence. `files` includes the waveforms written for it. */
export interface CaseReport extends CaseResult {
  readonly excerpt?: Excerpt;
  readonly likelyCauses?: readonly string[];
  readonly saveFile?: string;
  /** The times that the merged dump covers, if it leaves some out. */
  readonly window?: string;
}

/** Everything that one invocation has to tell. */
export interface Report {
  /** The arguments after `gxb-cosim`. */
  readonly args: readonly string[];
  readonly cases: readonly CaseReport[];
  /** Files that cover all the cases. */
  readonly files: readonly string[];
}
