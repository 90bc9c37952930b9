import { ByteDeserializer } from '../blocks/byte-deserializer.js';
import { PhaseFifo } from '../blocks/phase-fifo.js';
import * as wordLayout from '../blocks/word.js';
import { reverseBits } from '../coding/reverse-bits.js';
import * as symbols from '../coding/symbols.js';
import type { Wiring } from './ports.js';

const { CTRL } = symbols;
const { A1A2SIZEOUT, BISTDONE, BISTERR, CHANNELALIGNED, DISPERR, ERRDETECT, PATTERNDETECT, SYNCSTATUS } = wordLayout;

const WORD_BITS = 16;
const BOTH_HALVES = 0b11;
const SLIPPED =
  'the receive phase FIFO slipped: rx_coreclk must have exactly the frequency of the received words (page 3-24)';

/** One flag of both words of a pair, the low word's in bit 0. */
const flagPair = (pair: number, flag: number): number => (pair & flag ? 1 : 0) | (pair & (flag << WORD_BITS) ? 2 : 0);

/** The last stages of one receive channel: byte deserializer, phase FIFO and the output pins. */
export class ReceiveBack {
  private readonly deserializer: ByteDeserializer;
  private readonly fifo = new PhaseFifo();
  /** What the flag pins show. They seldom change, so they are written only then. */
  private shownFlags = 0;
  private readonly dataBits: number;
  private readonly dataMask: number;
  private readonly flips: boolean;
  private readonly pins: Int32Array;
  private readonly wordClockPin: number;
  private readonly fabricClockPin: number;
  private readonly coreClockPin: number;
  private readonly dataPin: number;

  constructor(
    private readonly wiring: Wiring,
    private readonly channel: number,
    resetWord: number,
  ) {
    const { path, pins, at } = wiring;
    this.deserializer = new ByteDeserializer(WORD_BITS, path.words === 2, resetWord);
    this.dataBits = path.dataBits;
    this.dataMask = (1 << path.dataBits) - 1;
    this.flips = path.flipsRxOut;
    this.pins = pins;
    this.wordClockPin = path.isRateMatched ? at.pll_word_clk : at.rx_word_clk + channel;
    this.fabricClockPin = path.isRateMatched ? at.pll_fabric_clk : at.rx_fabric_clk + channel;
    this.coreClockPin = at.rx_coreclk + channel;
    this.dataPin = at.rx_out + channel;
  }

  step(word: number, reset: number): void {
    const { pins, deserializer } = this;
    if (pins[this.coreClockPin]) this.read(reset);
    if (pins[this.fabricClockPin]) this.fifo.write(deserializer.wordOut);
    if (!pins[this.wordClockPin]) return;
    if (reset) deserializer.reset();
    else deserializer.step(word);
  }

  private read(reset: number): void {
    const { fifo, dataBits, dataMask } = this;
    fifo.read(reset);
    const pair = fifo.wordOut;
    let low = pair & dataMask;
    let high = (pair >> WORD_BITS) & dataMask;
    if (this.flips) {
      low = reverseBits(low, dataBits);
      high = reverseBits(high, dataBits);
    }
    this.pins[this.dataPin] = low | (high << dataBits);
    const flags = (pair & ~(dataMask | (dataMask << WORD_BITS))) | fifo.slipped;
    if (flags !== this.shownFlags) this.showFlags((this.shownFlags = flags));
  }

  private showFlags(pair: number): void {
    const { channel, fifo } = this;
    const { path, pins, at } = this.wiring;
    pins[at.rx_patterndetect + channel] = flagPair(pair, PATTERNDETECT);
    pins[at.rx_syncstatus + channel] = flagPair(pair, SYNCSTATUS);
    pins[at.rx_fifo_slipped + channel] = fifo.slipped;
    if (fifo.slipped) this.wiring.warn(SLIPPED);
    if (path.isCoded) {
      pins[at.rx_ctrldetect + channel] = flagPair(pair, CTRL);
      pins[at.rx_errdetect + channel] = flagPair(pair, ERRDETECT);
      pins[at.rx_disperr + channel] = flagPair(pair, DISPERR);
    }
    if (path.protocol === 'XAUI' && channel === 0) {
      pins[at.rx_channelaligned] = flagPair(pair, CHANNELALIGNED) === BOTH_HALVES ? 1 : 0;
    }
    if (path.isRateMatched) return;
    pins[at.rx_a1a2sizeout + channel] = flagPair(pair, A1A2SIZEOUT);
    pins[at.rx_bistdone + channel] = flagPair(pair, BISTDONE) ? 1 : 0;
    pins[at.rx_bisterr + channel] = flagPair(pair, BISTERR) ? 1 : 0;
  }
}
