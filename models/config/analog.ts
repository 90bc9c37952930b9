/** Analog settings never change the bits. They are checked and reported. */

import { describeValues } from '../define/parameters.js';
import { ANALOG, type Settings } from './parameters.js';
import { cite, demand } from './rule.js';

/** Table 2-1: the swings in mV that each termination offers, by rising drive current. */
const SWINGS: Readonly<Record<number, readonly number[]>> = {
  100: [400, 800, 1000, 1200, 1400, 1600],
  120: [480, 960, 1200, 1440],
  150: [600, 1200, 1500],
};
/** Probably 100 ohms, but no page that we have says so. */
const DEFAULT_TERMINATION = 2;
const HIGHEST_KNOWN_PREEMPHASIS = 5;

/** A swing may also be named by what the same current gives at 100 ohms, as page B-13 does. */
const settingsAt = (ohms: number): number[] => [...SWINGS[ohms], ...SWINGS[100].slice(0, SWINGS[ohms].length)];

/** Refuses what the guide rules out, and returns warnings for what it leaves in doubt. */
export function checkAnalog(settings: Settings): string[] {
  const warnings = settings.use_vod_ctrl_signal === 'ON' ? [] : checkSwing(settings);
  const level = settings.preemphasis_ctrl_setting;
  if (settings.use_preemphasis_ctrl_signal === 'OFF' && level > HIGHEST_KNOWN_PREEMPHASIS) {
    warnings.push(`preemphasis_ctrl_setting = ${level} may not exist: the highest level is thought to be 5`);
  }
  return warnings;
}

function checkSwing({ vod_ctrl_setting: swing, tx_termination: code, tx_termination_ohms: ohms }: Settings): string[] {
  const stated = `vod_ctrl_setting = ${swing}`;
  if (ohms !== 0) {
    const rule = `${stated} is not offered at ${ohms} ohms, where the swings are ${describeValues(SWINGS[ohms])} mV`;
    demand(settingsAt(ohms).includes(swing), rule, '2-3');
    return [];
  }
  const offeredAt = [100, 120, 150].filter((resistance) => settingsAt(resistance).includes(swing));
  demand(offeredAt.length > 0, `${stated} is not offered at any termination`, '2-3 and B-13');
  const fits = code === DEFAULT_TERMINATION ? offeredAt.includes(100) : offeredAt.some((at) => at !== 100);
  if (fits) return [];
  const doubt = `${stated} needs ${describeValues(offeredAt)} ohms, which tx_termination = ${code} may not select`;
  return [cite(`${doubt}: set tx_termination_ohms to have it checked`, '2-3')];
}

/** The highest code of each control port that is thought to select a setting. The device's tables are not known. */
export function highestControlCodes({ tx_termination_ohms: ohms }: Settings): Record<string, number> {
  return { tx_vodctrl: SWINGS[ohms || 100].length - 1, rx_equalizerctrl: 4 };
}

/** Names the settings that differ from their defaults. */
export function reportAnalog(settings: Settings): string[] {
  const changed = (Object.keys(ANALOG) as (keyof typeof ANALOG)[])
    .filter((name) => settings[name] !== ANALOG[name].default)
    .map((name) => `${name} = ${settings[name]}`);
  return changed.length === 0 ? [] : [`analog settings, which leave the bits unchanged: ${changed.join(', ')}`];
}
