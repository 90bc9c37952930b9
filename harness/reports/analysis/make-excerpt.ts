import type { Evidence, EvidenceSignal } from '../../compare/result.js';
import type { Excerpt, Row } from './excerpt.js';
import { bitField, lanesOf, shortNames, type Lane } from './lanes.js';
import { failingSignals, firstFailing, samplingOf, type Sampling } from './sampling.js';
import { laneText } from './value-text.js';
import { countBefore, evidenceTime, valueAt } from './wave.js';

const COLUMNS_BEFORE = 6;
const COLUMNS_AFTER = 6;
const WIDEST_NUMBER = 32;
const MOST_SIGNALS_OF_A_KIND = 200;

type Side = 'expected' | 'actual';

/** Reads signals at the columns of one excerpt. */
class ColumnReader {
  constructor(
    private readonly evidence: Evidence,
    private readonly columns: Sampling,
    private readonly shorten: (name: string) => string,
  ) {}

  /** A signal that changes more than once between two columns, such as a serial pin, would be misrepresented. */
  isSlowEnough({ actual }: EvidenceSignal): boolean {
    const changes = this.columns.times.map((time) => countBefore(actual.times, time + 1n - this.columns.lead));
    return !this.columns.clocked || changes.every((count, n) => n === 0 || count - changes[n - 1] <= 2);
  }

  plainRows(signal: EvidenceSignal, kind: Row['kind']): Row[] {
    return this.lanes(signal).map((lane) => this.row(signal, lane, kind, []));
  }

  /** Expected and actual rows for the lanes that are wrong, the earliest first. */
  pairedRows(signal: EvidenceSignal): Row[] {
    const failures = new Set(signal.mismatchTimes);
    const pairs = this.lanes(signal).map((lane) => {
      const [expected, actual] = [this.bits(signal, lane, 'expected'), this.bits(signal, lane, 'actual')];
      return { lane, wrong: this.columns.times.map((time, n) => failures.has(time) && expected[n] !== actual[n]) };
    });
    return pairs
      .filter(({ wrong }) => wrong.includes(true))
      .sort((a, b) => a.wrong.indexOf(true) - b.wrong.indexOf(true))
      .flatMap(({ lane, wrong }) => [
        this.row(signal, lane, 'expected', wrong),
        this.row(signal, lane, 'actual', wrong),
      ]);
  }

  private lanes(signal: EvidenceSignal): Lane[] {
    return lanesOf(signal, this.evidence.signals, WIDEST_NUMBER);
  }

  private bits(signal: EvidenceSignal, { lsb, width }: Pick<Lane, 'lsb' | 'width'>, side: Side): string[] {
    const values = this.columns.times.map((time) => valueAt(signal[side] ?? signal.actual, time - this.columns.lead));
    return signal.type === 'bits' ? values.map((value) => bitField(value, lsb, width)) : values;
  }

  private row(signal: EvidenceSignal, lane: Lane, kind: Row['kind'], wrong: readonly boolean[]): Row {
    const side = kind === 'expected' ? 'expected' : 'actual';
    const ctrl = lane.ctrl && this.evidence.signals.find(({ name }) => name === lane.ctrl?.name);
    const flags = ctrl && lane.ctrl ? this.bits(ctrl, { lsb: lane.ctrl.bit, width: 1 }, side) : [];
    return {
      name: this.shorten(signal.name) + lane.range,
      kind,
      isBit: signal.type === 'bits' && lane.width === 1 && lane.naming === 'none',
      cells: this.bits(signal, lane, side).map((bits, n) => ({
        text: laneText(signal, lane, bits, flags[n]),
        wrong: wrong[n] ?? false,
      })),
    };
  }
}

/** `firstCycle` is where the named signal first failed. Returns nothing if the evidence holds no mismatch. */
export function makeExcerpt(evidence: Evidence, name: string, firstCycle: number | null): Excerpt | undefined {
  const focus = firstFailing(evidence, name);
  const failureTime = focus?.mismatchTimes?.[0];
  if (!focus || failureTime === undefined) return undefined;

  const sampling = samplingOf(focus, evidence);
  const index = countBefore(sampling.times, failureTime);
  const firstMismatchColumn = Math.min(index, COLUMNS_BEFORE);
  const times = sampling.times.slice(index - firstMismatchColumn, index + COLUMNS_AFTER + 1);
  const shorten = shortNames(evidence.signals);
  const reader = new ColumnReader(evidence, { ...sampling, times }, shorten);

  const onFocusClock = (signal: EvidenceSignal): boolean => signal.clock === focus.clock;
  const others = failingSignals(evidence).filter((signal) => signal !== focus && onFocusClock(signal));
  const pairs = new Map([focus, ...others.slice(0, MOST_SIGNALS_OF_A_KIND)].map((s) => [s, reader.pairedRows(s)]));
  const context = (role: EvidenceSignal['role'], kind: Row['kind']): Row[] =>
    evidence.signals
      .filter((signal) => signal.role === role && !pairs.get(signal)?.length)
      .filter((signal) => role !== 'compared' || onFocusClock(signal))
      .sort((a, b) => Number(onFocusClock(b)) - Number(onFocusClock(a)))
      .slice(0, MOST_SIGNALS_OF_A_KIND)
      .filter((signal) => reader.isSlowEnough(signal))
      .flatMap((signal) => reader.plainRows(signal, kind));

  const cycle = sampling.clocked ? firstCycle : null;
  return {
    clock: cycle === null || !focus.clock ? undefined : { name: shorten(focus.clock), edge: focus.edge ?? 'rising' },
    headings: times.map((time, n) =>
      cycle === null ? evidenceTime(time, evidence.timescale) : String(cycle + n - firstMismatchColumn),
    ),
    firstMismatchColumn,
    rows: [
      ...context('input', 'input'),
      ...[...pairs.values()].flat(),
      ...context('compared', 'output'),
      ...context('state', 'state'),
    ],
  };
}
