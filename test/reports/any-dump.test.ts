import test from 'ava';
import fc from 'fast-check';
import { join } from 'node:path';
import { writeReports } from '../../harness/reports/present.js';
import { summary } from '../../harness/reports/terminal/summary.js';
import { summarizeDump } from '../../vcd/index.js';
import { scratchFolder } from '../support/scratch.js';
import { compared, elementsOf } from './support.js';

const HEADER = `$timescale 1ns $end $scope module t $end
$var wire 1 c clk $end $var wire 1 b flag $end $var wire 40 v bus [39:0] $end $var real 64 r level $end
$var string 1 s text $end $var event 1 e tick $end $upscope $end $enddefinitions $end\n`;

const change = fc.oneof(
  fc.constantFrom('0b', '1b', 'xb', 'zb', 'Ub', '1e', 'r0.5 r', 'r-1e30 r', 'rnan r', 'sidle s', 's<b> s', 's s'),
  fc.string({ unit: fc.constantFrom('0', '1', 'x', 'z'), minLength: 1, maxLength: 40 }).map((bits) => `b${bits} v`),
);
const steps = fc.array(fc.array(change, { maxLength: 3 }), { minLength: 1, maxLength: 14 });
const dumpOf = (changes: string[][]) =>
  HEADER + changes.map((step, n) => [`#${10 * n}`, `${n % 2}c`, ...step, ''].join('\n')).join('');
const rules = fc.constantFrom(
  {},
  { clock: 't.clk' },
  { clock: 't.clk', latency: '1' },
  { latency: '-10ns' },
  { from: '20ns' },
);

test('however short or odd the dumps, a mismatch gets its table, its diagram and a dump that reads back', async (t) => {
  const out = scratchFolder();
  let tables = 0;
  const property = fc.asyncProperty(steps, steps, rules, async (a, b, rule) => {
    const result = await compared(dumpOf(a), dumpOf(b), rule).catch((error) =>
      error.name === 'UserError' ? undefined : Promise.reject(error),
    );
    if (!result?.first) return;
    tables++;
    const report = await writeReports([result], { args: [], out });
    t.regex(summary(report, { columns: 80, color: false }), /\n {2}(cycle|time) .*\n(.*\n)*.* actual .*\n +\^/);
    t.true(elementsOf(join(out, 'report.html')).some(({ name }) => name === 'svg'));
    t.true((await summarizeDump(join(out, 'link.merged.vcd'))).changes > 0);
  });
  await fc.assert(property, { seed: 6, numRuns: 40 });
  t.true(tables > 20);
});
