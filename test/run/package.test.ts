import test from 'ava';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packagePath } from '../../harness/files/locations.js';
import { scratchFolder } from '../support/scratch.js';

test('the packed package runs outside the checkout, with its runtime dependencies alone', (t) => {
  const { scripts, ...manifest } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  t.truthy(scripts.prepare, 'an install from a git URL has to build');
  // A copy is packed, since `prepare` would rebuild dist/ under the other tests.
  const [copy, project] = [scratchFolder(), scratchFolder()];
  writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest));
  for (const folder of ['dist', 'models', 'vectors'])
    cpSync(packagePath(folder), join(copy, folder), { recursive: true });
  const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', timeout: 300_000 });
  const archive = run(copy, 'npm', 'pack', '--silent', '--offline').trim();

  const installed = join(project, 'node_modules', manifest.name);
  mkdirSync(installed, { recursive: true });
  run(installed, 'tar', '--strip-components=1', '-xf', join(copy, archive));
  for (const name of Object.keys(manifest.dependencies)) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(packagePath('node_modules', name), link);
  }
  const cli = (...args) => run(project, process.execPath, join(installed, manifest.bin['gxb-cosim']), ...args);
  t.like(JSON.parse(cli('run', 'gige', '--reader', 'vcd-stream', '--json')), { verdict: 'match' });
  t.true(cli('hdl').startsWith(realpathSync(installed)));
  t.regex(cli('--help'), /replay/, 'every command loads');
});
