import test from 'ava';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { runCli, startCli } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';
import { BENCH_ARGS, benchFolder } from './link-bench.js';

const filesIn = (folder: string) => (existsSync(folder) ? readdirSync(folder, { recursive: true }).map(String) : []);

async function until(condition: () => boolean) {
  while (!condition()) await setTimeout(20);
}

/** The living processes whose command line holds a text. */
function processesNaming(text: string): string[] {
  return readdirSync('/proc').filter((pid) => {
    try {
      return /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(text);
    } catch {
      return false;
    }
  });
}

const onLinux = process.platform === 'linux' ? test : test.skip;

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  onLinux(`${signal} leaves no simulator running and no half-written file`, async (t) => {
    const [cwd, TMPDIR] = [benchFolder(), scratchFolder()];
    const { child, result } = startCli([...BENCH_ARGS, '-D', 'CYCLES=-1'], { cwd, env: { TMPDIR } });
    await until(() => processesNaming(`+gxb_dump=${TMPDIR}`).length > 0 || child.exitCode !== null);
    child.kill(signal);
    t.is((await result).signal, signal);
    await until(() => processesNaming(TMPDIR).length === 0);
    t.deepEqual(filesIn(TMPDIR), []);
    t.deepEqual(filesIn(join(cwd, 'gxb-out')), ['.gxb-cosim']);
  });
}

test("an interrupted replay leaves no part of the model's dump", async (t) => {
  const { cwd } = await runCli(BENCH_ARGS, { cwd: benchFolder() });
  const dump = readFileSync(join(cwd, 'gxb-out/tb.hdl.vcd'));
  // Standard input stays open, so the replay cannot end by itself.
  const { child, result } = startCli(['replay', '-', '--out', 'out'], { cwd, keepsInputOpen: true, input: dump });
  await until(() => filesIn(join(cwd, 'out')).some((name) => name.endsWith('.part')) || child.exitCode !== null);
  child.kill('SIGINT');
  t.is((await result).signal, 'SIGINT');
  t.deepEqual(filesIn(join(cwd, 'out')), ['.gxb-cosim']);
});
