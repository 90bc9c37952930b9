import { Decoder } from '../blocks/decoder.js';
import type { RunLengthChecker } from '../blocks/run-length-checker.js';
import { IncrementalVerifier, PrbsVerifier, type Verifier } from '../blocks/verifiers.js';
import { WordAligner } from '../blocks/word-aligner.js';
import * as codeTable from '../coding/code-table.js';
import { INCREMENTAL_TEST, PRBS_TEST } from '../config/data-path.js';
import { receivedWordPin, runLengthCheckerOf } from './front-parts.js';
import type { Wiring } from './ports.js';

const { CODE_MASK } = codeTable;

// The input registers carry these above the word.
const CONTROL_BIT = 10;
const A1A2SIZE_BIT = 11;
const NO_PIN = -1;

/** The stages of a Basic or SONET channel before its byte deserializer: aligner, decoder and verifier. */
export class BasicFront {
  reset = 1;
  /** The last stage's word, with its flags. */
  word = 0;
  private readonly aligner: WordAligner;
  private readonly decoder: Decoder | undefined;
  private readonly runLengthChecker: RunLengthChecker | undefined;
  private readonly verifier: Verifier | undefined;
  private first = 0;
  private second = 0;
  private third = 0;
  /** The aligner's or, with 8B/10B, the decoder's word, with the aligner's flags. */
  private aligned = 0;
  private readonly wordPin: number;
  private readonly controlPin: number;
  private readonly tiedControl: number;
  private readonly a1a2sizePin: number;

  constructor(
    private readonly wiring: Wiring,
    private readonly channel: number,
  ) {
    const { path, at } = wiring;
    const { mode, pattern, control } = path.alignment;
    this.wordPin = receivedWordPin(wiring, channel);
    this.controlPin = control === 'rx_enacdet' || control === 'rx_bitslip' ? at[control] + channel : NO_PIN;
    this.tiedControl = control === 'high' ? 1 : 0;
    this.a1a2sizePin = path.protocol === 'SONET' ? at.rx_a1a2size + channel : NO_PIN;
    this.aligner = new WordAligner(path.wordBits, mode, pattern);
    this.decoder = path.isCoded ? new Decoder() : undefined;
    this.runLengthChecker = runLengthCheckerOf(path);
    if (path.selfTest === PRBS_TEST) this.verifier = new PrbsVerifier(path.wordBits);
    else this.verifier = path.selfTest === INCREMENTAL_TEST ? new IncrementalVerifier() : undefined;
  }

  /** One edge of the recovered word clock. */
  step(reset: number): void {
    const { channel, aligner, runLengthChecker, verifier } = this;
    const { path, pins, at } = this.wiring;
    const input = aligner.holdsBack ? this.first : this.third;
    if (this.reset) this.resetStages(input, reset);
    else this.stepStages(input);
    this.reset = reset;

    this.third = this.second;
    this.second = this.first;
    this.first = pins[this.wordPin] & ((1 << path.wordBits) - 1);
    if (this.controlPin !== NO_PIN) this.first |= (pins[this.controlPin] & 1) << CONTROL_BIT;
    if (this.a1a2sizePin !== NO_PIN) this.first |= (pins[this.a1a2sizePin] & 1) << A1A2SIZE_BIT;

    pins[at.word_boundary + channel] = aligner.offset;
    if (runLengthChecker !== undefined) pins[at.rx_rlv + channel] = runLengthChecker.rlv;
    if (verifier !== undefined) pins[at.verifier_state + channel] = verifier.state;
  }

  private stepStages(input: number): void {
    const { aligner, decoder, verifier } = this;
    verifier?.step(this.aligned);
    const alignerFlags = aligner.flags;
    decoder?.step(aligner.wordOut, aligner.realigned);
    aligner.step(input & CODE_MASK, ((input >> CONTROL_BIT) & 1) | this.tiedControl, input >> A1A2SIZE_BIT);
    this.runLengthChecker?.step(this.first);
    this.aligned = decoder === undefined ? aligner.wordOut | aligner.flags : decoder.word | alignerFlags;
    this.word = this.aligned | (verifier?.flags ?? 0);
  }

  private resetStages(input: number, staysInReset: number): void {
    this.aligner.reset(input & CODE_MASK);
    this.decoder?.reset();
    this.runLengthChecker?.reset();
    this.verifier?.reset();
    this.word = this.aligned = 0;
    if (!staysInReset && this.aligner.holdsBack && (input >> CONTROL_BIT) & 1) {
      this.wiring.warn(
        'rx_enacdet was already high when the reset ended. The model counts that as its rising edge; the device may not (page 3-7)',
      );
    }
  }
}
