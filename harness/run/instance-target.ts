import { findModel } from '../replay/find-model.js';
import { sortParameters, unknownParameterWarnings } from '../replay/parameters.js';
import type { Instance } from '../simulators/simulator.js';
import { unescapedPath } from '../simulators/verilog-text.js';
import type { DesignCase } from './run-design.js';

/** An `altgxb` as the compiler elaborated it. Its parameters count where the dump does not show them. */
export function instanceTarget({ path, parameters }: Instance): {
  target: DesignCase['targets'][number];
  warnings: string[];
} {
  const model = findModel('altgxb');
  const { known, unknown } = sortParameters(model, parameters);
  const warnings = unknownParameterWarnings(unknown, unescapedPath(path));
  return { target: { model, scope: path, fallback: known }, warnings };
}
