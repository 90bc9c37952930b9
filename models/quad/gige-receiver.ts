import { RateMatcher } from '../blocks/rate-matcher.js';
import * as wordLayout from '../blocks/word.js';
import * as symbols from '../coding/symbols.js';
import type { Wiring } from './ports.js';
import { ReceiveBack } from './receive-back.js';
import { SynchronizedFront } from './synchronized-front.js';

const { COMMA, D, ERROR, SEQUENCE, SYMBOL_MASK } = symbols;
const { ERRDETECT, PATTERNDETECT, SYNCSTATUS, VALID_SYMBOL } = wordLayout;

const GOOD = VALID_SYMBOL | SYNCSTATUS;
const I2_FIRST = COMMA | SYNCSTATUS;
const I2_SECOND = D(16, 2) | SYNCSTATUS;

/** K28.4 stands for every word out of sync (page 6-7), and /V/ for an invalid one. */
function substituted(word: number): number {
  if (!(word & SYNCSTATUS)) return SEQUENCE | (word & PATTERNDETECT);
  return word & ERRDETECT ? ERROR | (word & ~SYMBOL_MASK) : word;
}

/** One GigE channel, whose rate matcher leads from the recovered clock to the local one. */
export class GigeReceiver {
  private readonly front: SynchronizedFront;
  private readonly rateMatcher = new RateMatcher(1, 2);
  private readonly back: ReceiveBack;
  private readonly entry = new Int32Array(1);
  private endsI2 = 0;

  constructor(
    private readonly wiring: Wiring,
    private readonly channel: number,
  ) {
    this.front = new SynchronizedFront(wiring, channel);
    this.back = new ReceiveBack(wiring, channel, SEQUENCE);
  }

  step(): void {
    const { front, rateMatcher, channel } = this;
    const { pins, at } = this.wiring;
    const { reset, word } = front;
    this.back.step(substituted(rateMatcher.wordsOut[0]), reset);
    if (pins[at.pll_word_clk]) {
      rateMatcher.read(reset);
      pins[at.rate_matcher + channel] = rateMatcher.action;
    }
    if (!pins[at.rx_word_clk + channel]) return;
    this.entry[0] = word;
    rateMatcher.write(this.entry, word & SYNCSTATUS ? 1 : 0, this.endsI2, reset);
    // Of the two codes for D16.2, only 289 leaves negative disparity.
    const endsNegative = front.decoder.rd === 0;
    front.step(pins[at.rxdigitalreset + channel]);
    this.endsI2 = endsNegative && (word & GOOD) === I2_FIRST && (front.word & GOOD) === I2_SECOND ? 1 : 0;
  }
}
