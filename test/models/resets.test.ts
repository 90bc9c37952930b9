import test from 'ava';
import { Transceiver } from '../../harness/index.js';

const LOOPED = { operation_mode: 'DUPLEX', protocol: 'GIGE', pll_inclock_period: 8000, loopback_mode: 'SLB' };

function sendIdles(gxb, words) {
  for (let word = 0; word < words; word++) {
    gxb.set('tx_in', word % 2 ? 0x50 : 0xbc);
    gxb.set('tx_ctrlenable', word % 2 ? 0 : 1);
    gxb.runUntil(gxb.time + 8000);
  }
}

const status = (gxb) => ['pll_locked', 'rx_locked', 'rx_freqlocked', 'rx_syncstatus'].map((name) => gxb.get(name));
const RUNNING = [1, 0, 1, 1];

for (const [pin, level, expected] of [
  ['pll_areset', 1, [0, 1, 0, 0]],
  ['pllenable', 0, [0, 1, 0, 0]],
  ['rxanalogreset', 1, [1, 1, 0, 0]],
  ['rxdigitalreset', 1, [1, 0, 1, 0]],
  // The transmitter then sends one comma over and over, which no receiver stays in sync with.
  ['txdigitalreset', 1, [1, 0, 1, 0]],
]) {
  test(`${pin} stops what the reset map says, and the link comes back after it`, (t) => {
    const gxb = new Transceiver(LOOPED);
    gxb.set('rx_slpbk', 1);
    sendIdles(gxb, 100);
    t.deepEqual(status(gxb), RUNNING);
    gxb.set(pin, level);
    sendIdles(gxb, 40);
    t.deepEqual(status(gxb), expected);
    t.deepEqual([gxb.get('rx_out'), gxb.get('rx_ctrldetect')], [0x9c, 1]);
    gxb.set(pin, 1 - level);
    sendIdles(gxb, 100);
    t.deepEqual(status(gxb), RUNNING);
    t.deepEqual(gxb.warnings, []);
  });
}

test('pll_areset acts on its own quad only, and warns of a shared REFCLKB', (t) => {
  const gxb = new Transceiver({ ...LOOPED, number_of_channels: 20 });
  gxb.set('pll_areset', 1, 3);
  gxb.cycle(40);
  t.deepEqual(
    [0, 1, 2, 3, 4].map((quad) => gxb.get('pll_locked', quad)),
    [1, 1, 1, 0, 1],
  );
  t.regex(gxb.warnings.join('\n'), /REFCLKB pin of that quad.*page C-1/);
});

test('four analog resets of a receive-only quad are warned of', (t) => {
  const gxb = new Transceiver({ ...LOOPED, operation_mode: 'RX', loopback_mode: 'NONE', number_of_channels: 4 });
  for (const channel of [0, 1, 2]) gxb.set('rxanalogreset', 1, channel);
  gxb.cycle(4);
  t.deepEqual(gxb.warnings, []);
  gxb.set('rxanalogreset', 1, 3);
  gxb.cycle(4);
  t.regex(gxb.warnings.join('\n'), /page C-2/);
});

for (const [clock, half] of [
  ['tx_coreclk', 'transmit'],
  ['rx_coreclk', 'receive'],
]) {
  test(`${clock} may have any phase, but another frequency is reported as misuse`, (t) => {
    const warningsAt = (period, delay) => {
      const gxb = new Transceiver({ ...LOOPED, [`use_${clock}`]: 'ON' }, { clocks: { [clock]: { period, delay } } });
      gxb.cycle(600);
      return gxb.warnings.join('\n');
    };
    for (const delay of [0, 1, 4000, 7999]) t.is(warningsAt(8000, delay), '');
    for (const period of [7920, 8080]) t.regex(warningsAt(period, 0), new RegExp(`^the ${half} phase FIFO slipped.*$`));
  });
}

test('an input that the configuration leaves without effect is warned of once it is driven', (t) => {
  const gxb = new Transceiver({ ...LOOPED, loopback_mode: 'NONE' });
  gxb.set('rx_slpbk', 1);
  gxb.cycle();
  t.deepEqual(gxb.warnings, ['rx_slpbk is driven, but has no effect: it needs loopback_mode = SLB']);
});
