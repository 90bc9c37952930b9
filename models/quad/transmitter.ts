/**
 * The transmit half of a quad. Here and in the receivers, the last stage steps first, so that each stage sees its
 * input as it was before the edge.
 */

import { BistGenerator } from '../blocks/bist-generator.js';
import { ByteSerializer } from '../blocks/byte-serializer.js';
import { Encoder } from '../blocks/encoder.js';
import { IdleReplacer } from '../blocks/idle-replacer.js';
import { PhaseFifo } from '../blocks/phase-fifo.js';
import { PrbsGenerator } from '../blocks/prbs-generator.js';
import { LANES } from '../blocks/word.js';
import { XgmiiTransmit } from '../blocks/xgmii-transmit.js';
import { reverseBits } from '../coding/reverse-bits.js';
import { SYMBOL_MASK } from '../coding/symbols.js';
import { PRBS_TEST, type DataPath } from '../config/data-path.js';
import type { QuadPins, Wiring } from './ports.js';

// A word passes the FIFO as a symbol or raw bits, with the force bit above.
const SLOT_BITS = 11;
const FORCE_BIT = 10;

class TransmitChannel {
  reset = 1;
  readonly serializer: ByteSerializer;
  private readonly fifo = new PhaseFifo();
  private readonly encoder = new Encoder(true);
  private readonly bist: BistGenerator | undefined;
  private readonly prbs: PrbsGenerator | undefined;
  private readonly idleReplacer: IdleReplacer | undefined;
  /** The force bit of the word in the idle replacer or the XAUI transmit machine. */
  private force = 0;
  private readonly path: DataPath;
  private readonly pins: Int32Array;
  private readonly at: QuadPins;

  constructor(
    private readonly wiring: Wiring,
    private readonly channel: number,
  ) {
    const { path } = wiring;
    this.path = path;
    this.pins = wiring.pins;
    this.at = wiring.at;
    this.serializer = new ByteSerializer(SLOT_BITS, path.words === 2);
    if (path.selfTest === PRBS_TEST) this.prbs = new PrbsGenerator(path.wordBits, path.wordBits);
    else if (path.selfTest !== undefined) this.bist = new BistGenerator(path.selfTest);
    if (path.replacesIdles) this.idleReplacer = new IdleReplacer();
    this.resetWordStages();
  }

  /** `bondedSymbol` is this lane's output of the XAUI transmit machine, or -1. */
  stepWord(bondedSymbol: number): void {
    if (this.reset) return this.resetWordStages();
    const { encoder, idleReplacer, bist, force } = this;
    const source = bist === undefined ? this.serializer.wordOut : bist.symbol;
    if (idleReplacer !== undefined) {
      const rd = force ? 0 : encoder.rd;
      encoder.step(idleReplacer.symbolOut, force);
      idleReplacer.step(source & SYMBOL_MASK, rd);
    } else if (bondedSymbol >= 0) encoder.step(bondedSymbol, force);
    else if (this.path.isCoded) encoder.step(source & SYMBOL_MASK, source >> FORCE_BIT);
    else this.prbs?.step();
    this.force = source >> FORCE_BIT;
    if (bist === undefined) this.serializer.step(this.fifo.wordOut);
    else bist.step();
    this.showWord();
  }

  stepFabric(reset: number): void {
    this.fifo.read(this.reset);
    this.reset = reset;
    this.pins[this.at.tx_fifo_slipped + this.channel] = this.fifo.slipped;
    if (this.fifo.slipped)
      this.wiring.warn(
        'the transmit phase FIFO slipped: tx_coreclk must have exactly the frequency of coreclk_out (page 3-24)',
      );
  }

  writeFifo(): void {
    const low = this.slotOf(0);
    this.fifo.write(this.path.words === 2 ? low | (this.slotOf(1) << SLOT_BITS) : low);
  }

  private slotOf(half: number): number {
    const { path, pins, at, channel } = this;
    let slot = (pins[at.tx_in + channel] >> (half * path.dataBits)) & ((1 << path.dataBits) - 1);
    if (path.flipsTxIn) slot = reverseBits(slot, path.dataBits);
    if (path.isCoded) slot |= ((pins[at.tx_ctrlenable + channel] >> half) & 1) << 8;
    if (path.forcesDisparity) slot |= ((pins[at.tx_forcedisparity + channel] >> half) & 1) << FORCE_BIT;
    return slot;
  }

  private resetWordStages(): void {
    this.serializer.reset();
    this.encoder.reset();
    this.bist?.reset();
    this.prbs?.reset();
    this.idleReplacer?.reset();
    this.force = 0;
    this.showWord();
  }

  private showWord(): void {
    this.pins[this.at.tx_word + this.channel] = this.path.isCoded ? this.encoder.code : this.rawWord();
  }

  private rawWord(): number {
    if (this.prbs !== undefined) return this.prbs.word;
    return this.bist === undefined ? this.serializer.wordOut : this.bist.symbol & 0xff;
  }
}

export class Transmitter {
  private readonly channels: readonly TransmitChannel[];
  private readonly xgmii: XgmiiTransmit | undefined;
  private readonly column = new Int32Array(LANES);
  private readonly pins: Int32Array;
  private readonly at: QuadPins;

  constructor(wiring: Wiring, channels: number) {
    this.pins = wiring.pins;
    this.at = wiring.at;
    this.channels = Array.from({ length: channels }, (_, channel) => new TransmitChannel(wiring, channel));
    if (wiring.path.protocol === 'XAUI') this.xgmii = new XgmiiTransmit();
  }

  step(): void {
    const { pins, at, channels, xgmii } = this;
    const wordClock = pins[at.pll_word_clk];
    if (wordClock && xgmii !== undefined) this.stepBonded(xgmii);
    const resets = at.txdigitalreset;
    const bondedReset = xgmii === undefined ? 0 : pins[resets] | pins[resets + 1] | pins[resets + 2] | pins[resets + 3];
    for (let index = 0; index < channels.length; index++) {
      const channel = channels[index];
      if (wordClock && xgmii === undefined) channel.stepWord(-1);
      if (pins[at.pll_fabric_clk]) channel.stepFabric(pins[resets + index] | bondedReset);
      if (pins[at.tx_coreclk + index]) channel.writeFifo();
    }
  }

  private stepBonded(xgmii: XgmiiTransmit): void {
    const { channels, column } = this;
    for (let lane = 0; lane < LANES; lane++) {
      column[lane] = channels[lane].serializer.wordOut & SYMBOL_MASK;
      channels[lane].stepWord(xgmii.columnOut[lane]);
    }
    if (channels[0].reset) xgmii.reset();
    else xgmii.step(column);
    this.pins[this.at.transmit_state] = xgmii.state;
  }
}
