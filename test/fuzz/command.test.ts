import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { runCli } from '../support/cli.js';
import { testWith } from '../support/optional.js';
import { packageCopy } from '../support/package-copy.js';
import { scratchFolder } from '../support/scratch.js';

/** The command line of a package whose twin has a fault. */
function withFault(file, from, to) {
  const [root, cwd] = [packageCopy(), scratchFolder()];
  const path = join(root, 'models', 'verilog', file);
  const source = readFileSync(path, 'utf8');
  if (source.replace(from, to) === source) throw new Error(`${file} no longer holds ${from}`);
  writeFileSync(path, source.replace(from, to));
  const run = (args) =>
    new Promise<{ status: unknown; result }>((resolve) => {
      execFile(
        process.execPath,
        [join(root, 'dist/harness/cli/main.js'), ...args, '--json'],
        { cwd },
        (error, stdout) => resolve({ status: error?.code ?? 0, result: JSON.parse(stdout).cases.at(-1) }),
      );
    });
  return { run, cwd };
}

test('the twin matches the model in a case of every target', async (t) => {
  const { status, json } = await runCli(['fuzz', '--runs', '1', '--json']);
  const listed = (await runCli(['fuzz', '--list', '--json'])).json().targets;
  t.deepEqual(
    json().cases.map(({ name, verdict }) => [name, verdict]),
    listed.map(({ name }) => [name, 'match']),
  );
  t.is(status, 0);
});

testWith('verilator')('both simulators give the same result for a seed', async (t) => {
  const results = await Promise.all(
    ['icarus', 'verilator'].map((sim) => runCli(['fuzz', 'deskew', '--runs', '3', '--sim', sim, '--json'])),
  );
  const [icarus, verilator] = results.map(({ json }) => json().cases);
  t.is(icarus[0].verdict, 'match');
  t.deepEqual(verilator, icarus);
});

test('a fault shrinks to the shortest case, saved as a vector with its VCD and a command that replays it', async (t) => {
  const { run, cwd } = withFault('gxb_sync48.v', 'data == K28_5', "(data == K28_5 || data == 8'h1c)");
  const { status, result } = await run(['fuzz', 'sync48']);
  t.is(status, 1);
  t.like(result.first, { signal: 'loss_of_sync', cycle: 0, expected: '1', actual: '0' });
  const [command, vector] = result.reproduce;
  t.is(command, 'golden');
  t.regex(readFileSync(join(cwd, vector), 'utf8'), /\n *1 +1C +1 +0 +1\n$/);
  t.true(existsSync(join(cwd, 'gxb-out', 'sync48.merged.vcd')));
  t.is((await run(result.reproduce)).status, 1);
  t.is((await runCli(result.reproduce, { cwd })).status, 0);
});

test('an x from the twin is a mismatch, even where the model has 1', async (t) => {
  const { run } = withFault('gxb_sync48.v', /assign loss_of_sync = (.*);/, "assign loss_of_sync = $1 ? 1'bx : 1'b0;");
  const { status, result } = await run(['fuzz', 'sync48']);
  t.is(status, 1);
  t.like(result.first, { signal: 'loss_of_sync', actual: 'x' });
});

test('a fault in the timed shell is saved as a test bench that shows it', async (t) => {
  const { run, cwd } = withFault('timed/gxb_cru.v', 'SAMPLES_TO_LOCK = 160', 'SAMPLES_TO_LOCK = 161');
  const { status, result } = await run(['fuzz', 'altgxb']);
  t.is(status, 1);
  t.regex(result.first.signal, /rx_freqlocked/);
  t.is((await run(result.reproduce)).status, 1);
  t.is((await runCli(result.reproduce, { cwd })).status, 0);
});

for (const [args, message] of [
  [['gigee'], /no target or file gigee\. Did you mean gige\?/],
  [['--shard', '0/4'], /--shard takes I\/N/],
  [['--time', 'soon'], /--time takes a time/],
  [['--runs', '0'], /--runs takes a whole number/],
  [['encoder', '--runs', '1', '--shard', '2/2'], /shard 2\/2 has no cases/],
] as const) {
  test(`fuzz ${args.join(' ')} is refused`, async (t) => {
    const { status, stderr } = await runCli(['fuzz', ...args]);
    t.is(status, 2);
    t.regex(stderr, message);
  });
}
