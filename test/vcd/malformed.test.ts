import test from 'ava';
import { parseDump, VcdError } from '../../vcd/index.js';
import { LIMITS } from '../../vcd/limits.js';
import { dump, read } from '../support/dumps.js';

const body = (text: string) => dump('a=! v:4="', `#10\n1!\n${text}`);

const MALFORMED: [string, string, RegExp][] = [
  ['an empty file', '', /^in.vcd:1: the file is empty/],
  ['another format', 'time,value\n', /^in.vcd:1: this is not a VCD file/],
  ['a cut-off header', '$scope module a $end\n$var wire', /^in.vcd:2: .*cut off/],
  ['a $var with no $end', '\n$var wire 1 ! a\n$var wire 1 " b $end', /^in.vcd:2: \$var has no \$end/],
  ['a width that is no number', '$var wire w ! a $end', /^in.vcd:1: the width of "a"/],
  ['a stray $upscope', '\n\n$upscope $end', /^in.vcd:3: \$upscope has no \$scope/],
  ['a bad timescale', '$timescale 3 weeks $end', /^in.vcd:1: "3 weeks" is not a timescale/],
  ['one code for two widths', dump('a=! b:2=!', ''), /shares the code "!"/],
  ['an undeclared code', body('1?'), /^in.vcd:4: no \$var declares the identifier code "\?"/],
  ['time going back', body('#9'), /^in.vcd:4: time goes back from 10 to 9/],
  ['a time with a fraction', body('#10.5'), /^in.vcd:4: "#10.5" is not a time/],
  ['a value wider than its variable', body('b0 "\nb10000 "'), /^in.vcd:5: .*5 digits, but its variable has 4 bits/],
  ['a value for a variable of no bits', dump('a:0=!', 'b1 !'), /^in.vcd:2: .* 0 bits/],
  ['a digit that is no state', body('b102 "'), /^in.vcd:4: "102" is not a binary value/],
  ['a real for a wire', body('r1.5 "'), /^in.vcd:4: a real or string value/],
  ['a real that is no number', dump('r:real=!', 'r1,5 !'), /^in.vcd:2: "1,5" is not a real number/],
  ['a cut-off change', body('b10').trimEnd(), /^in.vcd:4: the dump is cut off/],
  ['an open comment', body('$comment\n#20\n0!'), /^in.vcd:4: this comment has no \$end/],
  ['a declaration among the changes', body('$var wire 1 # c $end'), /^in.vcd:4: .*cannot stand among/],
  ['the zeros of a crashed disk', body('\0\0\0'), /^in.vcd:4: binary data/],
  ['a width past the limit', `$var wire ${LIMITS.width + 1} ! a $end`, /wider than the limit/],
  ['a name past the limit', `$var wire 1 ! ${'a'.repeat(LIMITS.nameLength + 1)} $end`, /longer than the limit/],
  ['scopes past the limit', '$scope module a $end\n'.repeat(LIMITS.scopeDepth + 1), /:257: scopes nest deeper/],
  ['a time past the limit', body(`#${'9'.repeat(LIMITS.timeDigits + 1)}`), /more digits than the limit/],
  [
    'too many bits in all',
    Array.from({ length: 129 }, (_, n) => `$var reg ${LIMITS.width} c${n} a $end\n`).join(''),
    /:129: .*together/,
  ],
];

for (const [title, text, message] of MALFORMED) {
  test(`${title} is refused with its cause`, async (t) => {
    await t.throwsAsync(read(text), { instanceOf: VcdError, message });
  });
}

function* endless(start: string, repeated: string) {
  yield Buffer.from(start);
  for (const chunk = Buffer.from(repeated.repeat(10_000)); ;) yield chunk;
}

test('an endless word, value or list of variables is refused at its limit', async (t) => {
  await t.throwsAsync(read(endless('$var wire 1 ! ', 'a')), { message: /longer than the limit/ });
  await t.throwsAsync(read(endless(`${body('')}b`, '1')), { message: /longer than the limit/ });
  await t.throwsAsync(parseDump('in.vcd', endless('', '$var wire 1 ! a $end ')), { message: /more variables than/ });
});

test('a variable of the greatest width is read', async (t) => {
  const value = `1${'0'.repeat(LIMITS.width - 2)}z`;
  t.true((await read(dump(`v:${LIMITS.width}=!`, `#0 b${value} !`)))['tb.v'] === `0:${value}`);
});
