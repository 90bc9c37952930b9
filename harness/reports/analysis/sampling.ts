import type { Evidence, EvidenceSignal } from '../../compare/result.js';
import { edgeTimes, mergeTimes } from './wave.js';

/** The moments at which a signal was compared. */
export interface Sampling {
  readonly clocked: boolean;
  readonly times: readonly bigint[];
  /** How long before each moment the values are read: a flip-flop sees what stood just before its edge. */
  readonly lead: bigint;
}

export function samplingOf(signal: EvidenceSignal, evidence: Evidence): Sampling {
  const clock = evidence.signals.find(({ name }) => name === signal.clock);
  const failures = signal.mismatchTimes ?? [];
  return clock
    ? { clocked: true, times: mergeTimes([edgeTimes(clock.actual, signal.edge), failures]), lead: 1n }
    : { clocked: false, times: mergeTimes([signal.expected?.times ?? [], signal.actual.times, failures]), lead: 0n };
}

/** The signal that failed first. Among those that failed together, the one that the result names. */
export function firstFailing(evidence: Evidence, named?: string): EvidenceSignal | undefined {
  const failing = failingSignals(evidence);
  return failing.find(({ name }) => name === named) ?? failing.at(0);
}

/** Earliest first. */
export function failingSignals(evidence: Evidence): EvidenceSignal[] {
  const firstTime = (signal: EvidenceSignal): bigint => signal.mismatchTimes?.[0] ?? 0n;
  return evidence.signals
    .filter((signal) => signal.expected && signal.mismatchTimes?.length)
    .sort((a, b) => Number(firstTime(a) - firstTime(b)));
}
