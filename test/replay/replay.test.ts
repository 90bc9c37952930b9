import test from 'ava';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { replay, type ReplayOptions, type ReplayTarget } from '../../harness/replay/replay.js';
import { parseDump } from '../../vcd/index.js';
import { scratchFolder } from '../support/scratch.js';
import { accumulator, oneShot } from './toy-models.js';

const SIGNALS = '$var wire 1 c clk $end $var wire 1 e enable $end $var wire 4 d data $end $var wire 4 s sum $end';

const scope = (path: string, signals: string) =>
  path.split('.').reduceRight((inner, name) => `$scope module ${name} $end\n${inner}\n$upscope $end`, signals);

const dump = (body: string, header = scope('tb.acc', SIGNALS), timescale = '1ps') =>
  `$timescale ${timescale} $end\n${header}\n$enddefinitions $end\n${body.replaceAll(', ', '\n')}\n`;

/** Adds 1, 1 and 2. `data` changes in the step of the second edge, which therefore still sees 1. */
const BODY =
  '#0, 0c, 1e, b1 d, b0 s, #10, 1c, b1 s, #15, 0c, #20, 1c, b10 d, b10 s, #25, 0c, #30, 1c, b100 s, #35, 0c, #40, 1c, b110 s, #45';

const run = async (text: string, target: Partial<ReplayTarget> = {}, options?: ReplayOptions) =>
  replay(await parseDump('sim.vcd', text), { model: accumulator, scope: 'tb.acc', ...target }, options);

test('an input that changes in the step of an edge is seen at the next edge', async (t) => {
  t.like(await run(dump(BODY)), { verdict: 'match', cycles: 4, signals: 1, mismatches: 0 });
});

test('a wrong output is reported at the edge that samples it, with both values', async (t) => {
  t.like(await run(dump(BODY.replace('b10 s', 'b11 s'))), {
    verdict: 'mismatch',
    mismatches: 1,
    first: { signal: 'tb.acc.sum', cycle: 2, time: '30ps', expected: '0010', actual: '0011' },
  });
});

test('an x on an output is a mismatch', async (t) => {
  t.like(await run(dump(BODY.replace('b10 s', 'b1x s'))), { verdict: 'mismatch', first: { actual: '001x' } });
});

test('a glitch between edges counts only when every change is compared', async (t) => {
  const text = dump(BODY.replace('#25', '#22, b111 s, #23, b10 s, #25'));
  t.is((await run(text)).verdict, 'match');
  t.like(await run(text, {}, { everyChange: true }), { verdict: 'mismatch', first: { time: '22ps' } });
});

test('a clock that is high at time 0 has no edge there', async (t) => {
  t.like(await run(dump(BODY.replace('#0, 0c', '#0, 1c').replace('#10', '#5, 0c, #10'))), { verdict: 'match' });
});

test('a clock may start at x or z', async (t) => {
  for (const state of 'xz') t.is((await run(dump(BODY.replace('#0, 0c', `#0, ${state}c`)))).verdict, 'match', state);
});

test('an input at z, or absent from the dump, reads as its open value', async (t) => {
  t.is((await run(dump(BODY.replace('1e', 'ze')))).verdict, 'match');
  const without = dump(BODY.replace('1e, ', ''), scope('tb.acc', SIGNALS.replace('$var wire 1 e enable $end', '')));
  t.like(await run(without), { verdict: 'match', notes: ['Not in the dump, so taken as unconnected: enable'] });
});

test('an x on an input is refused by pin and time', async (t) => {
  await t.throwsAsync(run(dump(BODY.replace('b10 d', 'b1x d'))), {
    name: 'UserError',
    message: /^input tb\.acc\.data is x from 20ps to 30ps.*power up at 0/,
  });
});

test('an x that no edge meets, or that the model ignores, is harmless', async (t) => {
  t.is((await run(dump(BODY.replace('b1 d, b0 s', 'bx d, b0 s, #3, b1 d')))).verdict, 'match');
  t.is((await run(dump('#0, 0c, 0e, bx d, b0 s, #10, 1c, #15, 0c, #20, 1c, #25'))).verdict, 'match');
});

test('a clock that stays at x is named, and one that stands still is no match', async (t) => {
  await t.throwsAsync(run(dump('#0, xc, 1e, b1 d, b0 s, #50')), { message: /tb\.acc\.clk is x from 0ps to 50ps/ });
  t.like(await run(dump('#0, 0c, 1e, b1 d, b0 s, #50')), { verdict: 'error', cycles: 0 });
});

test('parameters come from the dump, unless the caller gives them', async (t) => {
  for (const name of ['param_gain', 'gain']) {
    const header = scope('tb.acc', `${SIGNALS} $var wire 32 g ${name} $end`);
    const text = dump('#0, b11 g, 0c, 1e, b1 d, b0 s, #10, 1c, b11 s, #15, 0c, #20, 1c, b110 s, #25', header);
    t.is((await run(text)).verdict, 'match');
    t.like(await run(text, { parameters: { GAIN: "4'd2" } }), {
      verdict: 'mismatch',
      notes: ['gain is 3 in tb.acc, but 2 in the model'],
    });
  }
});

test('an illegal parameter is refused with its instance', async (t) => {
  await t.throwsAsync(run(dump(BODY), { parameters: { gian: 1 } }), { message: 'tb.acc: only a numeric gain' });
});

test('a wrong scope lists the candidates', async (t) => {
  const text = dump(BODY, scope('tb', `$var wire 1 c clk $end ${scope('a', SIGNALS)} ${scope('b', SIGNALS)}`));
  for (const wrong of ['tb.acc', 'tb', undefined]) {
    await t.throwsAsync(run(text, { scope: wrong }), { message: /Candidates for --scope: tb\.a, tb\.b$/ });
  }
});

test("the scope may be left out if only one fits, and so may Verilator's TOP", async (t) => {
  t.like(await run(dump(BODY), { scope: undefined }), { name: 'tb.acc', verdict: 'match' });
  const wrong = dump(BODY.replace('b10 s', 'b11 s'), scope('TOP.tb.acc', SIGNALS));
  t.is((await run(wrong)).first?.signal, 'tb.acc.sum');
});

test('a port of another width is refused', async (t) => {
  await t.throwsAsync(run(dump(BODY).replace('4 s sum', '5 s sum')), { message: /sum has 5 bits in sim.vcd, but 4/ });
});

test("the model's warnings and states reach the result", async (t) => {
  const header = scope('tb.acc', `${SIGNALS} $var wire 1 p phase $end`);
  const result = await run(dump(BODY.replace('b1 d', 'b1111 d, 0p'), header));
  t.deepEqual(result.warnings, ['the sum overflowed']);
  const phase = (await result.evidence!()).signals.find(({ name }) => name === 'tb.acc.phase');
  t.like(phase, { role: 'state', labels: ['EVEN', 'ODD'], actual: { values: ['0', '1', '0', '1', '0'] } });
});

test("the model's own dump replays as a match, and is not left behind by an error", async (t) => {
  const folder = scratchFolder();
  const modelDump = join(folder, 'model.vcd');
  await t.throwsAsync(run(dump(BODY.replace('b10 d', 'bx d')), {}, { modelDump }));
  t.deepEqual(readdirSync(folder), []);
  t.like(await run(dump(BODY), { parameters: { gain: 3 } }, { modelDump }), {
    verdict: 'mismatch',
    files: [modelDump],
  });
  t.true(existsSync(modelDump));
  t.like(await replay(modelDump, { model: accumulator }), { verdict: 'match', cycles: 4 });
});

test("diff's rules apply", async (t) => {
  const text = dump(BODY.replace('b10 s', 'b11 s'));
  t.is((await run(text, {}, { rules: { signals: [{ match: 'sum', mask: '0xe' }] } })).verdict, 'match');
  t.is((await run(text, {}, { rules: { to: '25ps' } })).verdict, 'match');
  t.is((await run(text, {}, { rules: { exclude: ['sum'] } })).verdict, 'error');
});

const PULSE_SIGNALS = '$var wire 1 t trigger $end $var wire 1 p pulse $end';
const pulses = (body: string, timescale?: string) => dump(body, scope('tb.acc', PULSE_SIGNALS), timescale);

test("a timed model's own events fall between the dump's steps, in any timescale", async (t) => {
  const target = { model: oneShot };
  t.is((await run(pulses('#0, 0t, 0p, #10, 1t, 1p, #13, 0p, #20'), target)).verdict, 'match');
  t.is((await run(pulses('#0, 0t, 0p, #105, 1t, 1p, #135, 0p, #200', '100fs'), target)).verdict, 'match');
  t.like(await run(pulses('#0, 0t, 0p, #10, 1t, 1p, #14, 0p, #20'), target), { first: { time: '13ps', actual: '1' } });
  const coarse = await run(pulses('#0, 0t, 0p, #1, 1t, 1p, #2, 0p, #3', '1ns'), target);
  t.is(coarse.first?.time, '1003ps');
  t.regex(coarse.warnings![0], /counts in 1ns/);
});

const COMPLETE = { isComplete: true };
const ending = (step: string, options?: ReplayOptions) =>
  run(pulses(`#0, 0t, 0p, #10, 1t, 1p, #13, 0p, 0t, ${step}`), { model: oneShot }, options);

test('in the last step a change may be missing, with a warning, but none may be wrong', async (t) => {
  const unfinished = await ending('#20, 1t');
  t.is(unfinished.verdict, 'match');
  t.regex(unfinished.warnings![0], /last time step lacks changes/);
  t.like(await ending('#20, 1t', COMPLETE), { verdict: 'match', warnings: undefined });
  t.like(await ending('#20, 1t, 1p'), { verdict: 'match', warnings: undefined });
  t.like(await ending('#20, 1p', COMPLETE), { verdict: 'mismatch', first: { time: '20ps' } });
  t.like(await ending('#20, 1t, xp', COMPLETE), { verdict: 'mismatch' });
  t.like(await ending('#20, 1t, #21'), { verdict: 'mismatch', first: { time: '20ps' } });
});

test('a dump that differs only in its last step is taken as cut off', async (t) => {
  await t.throwsAsync(ending('#20, 1p'), { message: /seems to be cut off.*tb\.acc\.pulse is 1 at 20ps/ });
  const rules = { allowEarlyEnd: true };
  t.is((await ending('#20, 1p', { rules })).verdict, 'match');
  t.is((await ending('#20, 1p', { rules, ...COMPLETE })).verdict, 'mismatch');
  t.is((await ending('#20, 1p, #21, 0p', { rules })).verdict, 'mismatch');
  t.is((await ending('#20, 1p, #21, 0p')).verdict, 'mismatch');
});

test('an edge in the last step still samples', async (t) => {
  t.like(await run(dump('#0, 0c, 1e, b1 d, b0 s, #10, 1c, b11 s, #15, 0c, #20, 1c')), { first: { cycle: 1 } });
});

test('a dump whose last line is unfinished is never a match, but can be a mismatch', async (t) => {
  await t.throwsAsync(run(dump(BODY).trimEnd()), { message: /sim.vcd is cut off: its last line/ });
  t.is((await run(dump(BODY).trimEnd(), {}, { rules: { allowEarlyEnd: true } })).verdict, 'match');
  t.is((await run(dump(BODY.replace('b10 s', 'b11 s')).trimEnd())).verdict, 'mismatch');
});

test('several models share one dump and one result', async (t) => {
  const header = scope('tb', scope('acc', SIGNALS) + '\n' + scope('shot', PULSE_SIGNALS.replace(' t ', ' c ')));
  const text = dump(
    '#0, 0c, 1e, b1 d, b0 s, 0p, #10, 1c, b1 s, 1p, #13, 0p, #15, 0c, #20, 1c, 1p, #24, 0p, #30',
    header,
  );
  const targets = [{ model: accumulator }, { model: oneShot }];
  t.like(await replay(await parseDump('sim.vcd', text), targets), {
    cycles: 2,
    signals: 2,
    mismatches: 1,
    first: { signal: 'tb.shot.pulse', time: '23ps' },
  });
});

test('a dump with no value change is refused', async (t) => {
  await t.throwsAsync(run(dump('')), { message: 'sim.vcd holds no value change' });
});
