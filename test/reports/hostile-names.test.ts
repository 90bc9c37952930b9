import test from 'ava';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeReports } from '../../harness/reports/present.js';
import { Nets, openDump } from '../../vcd/index.js';
import { dumpOf, encodeAll, serial } from '../decode/lines.js';
import { runCli } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';
import { openInGtkwave, testWithGtkwave } from './gtkwave.js';
import { broken, bus, clockedDump, compared, elementsOf, LINK, printed } from './support.js';

const SIGNAL = String.raw`<b>&amp;"q'\n]]>$(x)`;
const FILE = String.raw`a <i>&"'\ $HOME #1%20.vcd`;
const FOLDER = String.raw`out <&>"'\ x`;

const CODES = encodeAll(LINK);
const dump = (codes: number[], name = `\\${SIGNAL}`) => clockedDump({ [name]: bus(codes, 10) });
const cwd = scratchFolder({ [FILE]: dump(CODES), 'b.vcd': dump(CODES.with(24, 0x17c)) });
const args = ['diff', FILE, 'b.vcd', '--clock', 'tb.clk', '--out', FOLDER, '--junit', join(FOLDER, 'j <&>.xml')];
const { stdout } = await runCli(args, { cwd });
const json = (await runCli([...args, '--json'], { cwd })).json();
const [merged, saveFile] = json.cases[0].files.map((file: string) => join(cwd, file));

/** The words that a shell makes of a command. */
const wordsOf = (command: string) =>
  execFileSync('sh', ['-c', `printf '%s\\n' ${command}`], { encoding: 'utf8' })
    .trimEnd()
    .split('\n');

test('the terminal shows names as they are, and a command that a shell reads back', (t) => {
  t.true(stdout.startsWith(`${FILE} vs b.vcd: mismatch`));
  t.true(stdout.includes(`First mismatch: tb.${SIGNAL} at cycle 24`));
  t.deepEqual(wordsOf(/^View +(.*)$/m.exec(stdout)![1]), ['gtkwave', json.cases[0].files[1]]);
});

test('JSON holds names as they are', (t) => {
  t.like(json.cases, [{ name: `${FILE} vs b.vcd`, first: { signal: `tb.${SIGNAL}` } }]);
});

test('JUnit holds names as text', (t) => {
  const [, , testCase, failure, ...rest] = elementsOf(join(cwd, FOLDER, 'j <&>.xml'));
  t.is(testCase.attributes.name, `${FILE} vs b.vcd`);
  t.is(failure.attributes.message, `tb.${SIGNAL} at cycle 24 (196000ps)`);
  t.true(failure.text.includes(`tb.${SIGNAL} at`));
  t.deepEqual(rest, []);
});

test('the page and its diagram hold names as text', (t) => {
  const html = elementsOf(join(cwd, FOLDER, 'report.html'));
  const texts = (name: string) => html.filter((element) => element.name === name).map(({ text }) => text);
  t.deepEqual([...texts('b'), ...texts('i')], []);
  t.true(texts('a').includes(`${FILE} vs b.vcd`));
  t.true(texts('code').includes(`tb.${SIGNAL}`));
  t.true(texts('tspan').includes(`${SIGNAL} expected`));
  t.deepEqual(wordsOf(texts('pre')[0]), ['gxb-cosim', ...args, '--json']);
});

test('the merged dump keeps a name, but for the brackets that would read as a bit number', async (t) => {
  const trace = await openDump(merged);
  t.true(new Nets(trace.header).names.includes(`actual.tb.${SIGNAL.replaceAll(']', ')')}`));
  await trace.close();
});

testWithGtkwave('GTKWave finds the dump, the signal and the filter', async (t) => {
  const { traces } = await openInGtkwave(saveFile);
  t.deepEqual(traces.slice(2, 4), [`\\${SIGNAL} expected = K27.7-`, `\\${SIGNAL} actual = K28.5-`]);
});

testWithGtkwave('GTKWave finds signals with any punctuation or a bit number in their names', async (t) => {
  const marks = [...Array(95).keys()].map((n) => String.fromCharCode(32 + n)).filter((mark) => /\W/.test(mark));
  const names = [
    'd[3]',
    'd[15:8]',
    'e[1].f',
    '$end',
    'größe',
    '(1)i',
    ...marks.flatMap((mark) => [`${mark}a${mark}b`, `c${mark}`, `s${mark}t.u`]),
  ];
  const signals = names.map((name) => ({ name, select: 'tb.code', clock: 'tb.clk' }));
  const result = await compared(dump(CODES, 'code'), dump(CODES.with(24, 0x17c), 'code'), undefined, { signals });
  const out = scratchFolder();
  await writeReports([result], { args: [], out });
  const { traces } = await openInGtkwave(join(out, 'link.gtkw'));
  t.is(traces.filter((trace) => trace.endsWith(' actual = K28.5-')).length, names.length);
});

test('control characters steer neither a terminal nor a parser', async (t) => {
  const text = 'a\x1b[2J\x00\r\u202e\ud800b';
  const cases = [{ ...broken(text, text), notes: [text], findings: [text], reproduce: [text] }, broken('other', text)];
  const out = scratchFolder();
  await writeReports(cases, { args: [text], out, junit: join(out, 'j.xml') });
  for (const output of [
    await printed(cases),
    ...['j.xml', 'report.html'].map((file) => readFileSync(join(out, file), 'utf8')),
  ]) {
    t.notRegex(output, /[^\n -~]/);
    t.true(output.includes(String.raw`a\x1b[2J\x00\x0d\u202e\ud800b`));
  }
});

test('decode keeps names as text', async (t) => {
  const folder = scratchFolder({ [FILE]: dumpOf({ [`\\${SIGNAL}`]: serial(LINK) }) });
  const decode = (...flags: string[]) => runCli(['decode', FILE, '--signal', SIGNAL, ...flags], { cwd: folder });
  const [text, object] = await Promise.all([decode('--out', FOLDER), decode('--json')]);
  t.true(text.stdout.includes(`tb.${SIGNAL}: serial`));
  t.deepEqual(wordsOf(/^View +(.*)$/m.exec(text.stdout)![1]), ['gtkwave', join(FOLDER, 'decoded.gtkw')]);
  t.is(object.json().lanes[0].signal, `tb.${SIGNAL}`);
});
