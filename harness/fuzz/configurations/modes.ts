/** The legal configurations of a quad, mode by mode. `turn` steps through a mode's main settings. */
import fc from 'fast-check';
import type { ParameterValues } from '../../../models/model.js';

type Settings = fc.Arbitrary<ParameterValues>;

export const onOff = fc.constantFrom('OFF', 'ON');
export const seldomOn = fc.constantFrom('OFF', 'OFF', 'OFF', 'ON');
const inTurn = <T>(turn: number, choices: readonly T[]): T => choices[turn % choices.length];

/** Later settings replace earlier ones. */
export function merged(...parts: Settings[]): Settings {
  return fc.tuple(...parts).map((settings) => Object.assign({}, ...settings) as ParameterValues);
}

function common(wordBits: number): Settings {
  const duplex = (loopback_mode: string): ParameterValues => ({ operation_mode: 'DUPLEX', loopback_mode });
  const halves = fc.oneof(
    { weight: 8, arbitrary: fc.constant(duplex('NONE')) },
    { weight: 3, arbitrary: fc.constantFrom(duplex('PLB'), duplex('PLB'), duplex('SLB')) },
    { weight: 2, arbitrary: fc.constantFrom({ operation_mode: 'RX' }, { operation_mode: 'TX' }) },
  );
  const steps = fc.oneof(fc.constantFrom(1, 1, 2, 3), fc.integer({ min: 1, max: 32 }));
  const options = fc.record({
    number_of_channels: fc.constantFrom(1, 1, 1, 2, 3, 4),
    force_disparity_mode: onOff,
    flip_tx_in: seldomOn,
    flip_rx_out: seldomOn,
    run_length_enable: fc.constantFrom('OFF', 'ON', 'ON'),
    run_length: steps.map((count) => (count * wordBits) / 2),
  });
  return merged(halves, options);
}

function alignment(wordBits: number): Settings {
  const [usual, length] = wordBits === 10 ? [0x17c, 10] : [0x28f6, 16];
  const pattern = fc
    .oneof(fc.constant(usual), fc.nat(2 ** length - 1))
    .map((bits) => `P${bits.toString(2).padStart(length, '0')}`);
  return fc.record({
    use_symbol_align: fc.constantFrom('ON', 'ON', 'ON', 'ON', 'ON', 'OFF'),
    use_auto_bit_slip: fc.constantFrom('ON', 'ON', 'OFF'),
    align_pattern: fc.oneof({ weight: 12, arbitrary: pattern }, { weight: 1, arbitrary: fc.constant('') }),
    align_pattern_length: fc.constantFrom(length, length, length, 7),
    flip_align_pattern: seldomOn,
  });
}

function shaped(protocol: string, channel_width: number, isCoded: boolean): Settings {
  const wordBits = isCoded || channel_width % 10 === 0 ? 10 : 8;
  const shape = fc.constant({ protocol, channel_width, use_8b_10b_mode: isCoded ? 'ON' : 'OFF' });
  const alignsItself = protocol === 'GIGE' || protocol === 'XAUI';
  return merged(shape, common(wordBits), alignsItself ? fc.constant({}) : alignment(wordBits));
}

const BASIC_SHAPES = [
  [8, true],
  [16, true],
  [10, false],
  [20, false],
  [8, false],
  [16, false],
] as const;

const basic = (turn: number): Settings => shaped('CUSTOM', ...inTurn<readonly [number, boolean]>(turn, BASIC_SHAPES));
const sonet = (turn: number): Settings => shaped('SONET', inTurn(turn, [16, 8]), false);
const gige = (): Settings =>
  merged(shaped('GIGE', 8, true), fc.record({ use_idle_replacement: fc.constantFrom('ON', 'ON', 'OFF') }));
const xaui = (): Settings =>
  merged(shaped('XAUI', 16, true), fc.constant({ operation_mode: 'DUPLEX', number_of_channels: 4 }));

function selfTest(turn: number): Settings {
  const self_test_mode = inTurn(turn, [0, 1, 0, 2, 0, 1, 3, 4]);
  const coded = [basic(0), basic(1), basic(0), basic(1), gige(), xaui()];
  const raw = [basic(2), basic(3), basic(4), basic(5), sonet(0), sonet(1)];
  const host = self_test_mode === 1 ? fc.oneof(...coded) : fc.oneof(...coded, ...raw);
  return merged(host, fc.constant({ use_self_test_mode: 'ON', self_test_mode }));
}

export const MODES = { basic, sonet, gige, xaui, self_test: selfTest } satisfies Record<
  string,
  (turn: number) => Settings
>;
export type Mode = keyof typeof MODES;
export const MODE_NAMES = Object.keys(MODES) as Mode[];

/** After this many turns every mode starts again. */
export const TURNS = 24;
