/** The four parts from which chapter 9 builds its reset sequencers. Their quirks are the guide's, and are kept. */

import { numbered } from '../define/numbered.js';

const State = numbered('IDLE', 'STROBE_TXPLL_LOCKED', 'STABLE_TX_PLL', 'WAIT_STATE');
export const SEQUENCER_STATES = Object.keys(State);

export const LONGEST_WAIT = 0xfffff;

/** The levels of the inputs just before an edge. A sequencer that lacks one sees 0. */
export interface Inputs {
  readonly syncReset: number;
  readonly transmitDigitalreset: number;
  readonly receiveDigitalreset: number;
  readonly pllLocked: number;
  readonly rxFreqlocked: number;
}

/** Releases the transmitter once its PLL has locked (pages 9-25 and 9-56). */
export class TransmitMachine {
  state = State.IDLE;
  pllAreset = 0;
  txdigitalreset = 0;

  /** The transmit-only design goes straight to IDLE. */
  constructor(private readonly hasStableState: boolean) {}

  reset(): void {
    this.state = State.STROBE_TXPLL_LOCKED;
    this.pllAreset = this.txdigitalreset = 1;
  }

  step({ syncReset, transmitDigitalreset, pllLocked }: Inputs): void {
    if (syncReset) return this.reset();
    this.pllAreset = 0;
    if (this.state === State.IDLE) this.txdigitalreset = transmitDigitalreset;
    else if (this.state === State.STABLE_TX_PLL) this.state = State.IDLE;
    else if (pllLocked) {
      this.state = this.hasStableState ? State.STABLE_TX_PLL : State.IDLE;
      this.txdigitalreset = 0;
    }
  }
}

/** Releases a receiver that has its own reference, once it has stayed locked to the data (pages 9-26 and 9-51). */
export class ReceiveTimer {
  rxanalogreset = 0;
  rxdigitalreset = 0;
  timer = 0;

  constructor(private readonly wait: number) {}

  reset(): void {
    this.rxanalogreset = this.rxdigitalreset = 1;
    this.timer = this.wait;
  }

  step({ syncReset, receiveDigitalreset, rxFreqlocked }: Inputs): void {
    if (syncReset) return this.reset();
    this.rxanalogreset = 0;
    this.rxdigitalreset = rxFreqlocked && this.timer === 0 ? receiveDigitalreset : 1;
    this.timer = rxFreqlocked ? Math.max(this.timer - 1, 0) : this.wait;
  }
}

/** Releases the PLL, then a receiver that it trains (pages 9-9 to 9-11). Once in IDLE it ignores a loss of lock. */
export class TrainedMachine {
  state = State.IDLE;
  pllAreset = 0;
  txdigitalreset = 0;
  rxanalogreset = 0;
  rxdigitalreset = 0;
  timer = 0;

  constructor(private readonly wait: number) {}

  reset(): void {
    this.restart();
    this.timer = this.wait;
  }

  step({ syncReset, transmitDigitalreset, pllLocked, rxFreqlocked }: Inputs): void {
    // Only from IDLE does sync_reset reload the timer, so a wait that it interrupts comes out short.
    if (syncReset) return this.state === State.IDLE ? this.reset() : this.restart();
    this.pllAreset = 0;
    if (this.state === State.IDLE) this.txdigitalreset = transmitDigitalreset;
    else if (this.state === State.STROBE_TXPLL_LOCKED) {
      if (!pllLocked) return;
      this.state = State.STABLE_TX_PLL;
      this.txdigitalreset = this.rxanalogreset = 0;
    } else if (!rxFreqlocked) {
      if (this.state === State.WAIT_STATE) this.timer = this.wait;
      this.state = State.STABLE_TX_PLL;
    } else if (this.state === State.WAIT_STATE && this.timer === 0) {
      this.state = State.IDLE;
      this.rxdigitalreset = 0;
    } else {
      this.state = State.WAIT_STATE;
      this.timer = (this.timer - 1) & LONGEST_WAIT;
    }
  }

  private restart(): void {
    this.state = State.STROBE_TXPLL_LOCKED;
    this.pllAreset = this.txdigitalreset = this.rxanalogreset = this.rxdigitalreset = 1;
  }
}

/** Two stages that carry the receiver's reset into its parallel clock (page 9-52). */
export class ResetSynchronizer {
  rxdigitalreset = 0;
  firstStage = 0;

  reset(): void {
    this.firstStage = this.rxdigitalreset = 1;
  }

  step(request: number, { receiveDigitalreset }: Inputs): void {
    if (receiveDigitalreset) return this.reset();
    this.rxdigitalreset = this.firstStage;
    this.firstStage = request;
  }
}
