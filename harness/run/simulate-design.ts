import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { copyFileAtomic, writeFileAtomic } from '../files/atomic-file.js';
import { excerpt } from '../simulators/process.js';
import { simulate, type SimulateOptions } from '../simulators/simulate.js';
import type { Design, Simulator } from '../simulators/simulator.js';
import { UserError } from '../user-error.js';
import { benchFailure } from './bench-report.js';

export interface Simulation {
  readonly dump: string;
  /** The kept copies of the dump and the log. */
  readonly files: readonly string[];
  readonly compilerOutput: string;
  readonly failure?: string;
}

export interface SimulationOptions extends Omit<SimulateOptions, 'dump'> {
  /** A folder of the caller's, in which the dump grows. */
  readonly scratch: string;
  /** The dump and the log are kept under this path, with an ending each. */
  readonly keepAs?: string;
}

/** Builds and runs a design, and dumps its `dumpScopes`. */
export async function simulateDesign(
  simulator: Simulator,
  design: Design,
  { scratch, keepAs, ...options }: SimulationOptions,
): Promise<Simulation> {
  const executable = await simulator.build(design);
  const draft = join(scratch, 'dump.vcd');
  const result = await simulate(executable, { ...options, dump: draft });
  if (!existsSync(draft)) throw new UserError(`the simulation wrote no dump${excerpt(result.output, 'last')}`);
  const failure = benchFailure(result);
  const { compilerOutput } = executable;
  if (keepAs === undefined) return { compilerOutput, failure, dump: draft, files: [] };
  const [dump, log] = [`${keepAs}.hdl.vcd`, `${keepAs}.sim.log`];
  writeFileAtomic(log, compilerOutput + result.output);
  await copyFileAtomic(draft, dump);
  return { compilerOutput, failure, dump, files: [dump, log] };
}
