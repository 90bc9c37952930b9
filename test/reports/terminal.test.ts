import test from 'ava';
import { stripVTControlCharacters } from 'node:util';
import { detectStyle } from '../../harness/reports/terminal/style.js';
import { bitsOf, dumpOf, encodeAll, timed } from '../decode/lines.js';
import { broken, bus, clockedDump, compared, LINK, passed, printed } from './support.js';

const CODES = encodeAll(LINK);
const encoder = (codes: number[]) =>
  clockedDump({
    data: bus(
      LINK.map((symbol) => symbol & 255),
      8,
    ),
    ctrl: bus(
      LINK.map((symbol) => symbol >> 8),
      1,
    ),
    code: bus(codes, 10),
    state: bus(
      LINK.map((_, n) => Number(n > 10)),
      1,
    ),
  });
const wrongColumn = await compared(encoder(CODES), encoder(CODES.with(10, 0x283)), undefined, {
  name: 'encoder',
  signals: [
    { name: 'tb.data', role: 'input', clock: 'tb.clk', display: { as: 'byte', ctrl: 'tb.ctrl' } },
    { name: 'tb.ctrl', role: 'input', clock: 'tb.clk' },
    { name: 'tb.code', clock: 'tb.clk', display: { as: 'code' } },
    { name: 'tb.state', role: 'state', clock: 'tb.clk', labels: ['HUNT', 'SYNC'] },
  ],
});

test('a mismatch shows its signal, cycle, time and values, then the cycles around it by name', async (t) => {
  t.is(
    await printed([wrongColumn], 70),
    `encoder: mismatch (122 cycles, 1 signal, 1 mismatch)
  First mismatch: tb.code at cycle 10 (84000ps)
    expected  0101111100  K28.5-
    actual    1010000011  K28.5+
              ^^^^^^^^^^

  cycle            7       8       9       10      11      12
  data   input     D16.2   K28.5   D16.2   K28.5   D16.2   K28.5
  ctrl   input     0       1       0       1       0       1
  code   expected  D16.2+  K28.5-  D16.2+  K28.5-  D16.2+  K28.5-
         actual    D16.2+  K28.5-  D16.2+  K28.5+  D16.2+  K28.5-
                                           ^^^^^^
  state  state     HUNT    .       .       .       SYNC    .

  Likely cause: code has the right symbols, from the other disparity
    column.

For waveforms, add --view or --out DIR.
`,
  );
});

test('a wrong code on a serial pin is shown as code groups', async (t) => {
  const [expected, actual] = [CODES, CODES.with(24, 0x05d)].map((codes) =>
    dumpOf({ tx_out: timed(bitsOf(codes), 800) }),
  );
  const text = await printed([await compared(expected, actual)]);
  t.regex(text, /First mismatch: tb\.tx_out at 192800ps/);
  t.regex(text, /tx_out:codes +expected .* D16\.2\+ +K27\.7- +D21\.2.*\n +actual .* D16\.2\+ +K29\.7- +D21\.2/);
});

test('no line is wider than the terminal, and the wrong value always shows', async (t) => {
  const many = [
    wrongColumn,
    passed('a_case_with_a_name_that_is_long'),
    broken('third', 'the bench did not finish in time'),
  ];
  for (let columns = 30; columns <= 120; columns += 3) {
    const text = await printed(many, columns);
    t.deepEqual(
      text.split('\n').filter((line) => line.length > columns),
      [],
      `${columns} columns`,
    );
    t.regex(text, /actual .*K28\.5\+.*\n +\^{6}\n/);
  }
});

test('colour adds nothing but colour', async (t) => {
  const cases = [wrongColumn, passed('other')];
  const colored = await printed(cases, 100, true);
  t.true(colored.includes('\x1b[1;31mK28.5+\x1b[0m'));
  t.is(stripVTControlCharacters(colored), await printed(cases));
});

test('colour is for terminals, unless the environment says otherwise', (t) => {
  const terminal = { isTTY: true, columns: 72 };
  t.deepEqual(detectStyle(terminal, {}), { columns: 72, color: true });
  t.deepEqual(detectStyle({}, {}), { columns: 120, color: false });
  t.deepEqual(detectStyle({}, { COLUMNS: '60', FORCE_COLOR: '1' }), { columns: 60, color: true });
  for (const env of [{ NO_COLOR: '1' }, { TERM: 'dumb' }, { FORCE_COLOR: '0' }, { NO_COLOR: '1', FORCE_COLOR: '1' }]) {
    t.false(detectStyle(terminal, env).color);
  }
});

test('several cases end in one table and one verdict', async (t) => {
  const text = await printed([passed('gige'), wrongColumn, broken('xaui', 'no simulator')]);
  t.true(
    text.includes(`
case     verdict   cycles  signals  mismatches  first
gige     match      2,048        9           0
encoder  mismatch     122        1           1  code at cycle 10
xaui     error          0        9           0  no simulator

mismatch: 1 of 3 cases matched, 1 did not, 1 could not be compared
`),
  );
});

test('among many cases only the failures are listed, and no error is lost', async (t) => {
  const errors = ['a', 'b', 'c', 'd'].map((name) =>
    broken(name, `${name} has ${'a long message '.repeat(4)}that ends here`),
  );
  const text = await printed([...Array.from({ length: 50 }, (_, n) => passed(`good${n}`)), ...errors], 120);
  t.notRegex(text, /good/);
  t.regex(text, /^\[d\] Error: d has .* that ends here$/m);
  t.regex(text, /^error: 50 of 54 cases matched, 4 could not be compared$/m);
});

test('a case that matches takes one line, and no case at all is no match', async (t) => {
  t.is(await printed([passed('gige')]), 'gige: match (2,048 cycles, 9 signals)\n');
  t.is(await printed([]), 'error: nothing was compared\n');
});

test('a wide value is cut to the stretch around its first difference', async (t) => {
  const [expected, actual] = ['0', '1'].map((bit) =>
    dumpOf({ wide: timed(['0'.repeat(300), bit.padStart(150, '0').padEnd(300, '0')], 10) }),
  );
  const text = await printed([await compared(expected, actual)], 60);
  const [, zeros, spaces] = /\n( +actual +\.\.0+)10+\.\.\n( +)\^\n/.exec(text) ?? [];
  t.is(spaces.length, zeros.length);
  t.regex(text, /wide\[159:128\] +expected/);
});
