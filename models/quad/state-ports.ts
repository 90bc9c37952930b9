/** The machines inside a quad, shown by name in waveforms and counted for coverage. */

import { DESKEW_STATES } from '../blocks/deskew.js';
import { RATE_MATCHER_ACTIONS } from '../blocks/rate-matcher.js';
import { SYNC36_STATES, SYNC48_STATES } from '../blocks/synchronization.js';
import { VERIFIER_STATES } from '../blocks/verifiers.js';
import { BOUNDARIES } from '../blocks/word-aligner.js';
import { RECEIVE_STATES } from '../blocks/xgmii-receive.js';
import { TRANSMIT_STATES } from '../blocks/xgmii-transmit.js';
import { INCREMENTAL_TEST, type DataPath } from '../config/data-path.js';
import type { PortTable } from '../define/port-table.js';
import type { Timing } from './fabric-ports.js';

const ABSENT = -1;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the port names are the type
export function addStatePorts(table: PortTable, path: DataPath, channels: number, local: Timing, recovered: Timing) {
  const { hasReceiver, isRateMatched, selfTest } = path;
  const isXaui = path.protocol === 'XAUI';
  const quads = Math.ceil(channels / 4);
  const state = (name: string, present: boolean, labels: readonly string[], slices: number, timing: Timing): number =>
    hasReceiver && present ? table.addState(name, labels, 'Internal state', { ...timing, slices }) : ABSENT;
  const verifies = selfTest !== undefined && selfTest <= INCREMENTAL_TEST;
  return {
    word_boundary: state('word_boundary', true, BOUNDARIES.slice(0, path.wordBits), channels, recovered),
    sync_state: state('sync_state', isRateMatched, isXaui ? SYNC48_STATES : SYNC36_STATES, channels, recovered),
    verifier_state: state('verifier_state', verifies, VERIFIER_STATES, channels, recovered),
    deskew_state: state('deskew_state', isXaui, DESKEW_STATES, quads, recovered),
    rate_matcher: state('rate_matcher', isRateMatched, RATE_MATCHER_ACTIONS, isXaui ? quads : channels, local),
    receive_state: state('receive_state', isXaui, RECEIVE_STATES, quads, local),
    transmit_state: state('transmit_state', isXaui, TRANSMIT_STATES, quads, local),
  };
}
