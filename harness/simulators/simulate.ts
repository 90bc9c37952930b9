import { UserError } from '../user-error.js';
import { excerpt, runProcess, type Command, type ProcessResult } from './process.js';

export const DEFAULT_TIMEOUT_SECONDS = 60;

export interface SimulateOptions {
  /** Each with its leading `+`. */
  readonly plusargs?: readonly string[];
  /** The VCD file for the design's `dumpScopes`. */
  readonly dump?: string;
  readonly cwd?: string;
  readonly timeoutSeconds?: number;
}

/** Runs a built design until it ends by itself, and throws if it does not. `$fatal` and `$stop` give status 1. */
export async function simulate(executable: Command, options: SimulateOptions = {}): Promise<ProcessResult> {
  const { plusargs = [], dump, cwd, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = options;
  const args = [...executable.args, ...(dump ? [`+gxb_dump=${dump}`] : []), ...plusargs];
  const result = await runProcess({ ...executable, args }, { cwd, timeoutSeconds });
  const lastWords = excerpt(result.output, 'last', 6);
  if (result.timedOut) {
    throw new UserError(
      `the simulation did not finish within ${timeoutSeconds} s. ` +
        `End the test bench with $finish, or allow more time with --timeout.${lastWords}`,
    );
  }
  if (result.signal) throw new UserError(`the simulator was ended by ${result.signal}${lastWords}`);
  return result;
}
