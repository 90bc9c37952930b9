import { CELLS_PER_WORD, type Cursor, type Selection } from '../../vcd/index.js';
import type { Check } from './check.js';
import { ACTUAL, EXPECTED, type SideIndex } from './plan.js';

const UNWATCHED = -1;
const WATCHED = -2;

/**
 * Finds the checks that a step's changes touch. Most changes of two good dumps are the same on both sides; for a quiet
 * check, such a change is dropped here for the cost of one look at the other trace's cell.
 */
export class Router {
  /** For each word of each trace: the first cell of its twin in the other trace, UNWATCHED or WATCHED. */
  private readonly twins: Int32Array[];
  /** The checks that read word w are `watchers[starts[w]..starts[w + 1])`. */
  private readonly starts: Int32Array[] = [];
  private readonly watchers: Int32Array[] = [];
  private readonly canBeQuiet: Uint8Array;
  /** For each word of each trace: 1 if it holds a clock or part of a condition. */
  private readonly controls: Uint8Array[];

  constructor(
    private readonly cursors: readonly Cursor[],
    private readonly checks: readonly Check[],
    private readonly touch: (check: Check, side: SideIndex) => void,
  ) {
    this.twins = cursors.map(({ values }) => new Int32Array(values.cells.length / CELLS_PER_WORD).fill(UNWATCHED));
    this.controls = this.twins.map(({ length }) => new Uint8Array(length));
    for (const side of [EXPECTED, ACTUAL] as const) this.indexWatchers(side);
    this.canBeQuiet = Uint8Array.from(checks, (check) => Number(this.hasTwinWords(check)));
  }

  /** Names a signal whose changes matter even where both traces agree. */
  addControl(side: SideIndex, { pieces }: Selection): void {
    for (const { cell } of pieces) this.controls[side][cell >>> 2] = 1;
  }

  /**
   * How many steps from here, up to the time `limit`, hold the same changes in the same order in both traces, and none
   * that a check or a clock has to see. It leaves out a batch's last step, with which a trace may end.
   */
  countIdleSteps(expectedScale: number, actualScale: number, limit: number): number {
    const expected = this.cursors[EXPECTED];
    const actual = this.cursors[ACTUAL];
    const { times, ends, records } = expected.batch;
    const { times: otherTimes, ends: otherEnds, records: otherRecords } = actual.batch;
    const twins = this.twins[EXPECTED];
    const otherTwins = this.twins[ACTUAL];
    const controls = this.controls[EXPECTED];
    const otherControls = this.controls[ACTUAL];
    const first = expected.step;
    const last = first + Math.min(expected.batch.steps - first, actual.batch.steps - actual.step) - 1;
    const stepOffset = actual.step - first;
    const offset = actual.to - expected.to;
    let step = first;
    for (let at = expected.to; step < last; step++) {
      const time = times[step] * expectedScale;
      const end = ends[step];
      if (time !== otherTimes[step + stepOffset] * actualScale || time < 0 || time > limit) break;
      if (end + offset !== otherEnds[step + stepOffset]) break;
      for (; at < end; at += 2) {
        const cell = records[at];
        const other = otherRecords[at + offset];
        if ((cell | other) < 0 || (controls[cell >>> 2] | otherControls[other >>> 2]) !== 0) return step - first;
        const twin = twins[cell >>> 2];
        const isSame = twin >= 0 && twin + (cell & 3) === other && records[at + 1] === otherRecords[at + 1 + offset];
        if (!isSame && (twin !== UNWATCHED || otherTwins[other >>> 2] !== UNWATCHED)) return step - first;
      }
    }
    return step - first;
  }

  /** Routes the step that one trace applied last. Both traces must have applied their step for that time. */
  route(side: SideIndex): void {
    const { batch, from, to, values } = this.cursors[side];
    const { records } = batch;
    const own = values.cells;
    const other = this.cursors[1 - side].values.cells;
    const twins = this.twins[side];
    for (let at = from; at < to; at += 2) {
      const record = records[at];
      const cell = record ^ (record >> 31);
      const twin = twins[cell >>> 2];
      if (twin >= 0 ? own[cell] !== other[twin + (cell & 3)] : twin === WATCHED) this.touchWatchers(side, cell >>> 2);
    }
  }

  /** Makes a check quiet if that is allowed and both traces hold the very same bits; otherwise it sees every change. */
  updateQuiet(check: Check, isAllowed: boolean): void {
    if (this.canBeQuiet[check.index] === 0) return;
    const expected = check.subject.signals[EXPECTED].pieces;
    const actual = check.subject.signals[ACTUAL].pieces;
    const expectedCells = this.cursors[EXPECTED].values.cells;
    const actualCells = this.cursors[ACTUAL].values.cells;
    let isQuiet = isAllowed;
    for (let piece = 0; isQuiet && piece < expected.length; piece++) {
      for (let plane = 0; plane < CELLS_PER_WORD; plane++) {
        if (expectedCells[expected[piece].cell + plane] !== actualCells[actual[piece].cell + plane]) isQuiet = false;
      }
    }
    if (isQuiet === check.isQuiet) return;
    check.isQuiet = isQuiet;
    for (let piece = 0; piece < expected.length; piece++) {
      this.twins[EXPECTED][expected[piece].cell >>> 2] = isQuiet ? actual[piece].cell : WATCHED;
      this.twins[ACTUAL][actual[piece].cell >>> 2] = isQuiet ? expected[piece].cell : WATCHED;
    }
  }

  private touchWatchers(side: SideIndex, word: number): void {
    const starts = this.starts[side];
    for (let at = starts[word]; at < starts[word + 1]; at++) this.touch(this.checks[this.watchers[side][at]], side);
  }

  private indexWatchers(side: SideIndex): void {
    const starts = new Int32Array(this.twins[side].length + 1);
    for (const { subject } of this.checks) for (const { cell } of subject.signals[side].pieces) starts[cell >>> 2]++;
    for (let word = 1; word < starts.length; word++) starts[word] += starts[word - 1];
    const watchers = new Int32Array(starts[starts.length - 1]);
    for (const { subject, index } of this.checks) {
      for (const { cell } of subject.signals[side].pieces) {
        watchers[--starts[cell >>> 2]] = index;
        this.twins[side][cell >>> 2] = WATCHED;
      }
    }
    this.starts[side] = starts;
    this.watchers[side] = watchers;
  }

  /** Whether the check alone reads its words, and reads them alike on both sides. */
  private hasTwinWords({ subject, holdsLiterals }: Check): boolean {
    const [expected, actual] = subject.signals.map(({ pieces }) => pieces);
    const isSole = (side: SideIndex, cell: number): boolean =>
      this.starts[side][(cell >>> 2) + 1] - this.starts[side][cell >>> 2] === 1;
    return (
      !holdsLiterals &&
      expected.length === actual.length &&
      expected.every(({ cell, shift, mask }, piece) => {
        const twin = actual[piece];
        return shift === twin.shift && mask === twin.mask && isSole(EXPECTED, cell) && isSole(ACTUAL, twin.cell);
      })
    );
  }
}
