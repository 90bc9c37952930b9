import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../files/temporary-folder.js';
import type { Command } from './process.js';
import type { Design, Executable, Instance, Simulator } from './simulator.js';
import { buildStep, languageOf, sourceArguments } from './sources.js';
import { dropDumpCalls, instancesOf } from './vvp-text.js';

export interface IcarusPrograms {
  readonly iverilog: Command;
  readonly vvp: Command;
}

const DUMP_MODULE = 'gxb_cosim_dump';
const COMPILED = 'design.vvp';
const GENERATION = { 'verilog-2005': '-g2005', systemverilog: '-g2012' };

/** Icarus builds in a moment, so nothing is cached. */
export class Icarus implements Simulator {
  readonly name = 'icarus';
  readonly fourState = true;
  readonly location: string;

  constructor(
    private readonly programs: IcarusPrograms,
    readonly version: string,
  ) {
    this.location = programs.iverilog.program;
  }

  async build(design: Design): Promise<Executable> {
    const folder = temporaryFolder();
    const compiled = join(folder.path, COMPILED);
    try {
      const compilerOutput = await this.compile(design, folder.path);
      if (design.dumpScopes) {
        writeFileSync(compiled, dropDumpCalls(readFileSync(compiled, 'latin1'), `${DUMP_MODULE}.v`), 'latin1');
      }
      // Without -N, $stop waits at a prompt.
      const { vvp } = this.programs;
      return { ...vvp, args: [...vvp.args, '-N', compiled], compilerOutput };
    } catch (error) {
      folder.remove();
      throw error;
    }
  }

  async instances(design: Design): Promise<Instance[]> {
    const folder = temporaryFolder();
    try {
      await this.compile(design, folder.path);
      return instancesOf(readFileSync(join(folder.path, COMPILED), 'latin1'));
    } finally {
      folder.remove();
    }
  }

  private compile(design: Design, folder: string): Promise<string> {
    const { iverilog } = this.programs;
    const language = languageOf(design);
    const generated = { ...design.generated };
    const args = [...iverilog.args, '-o', COMPILED, '-s', design.top, ...(language ? [GENERATION[language]] : [])];
    if (design.dumpScopes) {
      generated[`${DUMP_MODULE}.v`] = dumpModule(design.dumpScopes);
      args.push('-s', DUMP_MODULE);
    }
    args.push(...sourceArguments({ ...design, generated }, folder));
    return buildStep({ ...iverilog, args }, folder, `Icarus could not compile ${design.top}`);
  }
}

function dumpModule(scopes: readonly string[]): string {
  return `module ${DUMP_MODULE};
  reg [8*4096-1:0] file;
  initial if ($value$plusargs("gxb_dump=%s", file)) begin
    $dumpfile(file);
${scopes.map((scope) => `    $dumpvars(1, ${scope});`).join('\n')}
  end
endmodule
`;
}
