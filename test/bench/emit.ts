/** `emit` to VCD against Verilator tracing the same ports of the same link, both in CPU time. */
import assert from 'node:assert/strict';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { compareDumps } from '../../harness/compare/index.js';
import { emit } from '../../harness/emit/emit.js';
import { setupOf } from '../../harness/emit/setup.js';
import { temporaryFolder } from '../../harness/files/temporary-folder.js';
import { findProgram } from '../../harness/simulators/process.js';
import { verilatedLink } from './emit/verilated-link.js';

const LINKS = [
  { mode: 'gige', title: 'a GigE link', cycles: 1_000_000 },
  { mode: 'xaui', title: 'a XAUI link', cycles: 200_000 },
] as const;

async function cpuSeconds(work: () => Promise<unknown>) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

async function bestSeconds(dump: string, write: () => number | Promise<number>) {
  let best = Infinity;
  for (let round = 0; round < 3; round++) {
    rmSync(dump, { force: true });
    best = Math.min(best, await write());
  }
  return best;
}

export async function rows(scale: number) {
  if (!findProgram('verilator')) {
    console.error('The emit rows need Verilator.');
    return [];
  }
  const folder = temporaryFolder();
  const measured = [];
  // Our own runs come first, so that the peak memory is theirs.
  for (const { mode, title, cycles: usual } of LINKS) {
    const options = { mode, cycles: Math.ceil(usual * scale), out: join(folder.path, `${mode}.vcd`), force: true };
    const own = await bestSeconds(options.out, () => cpuSeconds(() => emit(options)));
    measured.push({ title, options, own, peak: Math.round(process.resourceUsage().maxRSS / 1024) });
  }
  const results = [];
  for (const { title, options, own, peak } of measured) {
    const { mode, cycles, out } = options;
    const theirs = join(folder.path, 'verilator.vcd');
    const run = await verilatedLink(setupOf(options), join(folder.path, `${mode}.traffic`));
    const peer = await bestSeconds(theirs, () => run(theirs));
    const rules = { expectedRoot: 'link', actualRoot: 'TOP.link', exclude: ['*.param_*'], allowEarlyEnd: true };
    const { verdict, signals, first, findings } = await compareDumps(out, theirs, rules);
    assert.equal(verdict, 'match', JSON.stringify({ first, findings }));
    const figures = (seconds: number, dump: string) =>
      `${seconds.toFixed(2)} s of CPU, ${Math.round(cycles / seconds / 1000)} k cycles/s, ${Math.round(statSync(dump).size / 1e6)} MB of VCD`;
    results.push({
      work: `emit to VCD, ${title}`,
      peer: `Verilator tracing the same ${signals} ports`,
      ratio: peer / own,
      target: 1,
      detail: `${cycles.toLocaleString('en')} cycles in ${figures(own, out)}, peak ${peak} MB; Verilator ${figures(peer, theirs)}`,
    });
  }
  folder.remove();
  return results;
}
