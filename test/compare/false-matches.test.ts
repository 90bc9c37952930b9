/** Ways in which a comparison could pass without having looked. */
import test from 'ava';
import { dump } from '../support/dumps.js';
import { clocked, diff, verdict } from './support.js';

const bit = (body: string) => dump('a=!', body);
const two = (body: string) => dump('p=! q="', body);
const A = clocked({ d: [1, 2, 3, 4] });

test('a comparison of nothing is an error', async (t) => {
  const empty = [
    [bit('#0 1!'), dump('b=!', '#0 1!'), { allowMissing: true }, /no signal in common/],
    [A, A, { exclude: ['*'] }, /left to compare/],
    [A, A, { clock: 'clk', include: ['clk'] }, /left to compare/],
    [bit(''), bit(''), {}, /no value change/],
    [bit('#0 x! #5 z!'), bit('#0 x! #5 z!'), {}, /Only unknown/],
    [bit('#0 x! #5'), bit('#0 1! #5'), { unknowns: 'dont-care' }, /Only unknown/],
    [A, A, { mask: '0' }, /masked/],
    [A, A, { from: '1s' }, /share no time/],
    [A, A, { clock: 'd[7]' }, /No cycle/],
    [A, A, { when: 'd==9' }, /never held/],
    [A, A, { signals: [{ match: 'clk', when: 'd==9' }], exclude: ['d'] }, /never held/],
    [A, A, { clock: 'clk', latency: 9 }, /No cycle/],
    [A, A, { signals: [{ match: 'd', latency: '1us' }] }, /Never compared.*tb.d/],
    [A, A, { signals: [{ match: 'd', clock: 'd[7]' }] }, /edge/],
  ] as const;
  for (const [a, b, rules, cause] of empty) {
    const { verdict, error = '' } = await diff(a, b, rules);
    t.is(verdict, 'error', JSON.stringify(rules));
    t.regex(error, cause);
  }
});

test('a signal that was never known is named', async (t) => {
  t.deepEqual((await diff(two('#0 1! #5'), two('#0 1! #5'))).warnings, [
    'No known value was compared for 1 signal: tb.q',
  ]);
});

test('a dump that ends early fails, on either side and under a clock, unless allowed', async (t) => {
  const short = clocked({ d: [1, 2, 3] });
  for (const rules of [{}, { clock: 'clk' }]) {
    for (const [a, b] of [
      [A, short],
      [short, A],
    ]) {
      t.regex((await diff(a, b, rules)).findings!.join(), /ends early/);
      const allowed = await diff(a, b, { ...rules, allowEarlyEnd: true });
      t.is(allowed.verdict, 'match');
      t.regex(allowed.warnings!.join(), /ends early/);
    }
  }
});

test('a dump that ends early fails even if its clock has stopped by then', async (t) => {
  t.is(await verdict(`${A}#1000\n`, A, { clock: 'clk' }), 'mismatch');
  t.is(await verdict(`${A}#39\n`, A, { clock: 'clk' }), 'match');
});

test("one signal's latency or tolerance does not excuse an early end for the others", async (t) => {
  const [a, b] = [two('#0 0! 0" #95 1" #100'), two('#0 0! 0" #90')];
  t.is(await verdict(a, b, { signals: [{ match: 'p', latency: -10 }] }), 'mismatch');
  t.is(await verdict(a, b, { signals: [{ match: 'p', tolerance: 10 }] }), 'mismatch');
});

test('a change in the very last step counts, also at the end of the window', async (t) => {
  t.is(await verdict(bit('#0 0! #10 1!'), bit('#0 0! #10')), 'mismatch');
  t.is(await verdict(bit('#0 0! #10 1! #20'), bit('#0 0! #10'), { to: 10 }), 'mismatch');
});

test('a difference that is still open at the end is not forgiven', async (t) => {
  t.is(await verdict(bit('#0 0! #9 1! #10'), bit('#0 0! #10'), { tolerance: 5 }), 'mismatch');
});

test('a run of wrong values does not renew the tolerance', async (t) => {
  const counting = (first: number) =>
    dump('v:4=!', `${[0, 1, 2, 3].map((n) => `#${n} b${(first + n).toString(2)} !`).join(' ')} #4 b0 ! #9`);
  t.is(await verdict(counting(1), counting(8), { tolerance: 2 }), 'mismatch');
});

test('a dump that starts late differs from the start', async (t) => {
  t.like(await diff(bit('#0 1! #9'), bit('#5 1! #9')), { first: { time: '0ns', actual: 'x' } });
});

test('a clock that misses an edge fails, even if the data never changes', async (t) => {
  const steady = clocked({ d: [1, 1, 1, 1] });
  t.is(await verdict(steady, steady.replace('#15 1!', ''), { clock: 'clk', allowEarlyEnd: true }), 'mismatch');
});

test('automatic latency does not shift most of a dump out of sight', async (t) => {
  t.is(await verdict(bit('#0 0! #10 1! #500 0! #1000'), bit('#0 0! #990 1! #1000'), { latency: 'auto' }), 'mismatch');
});

test('times that differ by one beyond 2^53 are different', async (t) => {
  const at = (time: string) => bit(`#0 0! #${time} 1! #9007199254741000`);
  t.like(await diff(at('9007199254740993'), at('9007199254740992')), { first: { time: '9007199254740992ns' } });
});

test('a missing final newline draws a warning', async (t) => {
  t.deepEqual((await diff(A, A.trimEnd())).warnings, ['b.vcd has no final newline, so it may be cut off']);
});

test('no cut of a dump matches the whole', async (t) => {
  for (let length = 0; length < A.trimEnd().length - ' 1!'.length; length++) {
    for (const rules of [{}, { clock: 'clk' }]) {
      t.not(
        await verdict(A, A.slice(0, length), rules).catch((error) => (error.name === 'VcdError' ? 'error' : 'match')),
        'match',
      );
    }
  }
});

test("an event that the reference never fires is not a don't-care", async (t) => {
  const fired = (body: string) => dump('a=! e:event="', `#0 1! ${body} #9`);
  t.like(await diff(fired(''), fired('#4 1"'), { unknowns: 'dont-care' }), { first: { signal: 'tb.e', time: '4ns' } });
});
