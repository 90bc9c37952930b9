import { join } from 'node:path';
import type { CaseResult } from '../compare/result.js';
import { packagePath } from '../files/locations.js';
import { findModel } from '../replay/find-model.js';
import { replay, type ReplayOptions } from '../replay/replay.js';
import { withRemarks } from '../replay/with-remarks.js';
import { fileStem } from '../reports/file-stem.js';
import type { Example } from './examples.js';

/** The one example whose Icarus trace ships with the package. */
export const RECORDED_EXAMPLE = 'gige';

/** For a machine without a simulator: compares the model with a trace that Icarus wrote earlier, and says so. */
export async function replayRecorded(example: Example, options: ReplayOptions, out?: string): Promise<CaseResult> {
  const name = `${example.name} (recorded)`;
  const targets = example.compare.map((target) => ({ ...target, model: findModel(target.model) }));
  const modelDump = out === undefined ? undefined : join(out, `${fileStem(name)}.model.vcd`);
  const trace = packagePath('vectors', 'recorded', `${example.name}.vcd.gz`);
  const result = await replay(trace, targets, { ...options, name, modelDump });
  const warning = 'No simulator ran: the model was compared with a recorded Icarus trace that ships with gxb-cosim';
  return withRemarks(result, { warnings: [warning] });
}
