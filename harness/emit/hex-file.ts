import { AtomicFile } from '../files/atomic-file.js';

const BUFFER_BYTES = 1 << 16;
const DIGITS = Buffer.from('0123456789abcdef');
const NEWLINE = 0x0a;

/** A `$readmemh` file with one value a line. */
export class HexFile {
  lines = 0;
  readonly file: AtomicFile;
  private readonly buffer = Buffer.alloc(BUFFER_BYTES);
  private readonly digits: number;
  private used = 0;

  constructor(
    path: string,
    private readonly slices: number,
    private readonly sliceBits: number,
  ) {
    this.file = new AtomicFile(path);
    this.digits = Math.ceil((slices * sliceBits) / 4);
  }

  /** Adds the slices from `pins[first]` on as one number, the first lowest. A slice has at most 28 bits. */
  add(pins: ArrayLike<number>, first: number): void {
    const { buffer, sliceBits } = this;
    if (this.used + this.digits >= BUFFER_BYTES) this.flush();
    const end = this.used + this.digits;
    let at = end;
    let bits = 0;
    let held = 0;
    for (let slice = 0; slice < this.slices; slice++) {
      bits |= pins[first + slice] << held;
      for (held += sliceBits; held >= 4; held -= 4, bits >>>= 4) buffer[--at] = DIGITS[bits & 15];
    }
    if (held > 0) buffer[at - 1] = DIGITS[bits];
    buffer[end] = NEWLINE;
    this.used = end + 1;
    this.lines++;
  }

  flush(): void {
    this.file.write(this.buffer.subarray(0, this.used));
    this.used = 0;
  }
}
