import test from 'ava';
import fc from 'fast-check';
import { D, K, Transceiver } from '../../harness/index.js';
import { encode } from '../../models/coding/index.js';

const GIGE = { operation_mode: 'DUPLEX', protocol: 'GIGE', pll_inclock_period: 8000 };
const IDLE = [K(28, 5), D(16, 2)];
const idles = (count) => Array(count).fill(IDLE).flat();
const frame = (seed) => [K(27, 7), ...Array.from({ length: 62 }, (_, n) => (seed + 37 * n) & 0xff), K(29, 7)];

/** Plays symbols into `rx_in` on a clock of their own, and returns what `rx_out` shows while in sync. */
function receive(gxb, symbols, { ppm = 0, phase = 0, onWord = () => {} } = {}) {
  const received = [];
  const start = gxb.time + phase;
  let [rd, bits, clock] = [0, 0, 0];
  for (const symbol of symbols) {
    const encoded = encode(symbol, rd);
    rd = encoded >> 10;
    for (let place = 0; place < 10; place++) {
      gxb.runUntil(start + Math.round((bits++ * 800) / (1 + ppm / 1e6)));
      gxb.set('rx_in', (encoded >> place) & 1);
      if (gxb.get('coreclk_out') > clock && gxb.get('rx_syncstatus')) {
        received.push(gxb.get('rx_out') | (gxb.get('rx_ctrldetect') << 8));
      }
      clock = gxb.get('coreclk_out');
    }
    onWord();
  }
  return received;
}

const framesIn = (symbols) => symbols.join(' ').match(new RegExp(`${K(27, 7)} .*? ${K(29, 7)}`, 'g')) ?? [];

test('frames arrive whole at any bit offset and phase, with the far clock up to 500 ppm off', (t) => {
  const frames = Array.from({ length: 120 }, (_, n) => frame(n));
  const symbols = [...idles(60), ...frames.flatMap((words) => [...words, ...idles(6)]), ...idles(20)];
  const property = fc.property(fc.integer({ min: -500, max: 500 }), fc.nat(7999), (ppm, phase) => {
    const received = receive(new Transceiver(GIGE), symbols, { ppm, phase });
    t.deepEqual(framesIn(received), framesIn(symbols));
  });
  const examples = [-500, 500].flatMap((ppm) => [0, 400].map((phase) => [ppm, phase]));
  fc.assert(property, { seed: 1, numRuns: 16, examples });
});

test('rx_freqlocked holds inside rx_ppm_setting and drops outside it', (t) => {
  const drops = (ppm) => {
    const gxb = new Transceiver({ ...GIGE, rx_ppm_setting: 250 });
    const levels = [];
    receive(gxb, idles(1500), { ppm, onWord: () => levels.push(gxb.get('rx_freqlocked')) });
    return levels.join('').includes('10');
  };
  t.deepEqual([-300, -200, 200, 300].map(drops), [true, false, false, true]);
});

test('the two lock inputs force the mode, and rx_locktodata wins', (t) => {
  const mode = ([toReference, toData]) => {
    const gxb = new Transceiver(GIGE);
    gxb.set('rx_locktorefclk', toReference);
    gxb.set('rx_locktodata', toData);
    receive(gxb, idles(50));
    return gxb.get('rx_freqlocked');
  };
  const inputs = [
    [0, 0],
    [1, 0],
    [0, 1],
    [1, 1],
  ];
  t.deepEqual(inputs.map(mode), [1, 0, 1, 1]);
});

test('on a silent line rx_signaldetect falls and rx_freqlocked toggles', (t) => {
  const gxb = new Transceiver(GIGE);
  receive(gxb, idles(50));
  t.is(gxb.get('rx_signaldetect'), 1);
  const levels = Array.from({ length: 3000 }, () => (gxb.cycle(), gxb.get('rx_freqlocked')));
  t.is(gxb.get('rx_signaldetect'), 0);
  t.regex(levels.join(''), /10+1+0/);
});
