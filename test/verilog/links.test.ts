import test from 'ava';
import { carriesTraffic, GIGE, runLink, XAUI } from './link.js';

const SENT_GAP = 24;

test('GigE adds /I2/ at one end and drops it at the other with clocks 500 ppm apart', async (t) => {
  const receivers = await carriesTraffic(t, { parameters: GIGE, farPpm: 500, farPhasePs: 130, cycles: 4600 }, 2700);
  t.deepEqual(receivers.map((each) => `${each.shortestGap}-${each.longestGap}`).sort(), [
    `${SENT_GAP - 2}-${SENT_GAP}`,
    `${SENT_GAP}-${SENT_GAP + 2}`,
  ]);
});

for (const farPhasePs of [0, 399, 400, 3601]) {
  test(`GigE recovers a far clock that is 500 ppm off and starts ${farPhasePs} ps late`, async (t) => {
    await carriesTraffic(t, { parameters: GIGE, farPpm: farPhasePs % 2 ? 500 : -500, farPhasePs }, 120);
  });
}

test('XAUI aligns lanes that are 40 UI apart', async (t) => {
  await carriesTraffic(t, { parameters: XAUI, skewPs: 4267, farPpm: -500, cycles: 360 }, 60);
});

test('twenty channels in five quads each carry their traffic', async (t) => {
  await carriesTraffic(t, { parameters: { ...GIGE, number_of_channels: 20 }, skewPs: 950, cycles: 170 }, 30);
});

for (const timescale of ['1ps/1ps', '10ns/1ps', '1us/1fs', '1s/1ps']) {
  test(`a bench may use the timescale ${timescale}`, async (t) => {
    await carriesTraffic(t, { parameters: GIGE, timescale, farPpm: 300, cycles: 200 }, 40);
  });
}

// Half a bit of phase puts the edges of the recovered word clock in the very steps of the local one.
const COINCIDENT = {
  parameters: { ...GIGE, use_tx_coreclk: 'ON', use_rx_coreclk: 'ON' },
  farPhasePs: 400,
  cycles: 200,
};

for (const blocking of [true, false]) {
  for (const [clockRounds, coreclkRounds] of [
    [0, 0],
    [3, 0],
    [0, 3],
  ] as const) {
    const style = `${blocking ? 'blocking' : 'non-blocking'} inputs`;
    test(`there is no race with ${style}, inclk ${clockRounds} and core clocks ${coreclkRounds} rounds late`, async (t) => {
      const clocks = { clockRounds, coreclkRounds, txCoreclk: 'oscillator', rxCoreclk: 'oscillator' };
      await carriesTraffic(t, { ...COINCIDENT, ...clocks, blocking }, 40);
    });
  }
}

test('a phase FIFO that slips is reported once, and one that does not is not', async (t) => {
  const parameters = { ...GIGE, pll_inclock_period: 16000, use_tx_coreclk: 'ON', use_rx_coreclk: 'ON' };
  const { output } = await runLink(t, { parameters, txCoreclk: 'oscillator', cycles: 60 });
  t.is(output.match(/altgxb misuse at \d+ ps in tb\.near\.gxb.*transmit phase FIFO of channel 0/g)?.length, 1);
  t.notRegex(output, /receive phase FIFO/);
});
