import type { ParameterValues } from '../../models/model.js';

export const MODES = ['gige', 'xaui', 'sonet', 'basic', 'raw', 'self-test'] as const;
export type Mode = (typeof MODES)[number];

const K28_5 = 'P0101111100';
const A1A2 = 'P0001010001101111';
const DEFAULT_WIDTHS: Record<Mode, number> = { gige: 8, xaui: 16, sonet: 8, basic: 8, raw: 10, 'self-test': 16 };

function dataPathParameters(mode: Mode, width: number): ParameterValues {
  switch (mode) {
    case 'gige':
      return { protocol: 'GIGE', data_rate: 1250 };
    case 'xaui':
      return { protocol: 'XAUI', data_rate: 3125 };
    case 'sonet':
      // OC-12 or OC-48, with the highest bit of each byte first on the line.
      return {
        protocol: 'SONET',
        data_rate: width > 8 ? 2488.32 : 622.08,
        align_pattern: A1A2,
        flip_tx_in: 'ON',
        flip_rx_out: 'ON',
      };
    case 'basic':
      return { use_8b_10b_mode: 'ON', align_pattern: K28_5 };
    case 'raw':
      return { align_pattern: width % 10 === 0 ? K28_5 : A1A2 };
    case 'self-test':
      return { use_self_test_mode: 'ON', use_8b_10b_mode: width % 10 === 0 ? 'OFF' : 'ON' };
  }
}

/** The `altgxb` parameters of a mode, under those that the user gives. The reference runs at the fabric clock. */
export function modeParameters(mode: Mode, given: ParameterValues): ParameterValues {
  const width = Number(given.channel_width ?? DEFAULT_WIDTHS[mode]);
  const parameters: ParameterValues = {
    operation_mode: 'DUPLEX',
    channel_width: width,
    ...dataPathParameters(mode, width),
    ...given,
  };
  const isCoded = parameters.use_8b_10b_mode === 'ON' || mode === 'gige' || mode === 'xaui';
  const bitsInClock = isCoded ? (width * 10) / 8 : width;
  const rate = Number(parameters.data_rate ?? 125 * bitsInClock);
  return { data_rate: rate, pll_inclock_period: Math.round((1e6 * bitsInClock) / rate), ...parameters };
}
