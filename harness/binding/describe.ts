import { codeName } from '../../models/coding/index.js';
import { counted } from '../wording.js';
import type { Binding } from './binding.js';
import type { Deviation } from './sheet.js';
import { hex, type Signal } from './signals.js';

function valueText({ width, display }: Signal, value: number, unknown = 0): string {
  if (unknown !== 0) {
    return Array.from({ length: width }, (_, bit) => ((unknown >>> bit) & 1 ? 'x' : (value >>> bit) & 1))
      .reverse()
      .join('');
  }
  return hex(value, width) + (display?.as === 'code' ? ` (${codeName(value) ?? 'invalid'})` : '');
}

/** Such as `code should be 17C (K28.5-) and is 283 (K28.5+)`. */
export function describeDeviation({ outputs }: Binding, { output, expected, actual, unknown }: Deviation): string {
  const signal = outputs.get(output)!;
  return `${output} should be ${valueText(signal, expected)} and is ${valueText(signal, actual, unknown)}`;
}

/** A line for each waiver that was needed. `waived` holds the waiver's name once for each case. */
export function waiverNotes({ waivers }: Binding, waived: readonly (string | undefined)[], noun: string): string[] {
  return waivers.flatMap(({ name, reason }) => {
    const count = waived.filter((waiver) => waiver === name).length;
    return count === 0 ? [] : `Waived "${name}", ${counted(count, noun)}: ${reason}`;
  });
}
