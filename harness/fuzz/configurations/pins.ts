import fc from 'fast-check';
import { altgxb } from '../../../models/index.js';
import type { ParameterValues } from '../../../models/model.js';
import { isLegal } from './legal.js';
import { merged, MODES, onOff, seldomOn, type Mode } from './modes.js';

const FACTORS = fc.constantFrom(2, 4, 5, 8, 10, 16, 20);

const clocking = fc
  .record({
    rate: fc.oneof(fc.constantFrom(1250, 2488.32, 2500, 3125, 3187.5), fc.integer({ min: 500, max: 3187 })),
    local: FACTORS,
    receiver: FACTORS,
    use_rx_cruclk: onOff,
  })
  .map(({ rate, local, receiver, use_rx_cruclk }) => ({
    data_rate: rate,
    pll_inclock_period: Math.round((1e6 * local) / rate),
    use_rx_cruclk,
    cru_inclock_period: use_rx_cruclk === 'ON' ? Math.round((1e6 * receiver) / rate) : 0,
  }));

const shell = fc.record({
  use_tx_coreclk: seldomOn,
  use_rx_coreclk: seldomOn,
  instantiate_transmitter_pll: onOff,
  consider_instantiate_transmitter_pll: onOff,
  clk_out_mode_reference: onOff,
  rx_ppm_setting: fc.constantFrom(125, 250, 500, 1000),
  rx_force_signal_detect: seldomOn,
  reverse_loopback_mode: fc.constantFrom('NONE', 'NONE', 'NONE', 'RSLB'),
});

const extras = fc.oneof(
  { weight: 6, arbitrary: fc.constant({}) },
  { weight: 2, arbitrary: fc.constant({ loopback_mode: 'SLB' }) },
  { weight: 1, arbitrary: fc.constantFrom({ number_of_channels: 5 }, { number_of_channels: 8 }) },
);

/** A mode of the quad, with the clocks and options of the whole `altgxb` around it. */
export function pinConfigurations(mode: Mode, turn: number): fc.Arbitrary<ParameterValues> {
  return merged(MODES[mode](turn), clocking, shell, extras).filter((parameters) => isLegal(altgxb, parameters));
}
