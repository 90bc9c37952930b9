import test from 'ava';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findVectors } from '../../harness/golden/find-vectors.js';
import { runVectors, type GoldenOptions } from '../../harness/golden/run-vectors.js';
import { runCli } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const vector = (model: string, table: string) => `version: 1\nmodel: ${model}\n${table.replaceAll(' | ', '\n')}\n`;

async function run(text: string, options: GoldenOptions = { only: 'model' }, others = {}) {
  const path = join(scratchFolder({ 'a.gxv': text, ...others }), 'a.gxv');
  const results = await runVectors(findVectors([path]), options);
  return { ...results[0], results, text: readFileSync(path, 'utf8') };
}

// Each table passes as it stands, and fails once the text after it replaces the text before.
const FEATURES = {
  'numbers in any base': ['encoder', "data code | 0x83 10'b10_1110_0011 | 'd120 'h0CC", 'h0CC', 'h0CD'],
  'the control flag of an expected symbol': ['decoder', 'code data | 17C K28.5 | 15C d28.5', 'd28.5', 'k28.5'],
  'a bare byte among symbols, which is data': ['decoder', 'code data | 17C K:BC | 15C BC', '15C', '283'],
  'running disparity of input codes': [
    'decoder',
    'code disperr | K28.5 0 | . 0 | K28.5! 1 | invalid 0 | K28.5 0',
    '!',
    '',
  ],
  'the column of an expected code': ['encoder', 'data code | K28.5 K28.5- | K28.5 K28.5+', 'K28.5+', 'K28.5-'],
  'a choice of values': ['encoder', 'data code | K28.5 283/17C', '/17C', '/17D'],
  'a cell that the source does not state': ['encoder', 'data code? | K28.5 17C?', '17C?', '283?'],
  'latency, up to the last row': ['word_aligner', 'word_in word_out+1 | 001 001 | 002 002', '002 002', '002 003'],
  'a late input': ['encoder', 'data+1 code | K28.5 0B9 | . 17C', 'data+1', 'data'],
  'slices and joined ports': ['decoder', 'code data[7:5] errdetect&disperr | 17C 5 0 | 17C 5 1', '17C 5 1', '000 x 1'],
  'a clock column': ['encoder', 'clk data code | 1 K28.5 17C | 0 . 17C | 1 . 283', '0 .', '1 .'],
  'nested repeats': [
    'encoder',
    'repeat data code | repeat 2 | repeat 3 | 2 K28.5 x | end | end | 1 . 17C',
    '1 . 17C',
    '2 . 17C',
  ],
  'a column wider than 32 bits': [
    'rate_matcher',
    'parameters: lanes=4 | repeat word_in word_out+6 | 8 0 x | 1 8000000100000001 8000000100000001',
    ' 8000000100000001 8',
    ' 8000000100000001 0',
  ],
  'a remark column and letter case': [
    'Byte_Serializer',
    'PARAMETERS: WIDTH=8 | WORD_IN Word_Out Notes | ab01 01 low | . AB',
    'AB',
    'AC',
  ],
};

for (const [feature, [model, table, before, after]] of Object.entries(FEATURES)) {
  test(`a vector checks ${feature}`, async (t) => {
    t.like(await run(vector(model, table)), { verdict: 'match', error: undefined });
    t.like(await run(vector(model, table.replace(before, after))), { verdict: 'mismatch', error: undefined });
  });
}

test('a mismatch names the line, on the model and on the twin, with exit status 1', async (t) => {
  const cwd = scratchFolder({ 'a.gxv': vector('encoder', 'repeat data code | 2 K28.5 x | 1 K28.5 283?') });
  const { status, json } = await runCli(['golden', 'a.gxv', '--json'], { cwd });
  t.is(status, 1);
  const found = {
    first: { signal: 'code', cycle: 2, expected: '1010000011', actual: '0101111100' },
    findings: ['a.gxv:5 expects 283? under code, which its source does not state'],
  };
  t.like(json().cases, [
    { name: 'a.gxv on model', ...found },
    { name: 'a.gxv on icarus', ...found },
  ]);
});

test('a table that checks nothing, or cannot be read against the model, is never a match', async (t) => {
  const refused: [string, string, RegExp][] = [
    ['encoder', 'data | 00', /no output column/],
    ['encoder', 'data code | 00 x', /:3: every output cell is a don't-care/],
    ['encoder', 'repeat data code | 5 K28.5 x?', /nothing to check/],
    ['quad', 'parameters: operation_mode=tx channel_width=8 | tx_word rx_out | x 00', /leave rx_out unused/],
    ['encoder', 'data code | 00 ?', /:4: "\?" under code: it has no value yet/],
    ['encodre', 'data code | 00 x', /Did you mean encoder/],
    ['encoder', 'dta code | 00 x', /:3: column "dta".*Did you mean data/],
    ['encoder', 'data[8] code | 0 x', /data is \[7:0\]/],
    ['encoder', 'data data[3:0] code | 00 0 x', /drives the same bits/],
    ['encoder', 'data&ctrl code | 0 x', /equally wide/],
    ['encoder', 'data code | 188 x', /hexadecimal, and "188" does not fit in 8 bits/],
    ['encoder', 'data code | 83 2.00E+03', /a spreadsheet has read it/],
    ['encoder', 'data ctrl code | K28.5 0 x', /Write the byte/],
    ['encoder', 'data code | 00/01 x', /only an output/],
    ['encoder', 'data code | . x', /no cell above/],
    ['decoder', 'code data | D21.5! x', /D21.5 has no wrong disparity/],
    ['encoder', 'repeat data code | repeat 99999 | 99999 00 x | end', /passes the limit of 1000000 cycles/],
    ['encoder', 'parameters: colour=red | data code | 00 x', /has no parameter colour/],
    ['encoder', 'period: 8000 | data code | 00 x', /takes no period/],
    [
      'altgxb',
      'parameters: operation_mode=tx protocol=gige pll_inclock_period=8000 | tx_out | 0',
      /give a row's length/,
    ],
  ];
  for (const [model, table, message] of refused) {
    const { verdict, error } = await run(vector(model, table));
    t.is(verdict, 'error', table);
    t.regex(error ?? '', message);
  }
});

test('a bad file in a folder does not hide the others', async (t) => {
  const folder = scratchFolder({ 'a.CSV': 'nonsense', 'in/b.gxv': vector('encoder', 'data code | K28.5 17C') });
  t.like(await runVectors(findVectors([folder]), { only: 'model' }), [{ verdict: 'error' }, { verdict: 'match' }]);
});

const update = { update: true };

test('--update records the outputs, and keeps comments, repeats and don’t-cares', async (t) => {
  const table =
    '# Mine | repeat data code rd | repeat 3 # idle | 1 K28.5 000 x | 1 D16.2 ? . | end # done | 2 K28.5 ? ? # last';
  const { text, results } = await run(vector('encoder', table), update);
  t.like(results, [{ verdict: 'match' }, { verdict: 'match' }]);
  const lines = text.replaceAll(/ +/g, ' ').trim().split('\n');
  t.deepEqual(lines.slice(0, 2), ['version: 1', 'trust: recorded']);
  t.deepEqual(lines.slice(4), [
    '# Mine',
    'repeat data code rd',
    'repeat 3 # idle',
    '1 K28.5 K28.5- x',
    '1 D16.2 D16.2+ x',
    'end',
    '# done',
    '1 K28.5 K28.5- 1 # last',
    '1 K28.5 K28.5+ 0',
  ]);
  t.like(await run(text, update), { text });
});

test('--update adds every output to a table of inputs, and keeps its separator', async (t) => {
  const { text } = await run(vector('decoder', 'cycle;code | a;17C | b;17C'), update);
  t.regex(text, /^cycle;code;data;ctrl;errdetect;disperr;rd\na;17C;BC;1;0;0;1\nb;17C;BC;1;1;1;1\n$/m);
  t.like(await run(text), { verdict: 'match', signals: 5 });
});

test('--update says what to do where one cell cannot hold the value', async (t) => {
  const text = vector('quad', 'parameters: protocol=XAUI | repeat tx_in rx_out | 40 K:07 ?');
  const result = await run(text, { ...update, only: 'model' });
  t.like(result, { verdict: 'error', text });
  t.regex(result.error ?? '', /:5: .*Add a column for rx_ctrldetect/);
});

test('only a baseline that no longer holds suggests --update', async (t) => {
  const notes = async (trust: string) => (await run(vector('encoder', `trust: ${trust} | data code | 00 000`))).notes;
  t.regex((await notes('recorded'))?.join() ?? '', /--update/);
  t.is(await notes('documented'), undefined);
});

test('--update never rewrites a vector that has a source', async (t) => {
  for (const field of ['trust: documented', 'trust: borrowed', 'trust: chosen', 'source: Figure 3-18']) {
    const text = vector('encoder', `${field} | data code | K28.5 000`);
    t.like(await run(text, update), { verdict: 'error', text });
  }
  t.regex((await runVectors(findVectors(['figure-3-9']), update))[0].error ?? '', /comes with gxb-cosim/);
  t.like(await runCli(['golden', '--update']), { status: 2 });
});

/** Runs a table on an encoder that always sends `code`. */
function onRtl(table: string, options = {}, code = "10'h17C") {
  return run(`version: 1\nbinding: stuck.json\n${table}`, options, {
    'stuck.v': `module stuck (input clk, input [7:0] d, input k, output reg [9:0] q);
      always @(posedge clk) q <= ${code};
    endmodule`,
    'stuck.json': JSON.stringify({
      version: 1,
      model: 'encoder',
      rtl: { files: ['stuck.v'], top: 'stuck' },
      clocks: ['clk'],
      inputs: { d: 'data', k: 'ctrl' },
      outputs: { code: { from: 'q', latency: 1 } },
    }),
  });
}

test("a binding's vector is judged by its cells, or by the standard if it has none", async (t) => {
  t.like(await onRtl('data\nK28.5\nK28.5'), { verdict: 'mismatch', error: undefined });
  t.like(await onRtl('data code\nK28.5 17C\nK28.5 283'), { verdict: 'mismatch', first: { cycle: 1 } });
  const { text } = await onRtl('data code\nK28.5 ?\nK28.5 ?', update);
  t.regex(text, /K28.5 +K28.5-\nK28.5 +K28.5-\n$/);
  t.like(await onRtl(text.slice(text.indexOf('data'))), { verdict: 'match' });
});

test('an unknown or unbound output is never a match, and never recorded as a pass', async (t) => {
  const [table, unknown] = ['data code\nK28.5 17C/15C', "10'b0101x11100"];
  t.like(await onRtl(table, {}, unknown), { verdict: 'mismatch' });
  t.regex((await onRtl(table, update, unknown)).error ?? '', /:4: code is x or z/);
  t.like(await onRtl('data rd\nK28.5 1'), { verdict: 'error' });
});
