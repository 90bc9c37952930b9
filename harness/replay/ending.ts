import type { CaseResult, SignalSpec } from '../compare/index.js';
import { UserError } from '../user-error.js';
import { withRemarks } from './with-remarks.js';

/** A dump's last time step, which `$finish` or a cut may have left half written. */
export interface LastStep {
  /** As results write it. */
  readonly time: string;
  /** Whether it has every change that the model makes there. */
  readonly isFinished: boolean;
}

export interface Ending {
  readonly dump: string;
  readonly lacksFinalNewline: boolean;
  readonly lastStep: LastStep | undefined;
}

/** VCD has no end mark, so a cut shows only in the last line and the last step. Throws if one is likely. */
export function judgeEnding(result: CaseResult, ending: Ending, signals: readonly SignalSpec[]): CaseResult {
  const { dump, lacksFinalNewline, lastStep } = ending;
  const advice = '--allow-early-end compares what comes before.';
  if (lacksFinalNewline && result.verdict === 'match') {
    throw new UserError(`${dump} is cut off: its last line is unfinished. ${advice}`);
  }
  // A step may list an output before the input that causes it. A sampled value comes from earlier steps.
  const isSampled = (signal: string): boolean => signals.some(({ name, clock }) => name === signal && clock);
  const { first, bySignal = [] } = result;
  if (first && first.time === lastStep?.time && !bySignal.some((each) => isSampled(each.first.signal))) {
    throw new UserError(
      `${dump} seems to be cut off: it differs from the model only in its last time step, ` +
        `where ${first.signal} is ${first.actual} at ${first.time}. ${advice}`,
    );
  }
  if (lastStep?.isFinished !== false) return result;
  const warning =
    "The dump's last time step lacks changes that the model makes: the simulator stopped there, or the dump is cut off";
  return withRemarks(result, { warnings: [warning] });
}
