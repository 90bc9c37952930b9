import { spawnSync } from 'node:child_process';
import { listExamples } from '../../harness/run/examples.js';
import { twinFiles } from '../../harness/simulators/twin-files.js';
import { testWith } from '../support/optional.js';

function lint(args: readonly string[]): string {
  const options = { encoding: 'utf8', timeout: 120_000 } as const;
  const { status, stderr } = spawnSync('verilator', ['--lint-only', '-Wall', ...twinFiles(), ...args], options);
  return status === 0 ? stderr : `status ${status}: ${stderr}`;
}

for (const { name, top, files } of listExamples()) {
  testWith('verilator')(`Verilator has no warning for the example ${name}`, (t) => {
    t.is(lint(['--timing', '--top-module', top, ...files]), '');
  });
}

// What the examples leave out. The quad is plain Verilog-2005 with no delay, so it needs no --timing.
const QUADS = {
  XAUI: ['protocol="XAUI"'],
  SONET: ['protocol="SONET"', 'align_pattern="P0001010001101111"', 'channel_width=16', 'flip_rx_out="ON"'],
  'bit slip': ['channel_width=10', 'use_auto_bit_slip="OFF"', 'run_length_enable="ON"', 'run_length=5'],
  'parallel loopback': ['number_of_channels=3', 'loopback_mode="PLB"', 'use_self_test_mode="ON"'],
};

for (const [name, parameters] of Object.entries(QUADS)) {
  testWith('verilator')(`Verilator has no warning for the quad and for altgxb with ${name}`, (t) => {
    const settings = ['--default-language', '1364-2005', ...parameters.map((each) => `-G${each}`)];
    t.is(lint(['--top-module', 'gxb_quad', ...settings]), '');
    const clocks = ['-Gdata_rate=2500', '-Gpll_inclock_period=8000'];
    t.is(lint(['--timing', '--top-module', 'altgxb', ...settings.slice(2), ...clocks]), '');
  });
}
