import test from 'ava';
import { testWith } from '../support/optional.js';
import { GIGE, runLink, XAUI, type Link } from './link.js';

// GXB_COSIM_STORMS=20 runs each storm with twenty seeds, and for longer.
const SEEDS = Number(process.env.GXB_COSIM_STORMS ?? 1);
const CYCLES = SEEDS > 1 ? 2500 : 700;

const TEN_BITS = { data_rate: 1250, pll_inclock_period: 8000, align_pattern: 'P0101111100' };
const CODED = { ...TEN_BITS, use_8b_10b_mode: 'ON' };
const EIGHT_BITS = { data_rate: 2488.32, pll_inclock_period: 6430, align_pattern: 'P0001010001101111' };
const SONET = { ...EIGHT_BITS, protocol: 'SONET' };
const LOOPS = { loopback_mode: 'SLB', reverse_loopback_mode: 'RSLB' };
const CORE_CLOCKS = { use_tx_coreclk: 'ON', use_rx_coreclk: 'ON' };
const SELF_TEST = { use_self_test_mode: 'ON' };
const FLIPS = { flip_tx_in: 'ON', flip_rx_out: 'ON', flip_align_pattern: 'ON' };

const STORMS: Record<string, Link> = {
  'GigE with both serial loopbacks': { parameters: { ...GIGE, ...LOOPS, force_disparity_mode: 'ON' }, farPpm: 400 },
  'GigE on its recovered clock, past its ppm setting': {
    parameters: { ...GIGE, clk_out_mode_reference: 'OFF', use_idle_replacement: 'OFF', rx_ppm_setting: 125 },
    farPpm: -300,
    cycles: 2 * CYCLES,
  },
  'GigE in parallel loopback': { parameters: { ...GIGE, loopback_mode: 'PLB', rx_force_signal_detect: 'ON' } },
  'a GigE receiver with no transmitter PLL': { parameters: { ...GIGE, operation_mode: 'RX', use_rx_cruclk: 'ON' } },
  'XAUI with skewed lanes': {
    parameters: { ...XAUI, force_disparity_mode: 'ON' },
    skewPs: 3300,
    farPpm: 200,
    cycles: CYCLES / 2,
  },
  'XAUI in parallel loopback': { parameters: { ...XAUI, ...CORE_CLOCKS, loopback_mode: 'PLB' }, cycles: CYCLES / 4 },
  'Basic with 8B/10B and a 7-bit pattern': {
    parameters: { ...CODED, ...LOOPS, align_pattern_length: 7, run_length_enable: 'ON', run_length: 5 },
  },
  'Basic at 16 bits on its own core clocks': {
    parameters: { ...CODED, ...CORE_CLOCKS, channel_width: 16, use_rx_cruclk: 'ON' },
    coreclkRounds: 2,
  },
  'Basic at 20 bits with bit slips': { parameters: { ...TEN_BITS, channel_width: 20, use_auto_bit_slip: 'OFF' } },
  'Basic with no aligner and a reference at a quarter of the rate': {
    parameters: { data_rate: 2000, pll_inclock_period: 2000, channel_width: 10, use_symbol_align: 'OFF' },
  },
  'Basic with core clocks that slip': {
    parameters: { ...EIGHT_BITS, ...CORE_CLOCKS },
    txCoreclk: 'oscillator',
    rxCoreclk: '!oscillator',
  },
  'SONET at 16 bits': {
    parameters: { ...SONET, channel_width: 16, run_length_enable: 'ON', run_length: 4 },
    farPpm: 90,
  },
  'SONET with all three flips': { parameters: { ...SONET, ...FLIPS, ...LOOPS, align_pattern: 'P0110111100010100' } },
  'five transmitters': { parameters: { ...CODED, operation_mode: 'TX', number_of_channels: 5 }, cycles: CYCLES / 2 },
  'the 8-bit PRBS test': { parameters: { ...EIGHT_BITS, ...SELF_TEST, channel_width: 16 } },
  'the 10-bit PRBS test in GigE': { parameters: { ...GIGE, ...SELF_TEST } },
  'the incremental test': { parameters: { ...CODED, ...SELF_TEST, self_test_mode: 1 } },
  'the mixed-frequency test': { parameters: { ...CODED, ...SELF_TEST, self_test_mode: 4, loopback_mode: 'PLB' } },
};

const storm = (link: Link, seed: number): Link => ({
  cycles: CYCLES,
  storm: true,
  seed,
  farPhasePs: (seed * 400) % 2700,
  blocking: seed % 2 === 1,
  clockRounds: seed % 3,
  ...link,
});

for (let seed = 1; seed <= SEEDS; seed++) {
  Object.entries(STORMS).forEach(([name, link], index) => {
    test.serial(`twin and model agree in a storm on ${name} (seed ${seed})`, async (t) => {
      await runLink(t, storm(link, seed + index));
    });
  });
}

const underVerilator = SEEDS > 1 ? Object.keys(STORMS) : ['Basic at 16 bits on its own core clocks'];
for (const name of underVerilator) {
  testWith('verilator')(`they agree under Verilator too on ${name}`, async (t) => {
    await runLink(t, { ...storm(STORMS[name]!, 5), cycles: 4 * CYCLES, timescale: '1us/1fs', simulator: 'verilator' });
  });
}
