import { Decoder } from '../blocks/decoder.js';
import type { RunLengthChecker } from '../blocks/run-length-checker.js';
import { Synchronizer } from '../blocks/synchronization.js';
import { WordAligner } from '../blocks/word-aligner.js';
import * as wordLayout from '../blocks/word.js';
import * as codeTable from '../coding/code-table.js';
import { receivedWordPin, runLengthCheckerOf } from './front-parts.js';
import type { Wiring } from './ports.js';

const { CODE_MASK } = codeTable;
const { PATTERNDETECT, SYNCSTATUS } = wordLayout;

/** The stages of a GigE or XAUI channel that run on its recovered clock: aligner, decoder and synchronizer. */
export class SynchronizedFront {
  reset = 1;
  /** The synchronizer's word, with its flags. */
  word = 0;
  readonly decoder = new Decoder();
  private readonly aligner: WordAligner;
  private readonly synchronizer: Synchronizer;
  private readonly runLengthChecker: RunLengthChecker | undefined;
  private first = 0;
  private second = 0;
  private third = 0;
  /** The decoder's word, with the aligner's flags. */
  private decoded = 0;
  private readonly pins: Int32Array;
  private readonly wordPin: number;
  private readonly boundaryPin: number;
  private readonly statePin: number;
  private readonly rlvPin: number;

  constructor(wiring: Wiring, channel: number) {
    const { path, pins, at } = wiring;
    this.aligner = new WordAligner(path.wordBits, path.alignment.mode, path.alignment.pattern);
    this.synchronizer = new Synchronizer(path.protocol === 'GIGE' ? 36 : 48, false);
    this.runLengthChecker = runLengthCheckerOf(path);
    this.pins = pins;
    this.wordPin = receivedWordPin(wiring, channel);
    this.boundaryPin = at.word_boundary + channel;
    this.statePin = at.sync_state + channel;
    this.rlvPin = at.rx_rlv + channel;
  }

  /** One edge of the recovered word clock. */
  step(reset: number): void {
    const { pins, aligner, decoder, synchronizer, decoded } = this;
    if (this.runLengthChecker !== undefined) this.checkRunLength(this.runLengthChecker);
    if (this.reset) this.resetStages();
    else {
      const { flags } = aligner;
      // A comma still on its way to the synchronizer must already hold the boundary.
      const enable = synchronizer.hasLostSync && !((flags | decoded) & PATTERNDETECT) ? 1 : 0;
      synchronizer.step(decoded);
      this.word = (decoded & ~SYNCSTATUS) | (synchronizer.isInSync ? SYNCSTATUS : 0);
      decoder.step(aligner.wordOut, aligner.realigned);
      this.decoded = decoder.word | flags;
      aligner.step(this.third, enable, 0);
    }
    this.reset = reset;
    this.third = this.second;
    this.second = this.first;
    this.first = pins[this.wordPin] & CODE_MASK;
    pins[this.boundaryPin] = aligner.offset;
    pins[this.statePin] = synchronizer.state;
  }

  private checkRunLength(checker: RunLengthChecker): void {
    if (this.reset) checker.reset();
    else checker.step(this.first);
    this.pins[this.rlvPin] = checker.rlv;
  }

  private resetStages(): void {
    this.aligner.reset(this.third);
    this.decoder.reset();
    this.synchronizer.reset();
    this.word = this.decoded = 0;
  }
}
