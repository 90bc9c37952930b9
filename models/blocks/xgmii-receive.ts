import * as symbols from '../coding/symbols.js';
import { defineBlock } from '../define/block.js';
import { numbered } from '../define/numbered.js';
import { decodedInput, symbolOutput } from '../define/symbol-ports.js';
import * as wordLayout from './word.js';

const { ALIGN, COMMA, ERROR, SEQUENCE, SKIP, SYMBOL_MASK, TERMINATE, XGMII_IDLE } = symbols;
const { ERRDETECT, LANES, VALID_SYMBOL } = wordLayout;

const State = numbered('LOCAL_FAULT_INDICATE', 'IDLE_MODE', 'DATA_MODE', 'RATE_MATCH_FAILED');
export const RECEIVE_STATES = Object.keys(State);

export const LOCAL_FAULT: readonly number[] = [SEQUENCE, 0, 0, 1];
const AFTER_FAILURE: readonly number[] = [SEQUENCE, 0, 0, 0];
const IDLE: readonly number[] = [XGMII_IDLE, XGMII_IDLE, XGMII_IDLE, XGMII_IDLE];
const NO_TERMINATE = LANES;

/** The clause 48 receive machine with check_end (Table 5-3). It holds a column for one step, to look ahead. */
export class XgmiiReceive {
  readonly columnOut = new Int32Array(LANES);
  state = State.LOCAL_FAULT_INDICATE;
  private readonly held = new Int32Array(LANES);
  private heldAligned = 0;
  private heldFailed = 0;
  private heldTerminate = NO_TERMINATE;

  constructor() {
    this.reset();
  }

  reset(): void {
    this.put(State.LOCAL_FAULT_INDICATE, LOCAL_FAULT);
    this.heldAligned = this.heldFailed = 0;
  }

  /** `column` holds decoded words. Flags other than `ERRDETECT` play no part. */
  step(column: Int32Array, aligned: number, failed: number): void {
    let terminate = 0;
    while (terminate < LANES && (column[terminate] & VALID_SYMBOL) !== TERMINATE) terminate++;

    if (this.heldFailed) this.put(State.RATE_MATCH_FAILED, AFTER_FAILURE);
    else if (!this.heldAligned) this.put(State.LOCAL_FAULT_INDICATE, LOCAL_FAULT);
    else if (this.holdsIdle()) this.put(State.IDLE_MODE, IDLE);
    else {
      this.decode();
      if (aligned) this.checkEnd(column, terminate);
    }

    for (let lane = 0; lane < LANES; lane++) this.held[lane] = column[lane] & VALID_SYMBOL;
    this.heldAligned = aligned;
    this.heldFailed = failed;
    this.heldTerminate = terminate;
  }

  private holdsIdle(): boolean {
    const { held } = this;
    const first = held[0];
    const isIdleCode = first === COMMA || first === SKIP || first === ALIGN;
    return isIdleCode && held[1] === first && held[2] === first && held[3] === first;
  }

  private decode(): void {
    this.state = State.DATA_MODE;
    for (let lane = 0; lane < LANES; lane++) {
      const word = this.held[lane];
      const padsTerminate = word === COMMA && this.heldTerminate !== NO_TERMINATE;
      this.columnOut[lane] = word & ERRDETECT ? ERROR : padsTerminate ? XGMII_IDLE : word & SYMBOL_MASK;
    }
  }

  /** An error in the idle just behind a frame may have begun inside it, so the lane's last byte is spoiled. */
  private checkEnd(next: Int32Array, nextTerminate: number): void {
    const lanesBeforeTerminate = this.heldTerminate === NO_TERMINATE ? 0 : this.heldTerminate;
    for (let lane = 0; lane < lanesBeforeTerminate; lane++) {
      const word = next[lane] & VALID_SYMBOL;
      if (word !== COMMA && word !== ALIGN) this.columnOut[lane] = ERROR;
    }
    for (let lane = nextTerminate + 1; lane < LANES; lane++) {
      if ((next[lane] & VALID_SYMBOL) !== COMMA) this.columnOut[lane] = ERROR;
    }
  }

  private put(state: number, column: readonly number[]): void {
    this.state = state;
    for (let lane = 0; lane < LANES; lane++) this.columnOut[lane] = column[lane];
  }
}

export const xgmiiReceive = defineBlock({
  name: 'xgmii_receive',
  description: 'Code groups to XGMII: the clause 48 receive machine',
  build(ports) {
    const block = new XgmiiReceive();
    const onEdge = ports.synchronous(block);
    const word = decodedInput(ports, '_in', { slices: LANES });
    const aligned = ports.input('aligned_in', 1, 'The lanes are deskewed');
    const failed = ports.input('failed_in', 1, 'The rate matcher has run over or under');
    symbolOutput(ports, '_out', (lane) => block.columnOut[lane], { slices: LANES });
    ports.state('state', RECEIVE_STATES, 'The receive machine', () => block.state);
    const column = new Int32Array(LANES);
    return onEdge(() => {
      for (let lane = 0; lane < LANES; lane++) column[lane] = word(lane);
      block.step(column, aligned(), failed());
    });
  },
});
