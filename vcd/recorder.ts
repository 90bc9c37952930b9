import { addSignal, CELLS_PER_WORD, wordCount, wordMask, type Header, type Signal, type Variable } from './header.js';
import { LIMITS } from './limits.js';
import { parseTimescale, toTime, type Time } from './time.js';
import { LEVEL, parseBits, UNKNOWN, UNSET, Values, WEAK } from './values.js';
import { quote, VcdError } from './vcd-error.js';

export interface Declaration {
  readonly scope: readonly string[];
  readonly name: string;
  readonly width: number;
  /** Default `bits`. */
  readonly type?: 'bits' | 'real' | 'string';
}

export interface Layout {
  /** Such as `1ps`. */
  readonly timescale: string;
  /** A recorder's methods take an index into this list. */
  readonly signals: readonly Declaration[];
}

function headerOf(layout: Layout): Header {
  const timescale = parseTimescale(layout.timescale);
  if (!timescale) throw new VcdError(`${quote(layout.timescale)} is not a timescale`);
  const signals: Signal[] = [];
  const variables = layout.signals.map(({ scope, name, width, type = 'bits' }): Variable => {
    if (type === 'bits' && !(Number.isInteger(width) && width >= 1 && width <= LIMITS.width)) {
      throw new VcdError(`${name} cannot be ${width} bits wide`);
    }
    const signal = addSignal(signals, type, width);
    const range = signal.width > 1 ? { left: width - 1, right: 0 } : undefined;
    return { scope, name, path: [...scope, name].join('.'), kind: type === 'bits' ? 'wire' : type, range, signal };
  });
  return { timescale, variables, signals };
}

/** Takes values in time order, and passes on the signals that changed in each step. It starts at time 0, all x. */
export abstract class Recorder {
  readonly header: Header;
  protected readonly values: Values;
  protected readonly cells: Int32Array;
  protected readonly firstCells: Int32Array;
  protected readonly widths: Int32Array;
  private readonly masks: Int32Array;
  private readonly changed: Int32Array;
  private readonly isChanged: Uint8Array;
  private changedCount = 0;
  private time: Time = 0;
  private scratch = new Int32Array(CELLS_PER_WORD);

  constructor(layout: Layout) {
    this.header = headerOf(layout);
    const { signals } = this.header;
    this.values = new Values(signals);
    this.cells = this.values.cells;
    this.firstCells = Int32Array.from(signals, ({ cell }) => cell);
    this.widths = Int32Array.from(signals, ({ width }) => width);
    this.masks = this.widths.map((width) => wordMask(width));
    this.changed = new Int32Array(signals.length);
    this.isChanged = new Uint8Array(signals.length);
  }

  /** Values that are set from here on belong to this time. */
  at(when: Time): void {
    const time = typeof when === 'bigint' ? toTime(when) : when;
    if (time === this.time) return;
    if (!(time > this.time) || (typeof time === 'number' && !Number.isSafeInteger(time))) {
      throw new VcdError(`time ${time} cannot follow time ${this.time}: times are whole numbers that rise`);
    }
    if (this.changedCount > 0) this.flushStep();
    this.time = time;
  }

  /** Sets a signal of at most 32 bits to a two-state value. */
  set(signal: number, value: number): void {
    const cell = this.firstCells[signal];
    const bits = value & this.masks[signal];
    const cells = this.cells;
    if (cells[cell + UNKNOWN] !== 0) return this.store(signal, cell, -1, bits, 0);
    if (cells[cell + LEVEL] === bits) return;
    cells[cell + LEVEL] = bits;
    this.markChanged(signal);
  }

  /** Sets up to 32 bits of a signal. Each 1 in `unknown` makes an x. */
  setSlice(signal: number, lsb: number, width: number, value: number, unknown = 0): void {
    if (width > 32 || lsb + width > this.widths[signal]) {
      throw new VcdError(`${this.header.variables[signal].path} has no slice of ${width} bits at bit ${lsb}`);
    }
    const cell = this.firstCells[signal] + CELLS_PER_WORD * (lsb >>> 5);
    const shift = lsb & 31;
    const mask = wordMask(width);
    const level = value | unknown;
    this.store(signal, cell, mask << shift, level << shift, unknown << shift);
    if (shift + width <= 32) return;
    const done = 32 - shift;
    this.store(signal, cell + CELLS_PER_WORD, mask >>> done, level >>> done, unknown >>> done);
  }

  /** Sets a signal from text: bits such as `10xz`, a real's digits (`x` if it is unknown), or a string. */
  setText(signal: number, text: string): void {
    const { type, width, cell } = this.header.signals[signal];
    if (type !== 'bits') {
      const literal = type === 'string' ? text : Number.isNaN(Number(text)) ? undefined : Number(text);
      if (literal === this.values.literals.get(cell)) return;
      this.values.literals.set(cell, literal);
      this.cells[cell + LEVEL] = this.cells[cell + UNKNOWN] = literal === undefined ? 1 : 0;
      return this.markChanged(signal);
    }
    const length = CELLS_PER_WORD * wordCount(width);
    if (this.scratch.length < length) this.scratch = new Int32Array(length);
    const bytes = Buffer.from(text);
    if (bytes.length === 0 || bytes.length > width || parseBits(bytes, 0, bytes.length, width, this.scratch) < 0) {
      throw new VcdError(
        `${quote(text)} is not a value for the ${width} bits of ${this.header.variables[signal].path}`,
      );
    }
    for (let offset = 0; offset < length; offset++) {
      if (this.cells[cell + offset] === this.scratch[offset]) continue;
      this.cells[cell + offset] = this.scratch[offset];
      this.markChanged(signal);
    }
  }

  /** Passes on one step: its time, and the signals in `changed[0..count)`. */
  protected abstract emitStep(time: Time, changed: Int32Array, count: number): void;

  protected flushStep(): void {
    const { changed, changedCount } = this;
    this.emitStep(this.time, changed, changedCount);
    for (let at = 0; at < changedCount; at++) this.isChanged[changed[at]] = 0;
    this.changedCount = 0;
  }

  private store(signal: number, cell: number, mask: number, level: number, unknown: number): void {
    const cells = this.cells;
    const levelFlips = (cells[cell + LEVEL] ^ level) & mask;
    const unknownFlips = (cells[cell + UNKNOWN] ^ unknown) & mask;
    if ((levelFlips | unknownFlips | ((cells[cell + WEAK] | cells[cell + UNSET]) & mask)) === 0) return;
    cells[cell + LEVEL] ^= levelFlips;
    cells[cell + UNKNOWN] ^= unknownFlips;
    cells[cell + WEAK] &= ~mask;
    cells[cell + UNSET] &= ~mask;
    this.markChanged(signal);
  }

  private markChanged(signal: number): void {
    if (this.isChanged[signal] !== 0) return;
    this.isChanged[signal] = 1;
    this.changed[this.changedCount++] = signal;
  }
}
