import { Deskew } from '../blocks/deskew.js';
import { RateMatcher } from '../blocks/rate-matcher.js';
import * as wordLayout from '../blocks/word.js';
import { LOCAL_FAULT, XgmiiReceive } from '../blocks/xgmii-receive.js';
import * as symbols from '../coding/symbols.js';
import type { Wiring } from './ports.js';
import { ReceiveBack } from './receive-back.js';
import { SynchronizedFront } from './synchronized-front.js';

const { SKIP } = symbols;
const { CHANNELALIGNED, DISPERR, ERRDETECT, LANES, PATTERNDETECT, SYNCSTATUS, VALID_SYMBOL } = wordLayout;

const ALIGNER_FLAGS = PATTERNDETECT | SYNCSTATUS;
const ALL_FLAGS = ALIGNER_FLAGS | ERRDETECT | DISPERR;

/** Four bonded lanes. Lane 0's clock and reset serve whatever they share. */
export class XauiReceiver {
  private readonly fronts: readonly SynchronizedFront[];
  private readonly deskew = new Deskew();
  private readonly rateMatcher = new RateMatcher(LANES, 1);
  private readonly xgmii = new XgmiiReceive();
  private readonly backs: readonly ReceiveBack[];
  /** The flags of the column that the receive machine holds, and of the one that it shows. */
  private readonly heldFlags = new Int32Array(LANES);
  private readonly shownFlags = new Int32Array(LANES);

  constructor(private readonly wiring: Wiring) {
    this.fronts = LOCAL_FAULT.map((_, lane) => new SynchronizedFront(wiring, lane));
    this.backs = LOCAL_FAULT.map((resetWord, lane) => new ReceiveBack(wiring, lane, resetWord));
  }

  step(): void {
    const { fronts, backs, deskew, xgmii, shownFlags } = this;
    const { pins, at } = this.wiring;
    const { reset } = fronts[0];
    for (let lane = 0; lane < LANES; lane++) backs[lane].step(xgmii.columnOut[lane] | shownFlags[lane], reset);
    if (pins[at.pll_word_clk]) this.stepLocal(reset);
    if (pins[at.rx_word_clk]) this.stepLaneZero(reset);
    const resets = at.rxdigitalreset;
    const anyReset = pins[resets] | pins[resets + 1] | pins[resets + 2] | pins[resets + 3];
    for (let lane = 0; lane < LANES; lane++) {
      if (!pins[at.rx_word_clk + lane]) continue;
      deskew.write(lane, fronts[lane].word, reset);
      fronts[lane].step(anyReset);
    }
  }

  private stepLocal(reset: number): void {
    const { rateMatcher, xgmii, heldFlags, shownFlags } = this;
    const { pins, at } = this.wiring;
    const { wordsOut, validOut: aligned } = rateMatcher;
    if (reset) {
      xgmii.reset();
      heldFlags.fill(0);
      shownFlags.fill(0);
    } else {
      xgmii.step(wordsOut, aligned, rateMatcher.failed);
      for (let lane = 0; lane < LANES; lane++) {
        shownFlags[lane] = heldFlags[lane];
        heldFlags[lane] = aligned ? (wordsOut[lane] & ALL_FLAGS) | CHANNELALIGNED : wordsOut[lane] & ALIGNER_FLAGS;
      }
    }
    rateMatcher.read(reset);
    pins[at.receive_state] = xgmii.state;
    pins[at.rate_matcher] = rateMatcher.action;
  }

  private stepLaneZero(reset: number): void {
    const { deskew } = this;
    const { columnOut, channelaligned } = deskew;
    let isSkip = channelaligned;
    for (let lane = 0; lane < LANES; lane++) if ((columnOut[lane] & VALID_SYMBOL) !== SKIP) isSkip = 0;
    this.rateMatcher.write(columnOut, channelaligned, isSkip, reset);
    deskew.read(reset);
    this.wiring.pins[this.wiring.at.deskew_state] = deskew.state;
  }
}
