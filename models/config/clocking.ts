/** Works out each PLL's multiplication factor, and holds it to the rules of chapter 2. */

import type { DataPath } from './data-path.js';
import type { Settings } from './parameters.js';
import { cite, demand } from './rule.js';

export interface Clocking {
  /** Without it, the local clocks come from `rx_cruclk`. */
  readonly hasTransmitterPll: boolean;
  readonly usesCruclk: boolean;
  /** Bits in a period of the reference. */
  readonly localFactor: number;
  readonly receiverFactor: number;
  readonly warnings: readonly string[];
}

interface PllUse {
  readonly rateName: 'data_rate' | 'rx_data_rate';
  readonly periodName: 'pll_inclock_period' | 'cru_inclock_period';
}

const FACTORS = [2, 4, 5, 8, 10, 16, 20];
const HIGHEST_RATE = 3187.5;
const HIGHEST_FABRIC_REFERENCE = 325;
/** Periods are whole picoseconds, and rates are often rounded to whole Mbit/s. */
const ROUNDING = 0.002;

export function clockingOf(settings: Settings, path: DataPath): Clocking {
  const usesCruclk = path.hasReceiver && settings.use_rx_cruclk === 'ON';
  const keepsPll =
    settings.instantiate_transmitter_pll === 'ON' && settings.consider_instantiate_transmitter_pll === 'ON';
  const hasTransmitterPll = path.hasTransmitter || !usesCruclk || keepsPll;
  const local: PllUse = { rateName: 'data_rate', periodName: 'pll_inclock_period' };
  const receiver: PllUse = {
    rateName: [0, settings.data_rate].includes(settings.rx_data_rate) ? 'data_rate' : 'rx_data_rate',
    periodName: usesCruclk && settings.cru_inclock_period !== 0 ? 'cru_inclock_period' : 'pll_inclock_period',
  };
  const warnings = new Set<string>();
  const localFactor = factorOf(settings, hasTransmitterPll ? local : receiver, warnings);
  const receiverFactor = path.hasReceiver ? factorOf(settings, receiver, warnings) : localFactor;

  const trainingClock = settings[receiver.rateName] / path.wordBits;
  if (path.hasReceiver && !usesCruclk && trainingClock > HIGHEST_FABRIC_REFERENCE) {
    const rule = 'above 2,600 Mbit/s with 8-bit words, the transmitter PLL cannot train the receiver: use rx_cruclk';
    // The guide says so of 16-bit SONET alone.
    demand(settings.protocol !== 'SONET' || settings.channel_width !== 16, rule, '4-14');
    warnings.add(cite(rule, '4-14'));
  }
  if (!usesCruclk && settings.cru_inclock_period !== 0) {
    warnings.add(cite('cru_inclock_period has no effect while use_rx_cruclk is OFF', 'B-10'));
  }
  if (settings.number_of_quads > 1 && hasTransmitterPll) {
    const rule = "if the quads share a REFCLKB pin, it cannot be quad 1's: line IQ2 reaches receiver PLLs only";
    warnings.add(cite(rule, '3-28'));
  }
  return { hasTransmitterPll, usesCruclk, localFactor, receiverFactor, warnings: [...warnings] };
}

function factorOf(settings: Settings, { rateName, periodName }: PllUse, warnings: Set<string>): number {
  const { [rateName]: rate, [periodName]: period, protocol } = settings;
  const [lowestRate, lowestReference, pages] = protocol === 'SONET' ? [614, 38.375, '4-1'] : [500, 25, '2-6'];
  const rateRule = `${rateName} is ${lowestRate} to ${HIGHEST_RATE} Mbit/s, not ${rate}`;
  demand(rate >= lowestRate && rate <= HIGHEST_RATE, rateRule, `1-1 and ${pages}`);
  demand(period > 0 && Number.isInteger(period), `${periodName} is required, in whole picoseconds`, 'B-10');

  const megahertz = 1e6 / period;
  const reference = `${periodName} = ${period} is ${Number(megahertz.toFixed(3))} MHz`;
  const highestReference = protocol === 'XAUI' ? 637.5 : 650;
  demand(
    megahertz >= lowestReference * (1 - ROUNDING) && megahertz <= highestReference * (1 + ROUNDING),
    `${reference}, outside ${lowestReference} to ${highestReference} MHz`,
    protocol === 'XAUI' ? '5-1' : pages,
  );

  const ratio = rate / megahertz;
  const factor = Math.round(ratio);
  demand(
    FACTORS.includes(factor) && Math.abs(ratio / factor - 1) <= ROUNDING,
    `${reference}, so ${rateName} = ${rate} needs a PLL factor of ${Number(ratio.toFixed(2))}; ` +
      'it must be 2, 4, 5, 8, 10, 16 or 20',
    '1-3',
  );

  if (factor <= 5) warnings.add(cite(`a PLL factor of ${factor} needs the reference on a REFCLKB pin`, '3-33'));
  if (megahertz > HIGHEST_FABRIC_REFERENCE) {
    warnings.add(cite(`${reference}: above 325 MHz it must come from the quad's own REFCLKB pin`, '2-7 and 2-14'));
  }
  if (protocol === 'GIGE' && rate !== 1250) warnings.add(cite(`GigE runs at 1250 Mbit/s, not ${rate}`, '6-1'));
  return factor;
}
