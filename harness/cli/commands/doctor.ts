import type { CommandModule } from 'yargs';
import { cacheRoot } from '../../files/locations.js';
import { canFetchIcarus } from '../../simulators/fetch-icarus.js';
import { locateSimulator, MissingSimulatorError } from '../../simulators/find-simulator.js';
import { installCommand } from '../../simulators/install-command.js';
import { findProgram } from '../../simulators/process.js';
import type { SimulatorName } from '../../simulators/simulator.js';
import { jsonOption } from '../options.js';

interface Tool {
  readonly name: string;
  readonly found: boolean;
  readonly version?: string;
  readonly path?: string;
  /** What is missing, and how to get it. */
  readonly advice?: string;
}

async function simulator(name: SimulatorName): Promise<Tool> {
  try {
    const { version, location } = await locateSimulator(name, { fetch: false });
    return { name, found: true, version, path: location };
  } catch (error) {
    if (!(error instanceof MissingSimulatorError)) throw error;
    const fetched = name === 'icarus' && canFetchIcarus() ? '\nOr let gxb-cosim run unpack it into the cache.' : '';
    return { name, found: false, advice: error.message + fetched };
  }
}

function partOfGtkwave(name: string, purpose: string): Tool {
  const path = findProgram(name);
  if (path) return { name, found: true, path };
  return { name, found: false, advice: `Needed only ${purpose}.\nInstall it with: ${installCommand('gtkwave')}` };
}

export const command: CommandModule<object, { json?: boolean }> = {
  command: 'doctor',
  describe: 'Say which simulators and viewers are here, and how to get the others',
  builder: (yargs) => yargs.options(jsonOption),
  handler: async ({ json }) => {
    const tools = [
      ...(await Promise.all([simulator('icarus'), simulator('verilator')])),
      partOfGtkwave('gtkwave', 'for --view'),
      partOfGtkwave('fst2vcd', 'to read FST dumps'),
    ];
    if (json) return console.log(JSON.stringify({ tools, cache: cacheRoot() }));
    for (const { name, found, version = 'found', path, advice = '' } of tools) {
      const detail = path ?? advice.replaceAll('\n', `\n${' '.repeat(20)}`);
      console.log(`${name.padEnd(11)}${(found ? version : 'missing').padEnd(9)}${detail}`);
    }
    console.log(`${'cache'.padEnd(20)}${cacheRoot()}`);
  },
};
