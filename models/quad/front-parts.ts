/** What the first stages of every receiver have in common. */

import { RunLengthChecker } from '../blocks/run-length-checker.js';
import type { DataPath } from '../config/data-path.js';
import type { Wiring } from './ports.js';

export function receivedWordPin({ path, at }: Wiring, channel: number): number {
  return (path.loopsInParallel ? at.tx_word : at.rx_word) + channel;
}

/** Its flag lasts two fabric clocks. */
export function runLengthCheckerOf({ runLength, wordBits, words }: DataPath): RunLengthChecker | undefined {
  return runLength === undefined ? undefined : new RunLengthChecker(wordBits, runLength, 2 * words);
}
