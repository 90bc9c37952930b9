import type { Random } from './random.js';

export const LONGEST_SKEW = 1000;

const HISTORY_WORDS = 1024;
/** Slips move the delay about within this many bits. */
const SLIP_RANGE = 10;

export interface LineFaults {
  /** Bits of delay. */
  readonly skew: number;
  /** The chance, for each bit, that it is inverted, and that it is dropped or repeated. */
  readonly errorRate: number;
  readonly slipRate: number;
}

/** One lane between a transmitter and a receiver, carrying words of any width with bit 0 first. */
export class Line {
  errors = 0;
  slips = 0;
  private readonly history = new Uint16Array(HISTORY_WORDS);
  private readonly errorDice: Random;
  private readonly slipDice: Random;
  private newest = 0;
  private slipped = 0;
  private wordsBack = 0;
  private shift = 0;
  private bitsToError: number;
  private bitsToSlip: number;

  constructor(
    private readonly width: number,
    private readonly faults: LineFaults,
    random: Random,
  ) {
    this.errorDice = random.split();
    this.slipDice = random.split();
    this.bitsToError = this.errorDice.trialsBefore(faults.errorRate);
    this.bitsToSlip = this.slipDice.trialsBefore(faults.slipRate);
    this.setDelay();
  }

  carry(word: number): number {
    const { history, width } = this;
    this.newest = (this.newest + 1) & (HISTORY_WORDS - 1);
    history[this.newest] = word;
    while (this.bitsToSlip < width) this.slip();
    const at = this.newest - this.wordsBack;
    const pair = history[(at - 1) & (HISTORY_WORDS - 1)] | (history[at & (HISTORY_WORDS - 1)] << width);
    let out = (pair >> this.shift) & ((1 << width) - 1);
    for (; this.bitsToError < width; this.errors++) {
      out ^= 1 << this.bitsToError;
      this.bitsToError += 1 + this.errorDice.trialsBefore(this.faults.errorRate);
    }
    this.bitsToError -= width;
    this.bitsToSlip -= width;
    return out;
  }

  private slip(): void {
    const repeats = this.slipped === 0 || (this.slipped < SLIP_RANGE && this.slipDice.between(0, 1) === 1);
    this.slipped += repeats ? 1 : -1;
    this.slips++;
    this.bitsToSlip += 1 + this.slipDice.trialsBefore(this.faults.slipRate);
    this.setDelay();
  }

  private setDelay(): void {
    const delay = this.faults.skew + this.slipped;
    this.wordsBack = Math.floor(delay / this.width);
    this.shift = this.width - (delay % this.width);
  }
}
