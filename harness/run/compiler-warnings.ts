import { listed } from '../wording.js';
import { unescapedPath } from '../simulators/verilog-text.js';

const LOST_PARAMETER = /warning: parameter (\S+) not found in (.+)\.$/gm;
const WRONG_WIDTH = /^(.+): warning: Port \d+ \((\w+)\) of altgxb expects (\d+) bits?, got (\d+)\.$/gm;

/**
 * Icarus drops a parameter that an instance lacks, with a mere warning. Twin and model then agree on a configuration
 * that the user never meant.
 */
export function lostParameterWarnings(compilerOutput: string, scope: string): string[] {
  const path = unescapedPath(scope);
  const names = [...compilerOutput.matchAll(LOST_PARAMETER)]
    .filter((found) => found[2] === path)
    .map(([, name]) => name);
  return names.length > 0 ? [`Ignored, because ${path} has no such parameter: ${listed(names)}`] : [];
}

/** A connection of the wrong width is padded or cut in the same way. Icarus names its line, but not the instance. */
export function portWidthWarnings(compilerOutput: string): string[] {
  const warnings = [...compilerOutput.matchAll(WRONG_WIDTH)].map(
    ([, place, port, width, given]) => `${place}: ${port} of altgxb has width ${width}, but its connection ${given}`,
  );
  return [...new Set(warnings)];
}
