import test from 'ava';
import { dump } from '../support/dumps.js';
import { clocked, diff, verdict } from './support.js';

const bit = (body: string) => dump('a=!', body);
const bus = (body: string) => dump('v:4=!', body);
const real = (value: string) => dump('r:real=!', `#0 r${value} ! #1`);
const DATA = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8];

test('the result gives each signal its first mismatch and count, earliest first', async (t) => {
  const { bySignal, first, mismatches, cycles } = await diff(
    clocked({ p: [1, 2, 3, 4], q: [1, 2, 3, 4] }),
    clocked({ p: [1, 2, 0, 4], q: [1, 0, 0, 0] }),
    { clock: 'clk' },
  );
  t.deepEqual(bySignal, [
    { first: { signal: 'tb.q', cycle: 1, time: '15ns', expected: '00000010', actual: '00000000' }, count: 3 },
    { first: { signal: 'tb.p', cycle: 2, time: '25ns', expected: '00000011', actual: '00000000' }, count: 1 },
  ]);
  t.deepEqual([first, mismatches, cycles], [bySignal![0].first, 4, 4]);
});

test('a clock hides what happens between its edges, and the edge can be chosen', async (t) => {
  const [a, b] = ['1"', '1" #7 0" #12 1"'].map((rest) =>
    dump('clk=! d="', `#0 0! 1" #5 1! ${rest.replace('#12', '#10 0! #12')} ${rest.length > 2 ? '' : '#10 0!'} #15 1!`),
  );
  t.is(await verdict(a, b), 'mismatch');
  t.is(await verdict(a, b, { clock: 'clk' }), 'match');
  t.like(await diff(a, b, { clock: 'clk', edge: 'falling' }), { first: { time: '10ns', cycle: 0 } });
});

test('clocks of different periods pair their cycles by number, however long the dumps', async (t) => {
  const d = Array.from({ length: 5000 }, (_, cycle) => cycle % 251);
  const result = await diff(clocked({ d }), clocked({ d }, 40), { clock: 'clk' });
  t.like(result, { verdict: 'match', cycles: 5000 });
  t.regex(result.notes!.join(), /paired by number/);
  t.like(await diff(clocked({ d }), clocked({ d: d.with(4500, 255) }, 40), { clock: 'clk' }), {
    mismatches: 1,
    first: { cycle: 4500 },
  });
});

test('each group of signals can have its own clock', async (t) => {
  const two = (late: string) => dump('ck1=! ck2=" p=% q=&', `#0 0! 0" 0% 0& #2 1% #3 ${late} #4 1! #5 1& #6 1" #7`);
  const signals = [
    { match: 'p', clock: 'ck1' },
    { match: 'q', clock: 'ck2' },
  ];
  t.is(await verdict(two(''), two('1&'), { signals }), 'match');
  t.is(await verdict(two(''), two('1&'), { clock: 'ck1' }), 'mismatch');
  t.is(await verdict(two(''), two('0%'), { signals }), 'mismatch');
});

test('a tolerance lets an edge move that far and no further, and says what it forgave', async (t) => {
  const [a, b] = [bit('#0 0! #10 1! #20'), bit('#0 0! #12 1! #20')];
  t.like(await diff(a, b, { tolerance: '2ns' }), {
    verdict: 'match',
    notes: ['The tolerance forgave 1 short difference: tb.a'],
  });
  t.like(await diff(a, b, { tolerance: '1999ps' }), { first: { time: '10ns', cycle: null } });
});

test('a window includes both its ends, and the values that were set before it', async (t) => {
  const [a, b] = [bit('#0 0! #30'), bit('#0 0! #10 1! #20 0! #30')];
  t.is(await verdict(a, b, { to: '9ns' }), 'match');
  t.is(await verdict(a, b, { to: '10ns' }), 'mismatch');
  t.like(await diff(a, b, { from: '0.019us' }), { first: { time: '19ns' } });
  t.is(await verdict(a, b, { from: 20 }), 'match');
});

test('a condition gates the other signals, but never its own', async (t) => {
  const a = clocked({ mode: [0, 2, 2, 1], d: [1, 2, 3, 4] });
  const rules = { clock: 'clk', when: "mode==8'h2 && !d[7]", exclude: [] };
  t.is(await verdict(a, clocked({ mode: [0, 2, 2, 1], d: [9, 2, 3, 9] }), rules), 'match');
  t.is(await verdict(a, clocked({ mode: [0, 2, 2, 1], d: [1, 2, 9, 4] }), rules), 'mismatch');
  t.is(await verdict(a, clocked({ mode: [2, 2, 2, 1], d: [1, 2, 3, 4] }), rules), 'mismatch');
});

test('a mask leaves out its zero bits', async (t) => {
  t.is(await verdict(bus('#0 b0101 !'), bus('#0 bx111 !'), { mask: '0b0101' }), 'match');
  t.is(await verdict(bus('#0 b0101 !'), bus('#0 b0100 !'), { mask: '0b0101' }), 'mismatch');
});

test('reals are exact unless a tolerance is given', async (t) => {
  t.is(await verdict(real('1.5'), real('15e-1')), 'match');
  t.is(await verdict(real('1.5'), real('1.5000000000000002')), 'mismatch');
  t.is(await verdict(real('1.5'), real('1.75'), { realTolerance: 0.25 }), 'match');
  for (const other of ['1.76', 'nan', 'inf'])
    t.is(await verdict(real('1.5'), real(other), { realTolerance: 0.25 }), 'mismatch');
  t.is(await verdict(real('nan'), real('0')), 'mismatch');
});

test('strings and events are compared', async (t) => {
  const both = (body: string) => dump('s:string=! e:event="', `#0 sidle ! ${body} #9`);
  t.is(await verdict(both('#3 1"'), both('#3 1"')), 'match');
  t.like(await diff(both('#3 1"'), both('#4 1"')), { first: { signal: 'tb.e', time: '3ns' } });
  t.like(await diff(both(''), both('#4 sIdle !')), { first: { expected: 'idle', actual: 'Idle' } });
});

test('unknowns are strict, and only an x of the reference can be made free', async (t) => {
  const free = { unknowns: 'dont-care' } as const;
  t.is(await verdict(bus('#0 b1x !'), bus('#0 b10 !')), 'mismatch');
  t.is(await verdict(bus('#0 b1x !'), bus('#0 b1z !')), 'mismatch');
  t.is(await verdict(bus('#0 b1x !'), bus('#0 b10 !'), free), 'match');
  t.is(await verdict(bus('#0 b10 !'), bus('#0 b1x !'), free), 'mismatch');
  t.is(await verdict(bus('#0 b1z !'), bus('#0 b10 !'), free), 'mismatch');
});

test("VHDL's states equal Verilog's only when asked", async (t) => {
  t.is(await verdict(bus('#0 bLHUW !'), bus('#0 b01xx !')), 'mismatch');
  t.is(await verdict(bus('#0 bLHUW !'), bus('#0 b01xx !'), { fourState: true }), 'match');
  t.is(await verdict(bus('#0 bLHUW !'), bus('#0 b01xz !'), { fourState: true }), 'mismatch');
});

const late = clocked({ p: [0, 0, ...DATA.slice(0, -2)], q: [...DATA.slice(1), 0], r: DATA });

test('each signal can have its own latency, either way', async (t) => {
  const signals = [
    { match: 'p', latency: 2 },
    { match: 'q', latency: -1 },
  ];
  const a = clocked({ p: DATA, q: DATA, r: DATA });
  t.is(await verdict(a, late, { clock: 'clk', signals }), 'match');
  t.like(await diff(a, late, { clock: 'clk', signals: signals.slice(1) }), { first: { signal: 'tb.p' } });
});

test('automatic latency finds and prints the offsets, in cycles or in time', async (t) => {
  const a = clocked({ p: DATA, q: DATA, r: DATA });
  t.like(await diff(a, late, { clock: 'clk', latency: 'auto' }), {
    verdict: 'match',
    notes: ['Found a latency of 2 cycles: tb.p', 'Found a latency of -1 cycle: tb.q'],
  });
  t.like(await diff(a, late, { latency: 'auto' }), {
    verdict: 'match',
    notes: ['Found a latency of 20ns: tb.p', 'Found a latency of -10ns: tb.q'],
  });
  const faulty = clocked({ p: [0, 0, ...DATA.slice(0, -2)].with(7, 0), q: DATA, r: DATA });
  t.like(await diff(a, faulty, { clock: 'clk', latency: 'auto' }), { mismatches: 1, first: { cycle: 7 } });
});

test('a rule that cannot be meant is refused', async (t) => {
  const a = clocked({ d: DATA });
  const refusals = [
    [{ clock: 'd' }, /not a single bit/],
    [{ clock: 'clk', latency: '2ns' }, /number of cycles/],
    [{ latency: '1ps' }, /not a multiple/],
    [{ tolerance: 'soon' }, /not a time/],
    [{ from: 9, to: 8 }, /empty/],
    [{ mask: 'ff' }, /not a number/],
    [{ mask: '11110000' }, /binary or decimal/],
    [{ when: 'd==256' }, /does not fit/],
    [{ when: 'd || clk' }, /joined by &&/],
    [{ realTolerance: NaN }, /must be a number/],
  ] as const;
  for (const [rules, message] of refusals) await t.throwsAsync(diff(a, a, rules), { name: 'UserError', message });
});
