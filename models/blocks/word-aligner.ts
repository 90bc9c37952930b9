import { defineBlock } from '../define/block.js';
import { choice, range } from '../define/parameters.js';
import { ParameterError } from '../model.js';
import { PatternDetector, type Pattern } from './pattern-detector.js';
import * as wordLayout from './word.js';

const { A1A2SIZEOUT, hasFlag, PATTERNDETECT, SYNCSTATUS } = wordLayout;

export type AlignerMode = 'LEVEL' | 'EDGE' | 'BITSLIP';

export const BOUNDARIES = range(0, 9).map((offset) => `BIT_${offset}`);

/** Stays inside the aligner's own flags, so it may share a bit with a later flag. */
const REALIGNED_BIT = 14;
const REALIGNED = 1 << REALIGNED_BIT;

/** Moves the word boundary to the alignment pattern, or one bit at a time (pages 3-3 to 3-9). */
export class WordAligner {
  wordOut = 0;
  /** `PATTERNDETECT`, `SYNCSTATUS` and `A1A2SIZEOUT`. */
  flags = 0;
  realigned = 0;
  offset = 0;
  /** Manual 16-bit alignment holds the data back, so that the whole pattern comes out on the new boundary. */
  readonly holdsBack: boolean;

  private readonly detector: PatternDetector;
  private readonly spansBytes: boolean;
  private readonly mask: number;
  private previous = 0;
  /** With 8-bit words, the last four, with the previous one on top. */
  private history = 0;
  private readonly heldFlags = new Int32Array(3);
  private isArmed = false;
  private lastControl = 0;
  private endsInNextWord = false;

  constructor(
    private readonly width: number,
    private readonly mode: AlignerMode,
    pattern: Pattern,
  ) {
    this.detector = new PatternDetector(width, pattern);
    this.spansBytes = pattern.length === 16;
    this.holdsBack = mode === 'EDGE' && width === 8;
    this.mask = (1 << width) - 1;
    this.reset(0);
  }

  /** Words keep coming in during reset. */
  reset(wordIn: number): void {
    this.wordOut = this.flags = this.realigned = this.offset = this.lastControl = 0;
    this.heldFlags.fill(0);
    this.isArmed = this.mode === 'LEVEL';
    this.endsInNextWord = false;
    this.remember(wordIn);
  }

  /** `control` is `bitslip` in that mode, and `enable` in the others. */
  step(wordIn: number, control: number, a1a2size: number): void {
    const { previous } = this;
    const matches = this.spansBytes
      ? this.detector.acrossBytes(this.history, wordIn, a1a2size)
      : this.detector.inWord(previous, wordIn);
    let flags = a1a2size ? A1A2SIZEOUT : 0;
    // Most words hold no pattern, and leave the boundary alone.
    if (matches !== 0 || control !== this.lastControl || this.endsInNextWord) {
      flags |= this.moveBoundary(matches, control);
      if ((matches >> this.offset) & 1) flags |= PATTERNDETECT;
    }
    let window = previous | (wordIn << this.width);
    if (this.holdsBack) {
      window = this.history;
      flags = this.holdBack(flags);
    }
    this.wordOut = (window >> this.offset) & this.mask;
    this.flags = flags & ~REALIGNED;
    this.realigned = flags >> REALIGNED_BIT;
    this.remember(wordIn);
  }

  private moveBoundary(matches: number, control: number): number {
    const rose = control > this.lastControl;
    this.lastControl = control;
    if (this.mode === 'BITSLIP') {
      if (rose) this.offset = (this.offset + 1) % this.width;
      return 0;
    }
    const isLevel = this.mode === 'LEVEL';
    if (isLevel ? control === 0 : rose) this.isArmed = true;
    const flags = this.endsInNextWord ? SYNCSTATUS : 0;
    this.endsInNextWord = false;
    if (matches === 0) return flags;
    const isSearching = isLevel ? control !== 0 : this.isArmed;
    return flags | (isSearching ? this.alignTo(matches) : this.warnOfOtherBoundary(matches));
  }

  private alignTo(matches: number): number {
    const wasArmed = this.isArmed;
    this.isArmed = false;
    if ((matches >> this.offset) & 1) return wasArmed ? SYNCSTATUS : 0;
    this.offset = 31 - Math.clz32(matches & -matches);
    return SYNCSTATUS | REALIGNED;
  }

  private warnOfOtherBoundary(matches: number): number {
    this.endsInNextWord = matches >> (this.offset + 1) !== 0;
    return matches & ((1 << this.offset) - 1) ? SYNCSTATUS : 0;
  }

  private holdBack(flags: number): number {
    const held = this.heldFlags;
    const oldest = held[2];
    held[2] = held[1];
    held[1] = held[0];
    held[0] = flags;
    return oldest;
  }

  private remember(wordIn: number): void {
    this.previous = wordIn;
    this.history = (this.history >>> 8) | (wordIn << 24);
  }
}

export const wordAligner = defineBlock({
  name: 'word_aligner',
  description: 'Word aligner',
  parameters: [
    choice('width', [8, 10], 10, 'Bits in a word'),
    choice('mode', ['LEVEL', 'EDGE', 'BITSLIP'], 'LEVEL', 'What moves the boundary'),
    { name: 'pattern', type: 'number', default: 0x17c, description: 'Its bit 0 is first on the line' },
    choice('pattern_length', [0, 7, 8, 10, 16], 10, 'Bits in the pattern'),
    choice('match_complement', [0, 1], 1, 'The inverted pattern matches too, unless it has 16 bits'),
  ],
  build(ports, values) {
    const [width, length, mode] = [Number(values.width), Number(values.pattern_length), values.mode as AlignerMode];
    if (length === 16 ? width !== 8 : length > width) {
      throw new ParameterError(`pattern_length = ${length} does not go with width = ${width} (pages 3-5 and 3-6)`);
    }
    const bits = Number(values.pattern) & ((1 << length) - 1);
    const block = new WordAligner(width, mode, { bits, length, matchesComplement: values.match_complement === 1 });
    const onEdge = ports.synchronous({ reset: () => block.reset(wordIn()) });
    const slips = mode === 'BITSLIP';
    const wordIn = ports.input('word_in', width, 'A word on any boundary');
    const enable = ports.input('enable', 1, 'Lets the boundary move to the pattern', { unused: slips });
    const bitslip = ports.input('bitslip', 1, 'A rising edge moves the boundary by one bit', { unused: !slips });
    const a1a2size = ports.input('a1a2size', 1, 'Seek A1A1A2A2 in place of A1A2');
    const display = width === 10 ? ({ as: 'code' } as const) : undefined;
    ports.output('word_out', width, 'The word on the boundary in force', () => block.wordOut, { display });
    ports.output('patterndetect', 1, 'This word completes the pattern', () => hasFlag(block.flags, PATTERNDETECT));
    ports.output('syncstatus', 1, 'Aligned now, or the pattern is elsewhere', () => hasFlag(block.flags, SYNCSTATUS));
    ports.output('realigned', 1, 'The boundary moved', () => block.realigned);
    ports.output('a1a2sizeout', 1, 'a1a2size, in step with the word', () => hasFlag(block.flags, A1A2SIZEOUT));
    return onEdge(() => block.step(wordIn(), slips ? bitslip() : enable(), a1a2size()));
  },
});
