/**
 * The body of a two-state VCD, written straight from pins. `VcdWriter` keeps four states and its own copy of each value,
 * which makes a link more than twice as slow.
 */

const BUFFER_BYTES = 1 << 18;
/** More than one instant of the widest link writes. */
const MARGIN_BYTES = 1 << 14;
const LOW_TIME = 100_000_000;

const texts = (length: number, text: (n: number) => string): ArrayBuffer =>
  Uint8Array.from(Buffer.from(Array.from({ length }, (_, n) => text(n)).join(''))).buffer;

/** Digits are stored four or eight at a time, and what overshoots is overwritten next. */
const DECIMAL_DIGITS = new DataView(texts(10_000, (n) => String(n).padStart(4, '0')));
const BINARY_DIGITS = new DataView(texts(256, (n) => n.toString(2).padStart(8, '0')));

export interface Net {
  /** One or two characters. */
  readonly code: string;
  /** Where its slices are, the lowest first. */
  readonly pins: readonly number[];
  readonly sliceBits: number;
}

/** Nets that read one array of pins, laid out slice by slice with each net's highest slice first. */
export class NetGroup {
  readonly watched: Int32Array;
  /** No pin holds -1, so every net is written the first time. */
  readonly last: Int32Array;
  readonly firstSlice: Int32Array;
  readonly endSlice: Int32Array;
  readonly bits: Int32Array;
  /** What follows the digits, as one word, and its length. */
  readonly suffix: Int32Array;
  readonly suffixBytes: Int32Array;

  constructor(
    readonly pins: Int32Array,
    nets: readonly Net[],
  ) {
    let end = 0;
    const slices = nets.flatMap(({ code, pins: own, sliceBits }) => {
      const first = end;
      end += own.length;
      const suffix = `${own.length * sliceBits > 1 ? ' ' : ''}${code}\n`;
      return own.toReversed().map((pin) => ({ pin, first, end, sliceBits, suffix }));
    });
    this.watched = Int32Array.from(slices, ({ pin }) => pin);
    this.last = new Int32Array(slices.length).fill(-1);
    this.firstSlice = Int32Array.from(slices, ({ first }) => first);
    this.endSlice = Int32Array.from(slices, ({ end }) => end);
    this.bits = Int32Array.from(slices, ({ sliceBits }) => sliceBits);
    this.suffix = Int32Array.from(slices, ({ suffix }) => Buffer.from(suffix.padEnd(4)).readInt32LE());
    this.suffixBytes = Int32Array.from(slices, ({ suffix }) => suffix.length);
  }
}

/** A text that is written often, cut into chunks of eight bytes. */
export interface Phrase {
  readonly chunks: Float64Array;
  readonly bytes: number;
}

export function phraseOf(text: string): Phrase {
  const length = Math.ceil(text.length / 8);
  const padded = Buffer.from(text.padEnd(8 * length));
  return { chunks: Float64Array.from({ length }, (_, at) => padded.readDoubleLE(8 * at)), bytes: text.length };
}

export class DumpBuffer {
  private readonly buffer = Buffer.alloc(BUFFER_BYTES + MARGIN_BYTES);
  private readonly view = new DataView(this.buffer.buffer, this.buffer.byteOffset, this.buffer.length);
  private used = 0;
  /** The start of the last time stamp: `#` and all but its last eight digits. */
  private readonly prefix = Buffer.alloc(16);
  private readonly prefixView = new DataView(this.prefix.buffer, this.prefix.byteOffset, 16);
  private prefixBytes = 0;
  private prefixTime = 0;

  /** `output` must be done with its bytes when it returns. */
  constructor(private readonly output: (bytes: Uint8Array) => void) {}

  /** Times rise. */
  writeTime(time: number): void {
    if (this.used >= BUFFER_BYTES) this.flush();
    if (time < LOW_TIME) return this.writeText(`#${time}\n`);
    if (time - this.prefixTime >= LOW_TIME) {
      this.prefixTime = time - (time % LOW_TIME);
      this.prefixBytes = this.prefix.write(`#${this.prefixTime / LOW_TIME}`);
    }
    const { view, prefixView } = this;
    const low = (time - this.prefixTime) | 0;
    const middle = (low / 10_000) | 0;
    view.setFloat64(this.used, prefixView.getFloat64(0, true), true);
    view.setUint8(this.used + 8, prefixView.getUint8(8));
    const at = this.used + this.prefixBytes;
    view.setInt32(at, DECIMAL_DIGITS.getInt32(4 * middle, true), true);
    view.setInt32(at + 4, DECIMAL_DIGITS.getInt32(4 * (low - 10_000 * middle), true), true);
    view.setUint8(at + 8, 0x0a);
    this.used = at + 9;
  }

  writeChanges(group: NetGroup): void {
    const { view } = this;
    const { pins, watched, last } = group;
    let at = this.used;
    for (let slice = 0; slice < watched.length; slice++) {
      if (pins[watched[slice]] === last[slice]) continue;
      const first = group.firstSlice[slice];
      const end = group.endSlice[slice];
      const bits = group.bits[slice];
      if (bits > 1 || end - first > 1) view.setUint8(at++, 0x62);
      for (let each = first; each < end; each++, at += bits) {
        const value = (last[each] = pins[watched[each]]) << (32 - bits);
        view.setFloat64(at, BINARY_DIGITS.getFloat64(8 * (value >>> 24), true), true);
        if (bits > 8) view.setFloat64(at + 8, BINARY_DIGITS.getFloat64(8 * ((value >>> 16) & 255), true), true);
        if (bits > 16) view.setFloat64(at + 16, BINARY_DIGITS.getFloat64(8 * ((value >>> 8) & 255), true), true);
      }
      view.setInt32(at, group.suffix[slice], true);
      at += group.suffixBytes[slice];
      slice = end - 1;
    }
    this.used = at;
  }

  writePhrase({ chunks, bytes }: Phrase): void {
    for (let at = 0; at < chunks.length; at++) this.view.setFloat64(this.used + 8 * at, chunks[at], true);
    this.used += bytes;
  }

  /** For a short text. */
  writeText(text: string): void {
    this.used += this.buffer.write(text, this.used, 'latin1');
  }

  flush(): void {
    this.output(this.buffer.subarray(0, this.used));
    this.used = 0;
  }
}
