/**
 * The body of a two-state VCD, written straight from pins. `VcdWriter` keeps four states and its own copy of each value,
 * which makes a link more than twice as slow.
 */
import type { Port } from '../../models/model.js';
import * as vcd from '../../vcd/index.js';
import type { AtomicFile } from '../files/atomic-file.js';

const BUFFER_BYTES = 1 << 18;
/** More than one instant of the widest link writes. */
const MARGIN_BYTES = 1 << 14;
const LOW_TIME = 100_000_000;

/** Digits are stored four or eight at a time, and what overshoots is overwritten next. */
const { DECIMAL_DIGITS } = vcd;
const BINARY_DIGITS = Float64Array.from({ length: 256 }, (_, n) =>
  Buffer.from(n.toString(2).padStart(8, '0')).readDoubleLE(),
);

/** A port as it is written: `b` unless it is one bit, the digits of each slice, then the suffix. */
export interface Net {
  readonly code: string;
  /** Its slices are the pins from `first` to before `end`, of at most 24 bits each. */
  readonly first: number;
  readonly end: number;
  readonly bits: number;
  readonly prefixBytes: number;
  /** What follows the digits, as one word. */
  readonly suffix: number;
  readonly suffixBytes: number;
}

/** `code` has one or two characters. */
export function netOf({ pin, slices, width }: Port, code: string): Net {
  const suffix = `${width > 1 ? ' ' : ''}${code}\n`;
  return {
    code,
    first: pin,
    end: pin + slices,
    bits: (width / slices) | 0,
    prefixBytes: Number(width > 1),
    suffix: Buffer.from(suffix.padEnd(4)).readInt32LE(),
    suffixBytes: suffix.length,
  };
}

/** The nets of one model that change only at some of the link's clocks. */
export interface NetGroup {
  readonly pins: Int32Array;
  /** The pins as they were last written. */
  readonly last: Int32Array;
  readonly clocks: number;
  readonly nets: readonly Net[];
}

/** A text that is written often, cut into chunks of eight bytes. */
export interface Phrase {
  readonly start: number;
  readonly rest: Float64Array;
  readonly bytes: number;
}

export function phraseOf(text: string): Phrase {
  const length = Math.floor(text.length / 8) + 1;
  const padded = Buffer.from(text.padEnd(8 * length));
  const chunks = Float64Array.from({ length }, (_, at) => padded.readDoubleLE(8 * at));
  return { start: chunks[0], rest: chunks.slice(1), bytes: text.length };
}

export class DumpBuffer {
  private readonly buffer = Buffer.alloc(BUFFER_BYTES + MARGIN_BYTES);
  private readonly view = new DataView(this.buffer.buffer, this.buffer.byteOffset, this.buffer.length);
  private used = 0;
  /** The start of the last time stamp: `#` and all but its last eight digits. */
  private prefix = phraseOf('');
  private prefixTime = 0;

  constructor(private readonly file: AtomicFile) {}

  /** Times rise. */
  writeTime(time: number): void {
    if (this.used >= BUFFER_BYTES) this.flush();
    if (time < LOW_TIME) return this.writeText(`#${time}\n`);
    if (time - this.prefixTime >= LOW_TIME) {
      this.prefixTime = time - (time % LOW_TIME);
      this.prefix = phraseOf(`#${this.prefixTime / LOW_TIME}`);
    }
    this.writePhrase(this.prefix);
    const low = (time - this.prefixTime) | 0;
    const middle = (low / 10_000) | 0;
    const { view, used: at } = this;
    view.setInt32(at, DECIMAL_DIGITS[middle], true);
    view.setInt32(at + 4, DECIMAL_DIGITS[low - 10_000 * middle], true);
    view.setUint8(at + 8, 0x0a);
    this.used = at + 9;
  }

  writeChanges({ pins, last, nets }: NetGroup): void {
    const { view } = this;
    let at = this.used;
    for (let index = 0; index < nets.length; index++) {
      const net = nets[index];
      const { first, end } = net;
      let changed = pins[first] ^ last[first];
      for (let pin = first + 1; pin < end; pin++) changed |= pins[pin] ^ last[pin];
      if (changed === 0) continue;
      const { bits } = net;
      view.setUint8(at, 0x62);
      at += net.prefixBytes;
      for (let pin = end - 1; pin >= first; pin--, at += bits) {
        const value = (last[pin] = pins[pin]) << (32 - bits);
        view.setFloat64(at, BINARY_DIGITS[value >>> 24], true);
        if (bits > 8) view.setFloat64(at + 8, BINARY_DIGITS[(value >>> 16) & 255], true);
        if (bits > 16) view.setFloat64(at + 16, BINARY_DIGITS[(value >>> 8) & 255], true);
      }
      view.setInt32(at, net.suffix, true);
      at += net.suffixBytes;
    }
    this.used = at;
  }

  writePhrase({ start, rest, bytes }: Phrase): void {
    const { view, used: at } = this;
    view.setFloat64(at, start, true);
    for (let done = 8; done < bytes; done += 8) view.setFloat64(at + done, rest[(done >> 3) - 1], true);
    this.used = at + bytes;
  }

  /** For a short text. */
  writeText(text: string): void {
    this.used += this.buffer.write(text, this.used, 'latin1');
  }

  flush(): void {
    this.file.write(this.buffer.subarray(0, this.used));
    this.used = 0;
  }
}
