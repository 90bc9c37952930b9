import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { packagePath } from '../../harness/files/locations.js';
import { runCli } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const sample = (name) => packagePath('vectors', 'samples', `${name}.json`);

test('correct RTL matches, and the K codes that it lacks are listed as never reached', async (t) => {
  const { status, json } = await runCli(['fuzz', sample('encoder/rom_encoder'), '--runs', '4', '--json']);
  const { missed } = json().cases[0].coverage[0];
  t.is(status, 0);
  t.true(missed.includes('input K28.0 at RD-'));
  t.false(missed.includes('input K28.5 at RD-'));
});

test('a fault in RTL shrinks to its one word, saved as a vector that shows it again', async (t) => {
  const { status, json, cwd } = await runCli(['fuzz', sample('faults/d7_flips'), '--json']);
  const { reproduce, files } = json().cases[0];
  t.is(status, 1);
  t.regex(readFileSync(join(cwd, reproduce[1]), 'utf8'), /\ndata +ctrl.*\n[^\n]*# D7\.\d[^\n]*\n$/);
  t.true(files.some((file) => file.endsWith('.vcd') && existsSync(join(cwd, file))));
  t.is((await runCli(reproduce, { cwd })).status, 1);
});

for (const [fault, body, outputs, message] of [
  ['names a missing port', '', { code: 'cod' }, /cod\b/],
  ['does not compile', 'wire;', { code: 'code' }, /could not compile/],
  ['hangs', 'always @(posedge clk) while (1) code = 0;', { code: 'code' }, /it hangs/],
] as const) {
  test(`a binding that ${fault} is an error`, async (t) => {
    const rtl = { files: ['m.v'], top: 'm' };
    const cwd = scratchFolder({
      'm.v': `module m(input clk, input [7:0] d, output reg [9:0] code); ${body} endmodule\n`,
      'm.json': JSON.stringify({ version: 1, model: 'encoder', rtl, clocks: ['clk'], inputs: { d: 'data' }, outputs }),
    });
    const { status, json } = await runCli(['fuzz', 'm.json', '--timeout', '1', '--jobs', '1', '--json'], { cwd });
    t.is(status, 2);
    t.regex(json().cases[0].error, message);
  });
}
