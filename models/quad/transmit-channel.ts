import { BistGenerator } from '../blocks/bist-generator.js';
import { ByteSerializer } from '../blocks/byte-serializer.js';
import { Encoder } from '../blocks/encoder.js';
import { IdleReplacer } from '../blocks/idle-replacer.js';
import { PhaseFifo } from '../blocks/phase-fifo.js';
import { PrbsGenerator } from '../blocks/prbs-generator.js';
import { reverseBits } from '../coding/reverse-bits.js';
import * as symbols from '../coding/symbols.js';
import { PRBS_TEST } from '../config/data-path.js';
import type { Wiring } from './ports.js';

const { SYMBOL_MASK } = symbols;

// A word passes the FIFO as a symbol or raw bits, with the force bit above.
const SLOT_BITS = 11;
const CTRL_BIT = 8;
const FORCE_BIT = 10;
const SLIPPED =
  'the transmit phase FIFO slipped: tx_coreclk must have exactly the frequency of coreclk_out (page 3-24)';

/** Moves a port's bit for the high word into the high slot. */
const spread = (pair: number): number => (pair & 1) | ((pair & 2) << (SLOT_BITS - 1));

/** One transmit channel, from the fabric's pins to the word for the serializer. */
export class TransmitChannel {
  reset = 1;
  private readonly fifo = new PhaseFifo();
  private readonly serializer: ByteSerializer;
  private readonly encoder = new Encoder(true);
  private readonly bist: BistGenerator | undefined;
  private readonly prbs: PrbsGenerator | undefined;
  private readonly idleReplacer: IdleReplacer | undefined;
  /** The force bit of the word in the idle replacer or the XAUI transmit machine. */
  private force = 0;
  private readonly isRaw: boolean;
  private readonly flips: boolean;
  private readonly dataBits: number;
  /** These are 0 for a port that plays no part. */
  private readonly ctrlMask: number;
  private readonly forceMask: number;
  private readonly highMask: number;
  private readonly pins: Int32Array;
  private readonly dataPin: number;
  private readonly ctrlPin: number;
  private readonly forcePin: number;
  private readonly wordPin: number;
  private readonly slippedPin: number;

  constructor(
    private readonly wiring: Wiring,
    channel: number,
  ) {
    const { path, pins, at } = wiring;
    const { selfTest, wordBits, dataBits, words } = path;
    this.serializer = new ByteSerializer(SLOT_BITS, words === 2);
    this.prbs = selfTest === PRBS_TEST ? new PrbsGenerator(wordBits, wordBits) : undefined;
    this.bist = selfTest === PRBS_TEST || selfTest === undefined ? undefined : new BistGenerator(selfTest);
    this.idleReplacer = path.replacesIdles ? new IdleReplacer() : undefined;
    this.isRaw = !path.isCoded;
    this.flips = path.flipsTxIn;
    this.dataBits = dataBits;
    this.ctrlMask = path.isCoded ? (1 << words) - 1 : 0;
    this.forceMask = path.forcesDisparity ? (1 << words) - 1 : 0;
    this.highMask = words === 2 ? (1 << dataBits) - 1 : 0;
    this.pins = pins;
    this.dataPin = at.tx_in + channel;
    this.ctrlPin = at.tx_ctrlenable + channel;
    this.forcePin = at.tx_forcedisparity + channel;
    this.wordPin = at.tx_word + channel;
    this.slippedPin = at.tx_fifo_slipped + channel;
    this.resetWordStages();
  }

  /** What the XAUI transmit machine takes from this lane. */
  get symbol(): number {
    return this.serializer.wordOut & SYMBOL_MASK;
  }

  /** An edge of the word clock in Basic, SONET or GigE mode. */
  stepWord(): void {
    if (this.reset) return this.resetWordStages();
    const { encoder, idleReplacer, bist, force } = this;
    const source = bist === undefined ? this.serializer.wordOut : bist.symbol;
    if (idleReplacer !== undefined) {
      const rd = force ? 0 : encoder.rd;
      encoder.step(idleReplacer.symbolOut, force);
      idleReplacer.step(source & SYMBOL_MASK, rd);
      this.force = source >> FORCE_BIT;
    } else if (this.isRaw) this.prbs?.step();
    else encoder.step(source & SYMBOL_MASK, source >> FORCE_BIT);
    if (bist === undefined) this.serializer.step(this.fifo.wordOut);
    else bist.step();
    this.showWord();
  }

  /** The same in XAUI mode, with this lane's output of the transmit machine. */
  stepBonded(symbol: number): void {
    if (this.reset) return this.resetWordStages();
    const { encoder, serializer } = this;
    encoder.step(symbol, this.force);
    this.force = serializer.wordOut >> FORCE_BIT;
    serializer.step(this.fifo.wordOut);
    this.pins[this.wordPin] = encoder.code;
  }

  readFifo(reset: number): void {
    const { fifo } = this;
    fifo.read(this.reset);
    this.reset = reset;
    this.pins[this.slippedPin] = fifo.slipped;
    if (fifo.slipped) this.wiring.warn(SLIPPED);
  }

  writeFifo(): void {
    const { pins, dataBits } = this;
    const data = pins[this.dataPin];
    let low = data & ((1 << dataBits) - 1);
    let high = (data >> dataBits) & this.highMask;
    if (this.flips) {
      low = reverseBits(low, dataBits);
      high = reverseBits(high, dataBits);
    }
    const ctrl = spread(pins[this.ctrlPin] & this.ctrlMask);
    const force = this.forceMask && spread(pins[this.forcePin] & this.forceMask);
    this.fifo.write(low | (high << SLOT_BITS) | (ctrl << CTRL_BIT) | (force << FORCE_BIT));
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
    this.pins[this.wordPin] = this.isRaw ? this.rawWord() : this.encoder.code;
  }

  private rawWord(): number {
    if (this.prbs !== undefined) return this.prbs.word;
    return this.bist === undefined ? this.serializer.wordOut : this.bist.symbol & 0xff;
  }
}
