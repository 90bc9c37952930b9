import * as symbols from '../coding/symbols.js';
import { defineBlock } from '../define/block.js';
import { numbered } from '../define/numbered.js';
import { symbolInput, symbolOutput } from '../define/symbol-ports.js';
import * as wordLayout from './word.js';

const { ALIGN, COMMA, CONTROL_SYMBOLS, CTRL, ERROR, SEQUENCE, SKIP, XGMII_IDLE } = symbols;
const { LANES } = wordLayout;

const State = numbered(
  'SEND_DATA',
  'SEND_A',
  'SEND_K',
  'SEND_Q',
  'SEND_RANDOM_K',
  'SEND_RANDOM_R',
  'SEND_RANDOM_A',
  'SEND_RANDOM_Q',
);
export const TRANSMIT_STATES = Object.keys(State);

/** Tables 5-1 and 5-4, for a column that is not idle. */
const ON_THE_LINE = Uint16Array.from({ length: 512 }, (_, symbol) => {
  if (symbol < CTRL || CONTROL_SYMBOLS.includes(symbol)) return symbol;
  return symbol === XGMII_IDLE ? COMMA : ERROR;
});

/** The clause 48 transmit machine (Figure 5-17): XGMII columns to symbols, with randomized idles. */
export class XgmiiTransmit {
  readonly columnOut = new Int32Array(LANES);
  state = State.SEND_DATA;
  private readonly tqmsg = new Int32Array(LANES);
  private qDet = false;
  private nextIfgIsA = false;
  private aCnt = 0;
  private prbs = 0;

  constructor() {
    this.reset();
  }

  reset(): void {
    this.sendAll(COMMA);
    this.state = State.SEND_DATA;
    this.qDet = this.nextIfgIsA = false;
    this.aCnt = 0;
    this.prbs = 0x7f;
  }

  step(column: Int32Array): void {
    const isSequence = column[0] === SEQUENCE && (column[1] | column[2] | column[3]) < CTRL;
    const isIdle =
      column[0] === XGMII_IDLE && column[1] === XGMII_IDLE && column[2] === XGMII_IDLE && column[3] === XGMII_IDLE;
    if (isSequence) {
      this.qDet = true;
      this.tqmsg.set(column);
    }
    this.state = isIdle || isSequence ? this.nextInGap() : State.SEND_DATA;
    if (this.aCnt > 0) this.aCnt--;
    this.send(column);
    this.prbs = ((this.prbs << 1) & 0x7f) | (((this.prbs >> 6) ^ (this.prbs >> 5)) & 1);
  }

  private nextInGap(): number {
    const codeSel = this.prbs & 1 ? State.SEND_RANDOM_R : State.SEND_RANDOM_K;
    switch (this.state) {
      case State.SEND_DATA:
        return this.nextIfgIsA && this.aCnt === 0 ? State.SEND_A : State.SEND_K;
      case State.SEND_A:
        return this.qDet ? State.SEND_Q : State.SEND_RANDOM_R;
      case State.SEND_K:
      case State.SEND_Q:
        return State.SEND_RANDOM_R;
      case State.SEND_RANDOM_K:
      case State.SEND_RANDOM_R:
        return this.aCnt === 0 ? State.SEND_RANDOM_A : codeSel;
      case State.SEND_RANDOM_A:
        return this.qDet ? State.SEND_RANDOM_Q : codeSel;
      default:
        return codeSel;
    }
  }

  private send(column: Int32Array): void {
    switch (this.state) {
      case State.SEND_DATA:
        for (let lane = 0; lane < LANES; lane++) this.columnOut[lane] = ON_THE_LINE[column[lane]];
        break;
      case State.SEND_A:
      case State.SEND_RANDOM_A:
        if (this.state === State.SEND_A) this.nextIfgIsA = false;
        this.aCnt = 16 + (this.prbs & 15);
        this.sendAll(ALIGN);
        break;
      case State.SEND_K:
      case State.SEND_RANDOM_K:
        if (this.state === State.SEND_K) this.nextIfgIsA = true;
        this.sendAll(COMMA);
        break;
      case State.SEND_RANDOM_R:
        this.sendAll(SKIP);
        break;
      case State.SEND_Q:
      case State.SEND_RANDOM_Q:
        this.qDet = false;
        this.columnOut.set(this.tqmsg);
    }
  }

  private sendAll(symbol: number): void {
    for (let lane = 0; lane < LANES; lane++) this.columnOut[lane] = symbol;
  }
}

export const xgmiiTransmit = defineBlock({
  name: 'xgmii_transmit',
  description: 'XGMII to code groups: the clause 48 transmit machine',
  build(ports) {
    const block = new XgmiiTransmit();
    const onEdge = ports.synchronous(block);
    const symbol = symbolInput(ports, '_in', { slices: LANES });
    symbolOutput(ports, '_out', (lane) => block.columnOut[lane], { slices: LANES });
    ports.state('state', TRANSMIT_STATES, 'The transmit machine', () => block.state);
    const column = new Int32Array(LANES);
    return onEdge(() => {
      for (let lane = 0; lane < LANES; lane++) column[lane] = symbol(lane);
      block.step(column);
    });
  },
});
