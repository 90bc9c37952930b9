import { Decoder } from '../blocks/decoder.js';
import { RunLengthChecker } from '../blocks/run-length-checker.js';
import { Synchronizer } from '../blocks/synchronization.js';
import { IncrementalVerifier, PrbsVerifier, type Verifier } from '../blocks/verifiers.js';
import { WordAligner } from '../blocks/word-aligner.js';
import { PATTERNDETECT, SYNCSTATUS } from '../blocks/word.js';
import { CODE_MASK } from '../coding/code-table.js';
import { INCREMENTAL_TEST, PRBS_TEST, type DataPath } from '../config/data-path.js';
import type { QuadPins, Wiring } from './ports.js';

// The input registers carry these above the word.
const CONTROL_BIT = 10;
const A1A2SIZE_BIT = 11;
const NO_PIN = -1;

/** The stages of one receive channel that run on its recovered clock: aligner, decoder, and verifier or synchronizer. */
export class ReceiveFront {
  reset = 1;
  /** The last stage's word, with its flags. */
  word = 0;
  readonly decoder = new Decoder();
  private readonly aligner: WordAligner;
  private readonly runLengthChecker: RunLengthChecker | undefined;
  private readonly synchronizer: Synchronizer | undefined;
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
  private readonly path: DataPath;
  private readonly pins: Int32Array;
  private readonly at: QuadPins;

  constructor(
    private readonly wiring: Wiring,
    private readonly channel: number,
  ) {
    const { path, pins, at } = wiring;
    const { mode, pattern, control } = path.alignment;
    this.path = path;
    this.pins = pins;
    this.at = at;
    this.wordPin = (path.loopsInParallel ? at.tx_word : at.rx_word) + channel;
    this.controlPin = control === 'rx_enacdet' || control === 'rx_bitslip' ? at[control] + channel : NO_PIN;
    this.tiedControl = control === 'high' ? 1 : 0;
    this.a1a2sizePin = path.protocol === 'SONET' ? at.rx_a1a2size + channel : NO_PIN;
    this.aligner = new WordAligner(path.wordBits, mode, pattern);
    if (path.runLength !== undefined) {
      this.runLengthChecker = new RunLengthChecker(path.wordBits, path.runLength, 2 * path.words);
    }
    if (path.isRateMatched) this.synchronizer = new Synchronizer(path.protocol === 'GIGE' ? 36 : 48, false);
    if (path.selfTest === PRBS_TEST) this.verifier = new PrbsVerifier(path.wordBits);
    if (path.selfTest === INCREMENTAL_TEST) this.verifier = new IncrementalVerifier();
  }

  /** One edge of the recovered word clock. */
  step(reset: number): void {
    const { pins, at, channel, aligner, runLengthChecker, synchronizer, verifier } = this;
    const input = aligner.holdsBack ? this.first : this.third;
    if (this.reset) this.resetStages(input, reset);
    else this.stepStages(input);
    this.reset = reset;

    this.third = this.second;
    this.second = this.first;
    this.first = pins[this.wordPin] & ((1 << this.path.wordBits) - 1);
    if (this.controlPin !== NO_PIN) this.first |= (pins[this.controlPin] & 1) << CONTROL_BIT;
    if (this.a1a2sizePin !== NO_PIN) this.first |= (pins[this.a1a2sizePin] & 1) << A1A2SIZE_BIT;

    pins[at.word_boundary + channel] = aligner.offset;
    if (runLengthChecker !== undefined) pins[at.rx_rlv + channel] = runLengthChecker.rlv;
    if (synchronizer !== undefined) pins[at.sync_state + channel] = synchronizer.state;
    if (verifier !== undefined) pins[at.verifier_state + channel] = verifier.state;
  }

  private stepStages(input: number): void {
    const { aligner, decoder, synchronizer, verifier, aligned } = this;
    let control = ((input >> CONTROL_BIT) & 1) | this.tiedControl;
    if (synchronizer !== undefined) {
      // A comma still on its way to the synchronizer must already hold the boundary.
      control = synchronizer.hasLostSync && !((aligner.flags | aligned) & PATTERNDETECT) ? 1 : 0;
      synchronizer.step(aligned);
    }
    verifier?.step(aligned);
    const alignerFlags = aligner.flags;
    if (this.path.isCoded) decoder.step(aligner.wordOut, aligner.realigned);
    aligner.step(input & CODE_MASK, control, input >> A1A2SIZE_BIT);
    this.runLengthChecker?.step(this.first);

    this.aligned = this.path.isCoded ? decoder.word | alignerFlags : aligner.wordOut | aligner.flags;
    if (synchronizer !== undefined) this.word = (aligned & ~SYNCSTATUS) | (synchronizer.isInSync ? SYNCSTATUS : 0);
    else this.word = this.aligned | (verifier?.flags ?? 0);
  }

  private resetStages(input: number, staysInReset: number): void {
    this.aligner.reset(input & CODE_MASK);
    this.decoder.reset();
    this.runLengthChecker?.reset();
    this.synchronizer?.reset();
    this.verifier?.reset();
    this.word = this.aligned = 0;
    if (!staysInReset && this.aligner.holdsBack && (input >> CONTROL_BIT) & 1) {
      this.wiring.warn(
        'rx_enacdet was already high when the reset ended. The model counts that as its rising edge; the device may not (page 3-7)',
      );
    }
  }
}
