import * as digitTables from './digits.js';
import { CELLS_PER_WORD, type Header } from './header.js';
import { formatRange } from './nets.js';
import { Recorder, type Layout } from './recorder.js';
import type { Time } from './time.js';
import { formatBits, LEVEL, UNKNOWN } from './values.js';

const BUFFER_BYTES = 1 << 16;
/** Room that a record needs besides its digits: prefix, code, and the overshoot of whole-word stores. */
const RECORD_MARGIN = 48;
const ZERO = 0x30;

const { DECIMAL_DIGITS, packed } = digitTables;
/** Four digits as one little-endian word. */
const BINARY_DIGITS = Int32Array.from({ length: 16 }, (_, n) => packed(n.toString(2).padStart(4, '0')));

/** Codes leave out `$`, so that none can be taken for a command. */
function identifierCode(index: number): string {
  const digit = 33 + (index % 93);
  const character = String.fromCharCode(digit >= 0x24 ? digit + 1 : digit);
  return index < 93 ? character : character + identifierCode(Math.floor(index / 93) - 1);
}

/** A name has to stay one word, and must not read as a command. */
function safeName(name: string): string {
  return name.replace(/[\s\p{Cc}]/gu, '_').replace(/\$end/g, '_end') || '_';
}

function escapeString(text: string): string {
  const octal = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return text.replace(/[^!-[\]-~\u0080-\uffff]/g, octal);
}

function headerText({ timescale, variables }: Header): string {
  const lines = ['$version gxb-cosim $end', `$timescale ${timescale?.text} $end`];
  const open: string[] = [];
  const enter = (scope: readonly string[]): void => {
    while (open.some((name, depth) => name !== scope[depth])) {
      open.pop();
      lines.push('$upscope $end');
    }
    for (const name of scope.slice(open.length)) {
      open.push(name);
      lines.push(`$scope module ${safeName(name)} $end`);
    }
  };
  for (const [index, { scope, name, kind, range, signal }] of variables.entries()) {
    enter(scope);
    const reference = safeName(name) + (range ? ` ${formatRange(range)}` : '');
    lines.push(`$var ${kind} ${kind === 'real' ? 64 : signal.width} ${identifierCode(index)} ${reference} $end`);
  }
  enter([]);
  return `${lines.join('\n')}\n$enddefinitions $end\n`;
}

/** Writes VCD. `output` must be done with its bytes when it returns, since the buffer is used again. */
export class VcdWriter extends Recorder {
  private readonly buffer: Buffer;
  private readonly view: DataView;
  private used = 0;
  private started = false;
  /** What follows each signal's digits, as two words: a space for a vector, the code, a newline. */
  private readonly suffixes: Int32Array;
  private readonly suffixLengths: Uint8Array;

  constructor(
    layout: Layout,
    private readonly output: (bytes: Uint8Array) => void,
  ) {
    super(layout);
    const widest = this.widths.reduce((a, b) => Math.max(a, b), 0);
    this.buffer = Buffer.alloc(BUFFER_BYTES + widest + 2 * RECORD_MARGIN);
    this.view = new DataView(this.buffer.buffer, this.buffer.byteOffset, this.buffer.length);
    const suffixes = this.header.signals.map(({ width }, index) => `${width > 1 ? ' ' : ''}${identifierCode(index)}\n`);
    this.suffixes = Int32Array.from(suffixes.flatMap((suffix) => [packed(suffix), packed(suffix.slice(4))]));
    this.suffixLengths = Uint8Array.from(suffixes, (suffix) => suffix.length);
    this.writeText(headerText(this.header));
  }

  /** Ends the dump at the time given last, and hands over the remaining bytes. */
  end(): void {
    this.flushStep();
    this.drain();
  }

  protected emitStep(time: Time, changed: Int32Array, count: number): void {
    this.writeTime(time);
    if (this.started) {
      for (let at = 0; at < count; at++) this.writeValue(changed[at]);
      return;
    }
    this.started = true;
    this.writeText('$dumpvars\n');
    for (const [index, { type, cell }] of this.header.signals.entries()) {
      if (type === 'bits' || this.values.literals.has(cell)) this.writeValue(index);
    }
    this.writeText('$end\n');
  }

  private writeTime(time: Time): void {
    if (typeof time !== 'number' || time < 10_000) return this.writeText(`#${time}\n`);
    const { view } = this;
    let digits = 5;
    for (let bound = 100_000; time >= bound; bound *= 10) digits++;
    const start = this.used + 1;
    let at = start + digits;
    let rest = time;
    while (at - start > 4) {
      const higher = Math.floor(rest / 10_000);
      view.setInt32((at -= 4), DECIMAL_DIGITS[rest - 10_000 * higher], true);
      rest = higher;
    }
    for (let word = DECIMAL_DIGITS[rest]; at > start; word <<= 8) view.setUint8(--at, word >>> 24);
    view.setUint8(start - 1, 0x23);
    view.setUint8(start + digits, 0x0a);
    this.used = start + digits + 1;
    if (this.used >= BUFFER_BYTES) this.drain();
  }

  private writeValue(signal: number): void {
    const { view, cells } = this;
    const width = this.widths[signal];
    const first = this.firstCells[signal];
    let at = this.used;
    if (width === 1) {
      if (cells[first + UNKNOWN] !== 0 || this.header.signals[signal].literal) return this.writeUnusualValue(signal);
      view.setUint8(at++, ZERO + cells[first + LEVEL]);
    } else {
      view.setUint8(at++, 0x62);
      let digits = ((width - 1) & 31) + 1;
      for (let cell = first + CELLS_PER_WORD * ((width - 1) >>> 5); cell >= first; cell -= CELLS_PER_WORD) {
        if (cells[cell + UNKNOWN] !== 0) return this.writeUnusualValue(signal);
        // Digits go out four at a time; what overshoots is overwritten next.
        let bits = cells[cell + LEVEL] << (32 - digits);
        for (let done = 0; done < digits; done += 4, bits <<= 4) {
          view.setInt32(at + done, BINARY_DIGITS[bits >>> 28], true);
        }
        at += digits;
        digits = 32;
      }
    }
    view.setInt32(at, this.suffixes[2 * signal], true);
    view.setInt32(at + 4, this.suffixes[2 * signal + 1], true);
    this.used = at + this.suffixLengths[signal];
    if (this.used >= BUFFER_BYTES) this.drain();
  }

  /** A real, a string, or bits that are not all 0 or 1. */
  private writeUnusualValue(signal: number): void {
    const { type, width, cell } = this.header.signals[signal];
    const literal = this.values.literals.get(cell);
    let value: string;
    if (type === 'real') value = `r${String(literal ?? 'NaN').replace('Infinity', 'inf')} `;
    else if (type === 'string') value = `s${escapeString(String(literal))} `;
    else value = width === 1 ? formatBits(this.cells, cell, 1) : `b${formatBits(this.cells, cell, width)} `;
    this.writeText(`${value}${identifierCode(signal)}\n`);
  }

  private writeText(text: string): void {
    if (this.used + 3 * text.length < BUFFER_BYTES) {
      this.used += this.buffer.write(text, this.used);
      return;
    }
    this.drain();
    this.output(Buffer.from(text));
  }

  private drain(): void {
    if (this.used > 0) this.output(this.buffer.subarray(0, this.used));
    this.used = 0;
  }
}
