import { excerpt, type ProcessResult } from '../simulators/process.js';

/** How Icarus and Verilator print `$error` and `$fatal`. */
const FAILURE = /^(ERROR|FATAL): |^(\[\d+\] )?%Error: .*Assertion failed/m;
const REFUSAL = /altgxb: illegal parameter: (.*)/;

/** What the test bench itself said went wrong, if anything. A bare `$stop` is just a way to end. */
export function benchFailure({ status, output }: ProcessResult): string | undefined {
  const refusal = REFUSAL.exec(output);
  if (refusal) return `The twin stopped the simulation: ${refusal[1]}`;
  const start = output.search(FAILURE);
  if (start >= 0) return `The test bench failed its own check:${excerpt(output.slice(start), 'first', 3)}`;
  if (status === 0 || status === 1) return undefined;
  return `The simulator ended with status ${status}:${excerpt(output, 'last', 3)}`;
}
