import fc from 'fast-check';
import { models } from '../../../models/index.js';
import type { ParameterValues } from '../../../models/model.js';
import type { CaseResult } from '../../compare/result.js';
import { runDesign } from '../../run/run-design.js';
import { findSimulator } from '../../simulators/find-simulator.js';
import { twinFiles } from '../../simulators/twin-files.js';
import { UserError } from '../../user-error.js';
import { pinBench, TOP } from '../pins/pin-bench.js';
import { scenarios, type Scenario } from '../stimulus/scenario.js';
import type { Session, Setup, Target } from '../target.js';
import { isLegal } from './blocks.js';
import { merged, MODES, seldomOn } from './modes.js';

const altgxb = models.get('altgxb')!;
const FACTORS = fc.constantFrom(2, 4, 5, 8, 10, 16, 20);
const onOff = fc.constantFrom('OFF', 'ON');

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

function configurations(batch: number): fc.Arbitrary<ParameterValues> {
  const modes = Object.values(MODES);
  const mode = modes[batch % modes.length](Math.floor(batch / modes.length));
  return merged(mode, clocking, shell, extras).filter((parameters) => isLegal(altgxb, parameters));
}

async function open(parameters: ParameterValues, setup: Setup): Promise<Session> {
  const simulator = await findSimulator(setup.simulator);
  const { ports } = altgxb.create(parameters);
  const cases = [{ name: 'altgxb', targets: [{ model: altgxb, scope: `${TOP}.dut` }] }];
  const run = async (scenario: Scenario): Promise<CaseResult> => {
    const generated = { [`${TOP}.v`]: pinBench(scenario, parameters, ports) };
    const design = { top: TOP, files: twinFiles(), generated };
    const [result] = await runDesign('altgxb', design, cases, {
      simulator,
      everyChange: true,
      timeoutSeconds: setup.timeoutSeconds,
    });
    if (result.error !== undefined) throw new UserError(result.error);
    return result;
  };
  return {
    async run(scenario) {
      const { verdict, cycles, signals } = await run(scenario);
      return { failed: verdict !== 'match', cycles, signals };
    },
    async explain(scenario, { source }) {
      return {
        result: await run(scenario),
        file: { extension: 'v', text: `// Found by ${source}\n${pinBench(scenario, parameters, ports)}` },
        replay: ['run', '--every-change', '--top', TOP],
      };
    },
    close: () => Promise.resolve(),
  };
}

/** Clock edges at any picosecond do not fit a golden vector's rows, so a failure is saved as its test bench. */
export const pinTarget: Target = {
  name: 'altgxb',
  description: 'The whole transceiver at its pins, with PLLs and clock recovery, compared at every change',
  runs: 10,
  batch: 1,
  configurations,
  scenarios: scenarios({ segments: 48, clockDomains: true }),
  open,
};
