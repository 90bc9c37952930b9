import type { CaseResult } from '../compare/result.js';
import { withRemarks } from '../replay/with-remarks.js';
import type { Design } from '../simulators/simulator.js';
import { unescapedPath } from '../simulators/verilog-text.js';
import { UserError } from '../user-error.js';
import { instanceTarget } from './instance-target.js';
import { libraryFor } from './library.js';
import { runDesign, type RunOptions } from './run-design.js';

/** Runs a user's test bench, and gives one result for each `altgxb` in it. */
export async function runBench(
  bench: Design,
  options: RunOptions & { readonly libraries?: readonly string[] },
): Promise<CaseResult[]> {
  const { files, notes } = libraryFor(options.libraries ?? [], bench.files);
  const design = { ...bench, files: [...files, ...bench.files] };
  const instances = (await options.simulator.instances(design)).filter(({ module }) => module === 'altgxb');
  if (instances.length === 0)
    throw new UserError(`${bench.top} holds no instance of altgxb, so nothing can be compared`);
  const cases = instances
    .sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }))
    .map(instanceTarget)
    .map(({ target, warnings }) => ({ name: unescapedPath(target.scope), targets: [target], warnings }));
  const results = await runDesign(bench.top, design, cases, options);
  return results.map((result) => withRemarks(result, { notes }));
}
