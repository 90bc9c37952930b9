import { ByteDeserializer } from '../blocks/byte-deserializer.js';
import { PhaseFifo } from '../blocks/phase-fifo.js';
import { A1A2SIZEOUT, BISTDONE, BISTERR, CHANNELALIGNED, DISPERR, ERRDETECT } from '../blocks/word.js';
import { PATTERNDETECT, SYNCSTATUS } from '../blocks/word.js';
import { reverseBits } from '../coding/reverse-bits.js';
import { CTRL } from '../coding/symbols.js';
import type { DataPath } from '../config/data-path.js';
import type { QuadPins, Wiring } from './ports.js';

const WORD_BITS = 16;
const BOTH_HALVES = 0b11;

/** One flag of both words of a pair, the low word's in bit 0. */
const flagPair = (pair: number, flag: number): number => (pair & flag ? 1 : 0) | (pair & (flag << WORD_BITS) ? 2 : 0);

/** The last stages of one receive channel: byte deserializer, phase FIFO and the output pins. */
export class ReceiveBack {
  private readonly deserializer: ByteDeserializer;
  private readonly fifo = new PhaseFifo();
  private readonly wordClockPin: number;
  private readonly fabricClockPin: number;
  private readonly showsAlignment: boolean;
  private readonly path: DataPath;
  private readonly pins: Int32Array;
  private readonly at: QuadPins;

  constructor(
    private readonly wiring: Wiring,
    private readonly channel: number,
    resetWord: number,
  ) {
    const { path, pins, at } = wiring;
    this.path = path;
    this.pins = pins;
    this.at = at;
    this.deserializer = new ByteDeserializer(WORD_BITS, path.words === 2, resetWord);
    this.wordClockPin = path.isRateMatched ? at.pll_word_clk : at.rx_word_clk + channel;
    this.fabricClockPin = path.isRateMatched ? at.pll_fabric_clk : at.rx_fabric_clk + channel;
    this.showsAlignment = path.protocol === 'XAUI' && channel === 0;
  }

  step(word: number, reset: number): void {
    const { pins, fifo, deserializer } = this;
    if (pins[this.at.rx_coreclk + this.channel]) {
      fifo.read(reset);
      this.show(fifo.wordOut);
      if (fifo.slipped)
        this.wiring.warn(
          'the receive phase FIFO slipped: rx_coreclk must have exactly the frequency of the received words (page 3-24)',
        );
    }
    if (pins[this.fabricClockPin]) fifo.write(deserializer.wordOut);
    if (!pins[this.wordClockPin]) return;
    if (reset) deserializer.reset();
    else deserializer.step(word);
  }

  private show(pair: number): void {
    const { path, pins, at, channel } = this;
    const { dataBits } = path;
    let low = pair & ((1 << dataBits) - 1);
    let high = (pair >> WORD_BITS) & ((1 << dataBits) - 1);
    if (path.flipsRxOut) {
      low = reverseBits(low, dataBits);
      high = reverseBits(high, dataBits);
    }
    pins[at.rx_out + channel] = low | (high << dataBits);
    pins[at.rx_patterndetect + channel] = flagPair(pair, PATTERNDETECT);
    pins[at.rx_syncstatus + channel] = flagPair(pair, SYNCSTATUS);
    pins[at.rx_fifo_slipped + channel] = this.fifo.slipped;
    if (path.isCoded) {
      pins[at.rx_ctrldetect + channel] = flagPair(pair, CTRL);
      pins[at.rx_errdetect + channel] = flagPair(pair, ERRDETECT);
      pins[at.rx_disperr + channel] = flagPair(pair, DISPERR);
    }
    if (this.showsAlignment) pins[at.rx_channelaligned] = flagPair(pair, CHANNELALIGNED) === BOTH_HALVES ? 1 : 0;
    if (path.isRateMatched) return;
    pins[at.rx_a1a2sizeout + channel] = flagPair(pair, A1A2SIZEOUT);
    pins[at.rx_bistdone + channel] = flagPair(pair, BISTDONE) ? 1 : 0;
    pins[at.rx_bisterr + channel] = flagPair(pair, BISTERR) ? 1 : 0;
  }
}
