import * as symbols from '../coding/symbols.js';
import { defineBlock } from '../define/block.js';
import { numbered } from '../define/numbered.js';
import { decodedInput, symbolOutput } from '../define/symbol-ports.js';
import * as wordLayout from './word.js';

const { ALIGN } = symbols;
const { ERRDETECT, hasFlag, LANES, SYNCSTATUS, VALID_SYMBOL } = wordLayout;

const State = numbered(
  'LOSS_OF_ALIGNMENT',
  'ALIGN_DETECT_1',
  'ALIGN_DETECT_2',
  'ALIGN_DETECT_3',
  'ALIGN_ACQUIRED_1',
  'ALIGN_ACQUIRED_2',
  'ALIGN_ACQUIRED_3',
  'ALIGN_ACQUIRED_4',
);
export const DESKEW_STATES = Object.keys(State);

const DEPTH = 16;
const LONGEST_WAIT = 10;
const ALL_LANES = (1 << LANES) - 1;

/** The channel aligner: a FIFO for each lane, and the clause 48 deskew machine (Figure 5-8). Read before writing. */
export class Deskew {
  readonly columnOut = new Int32Array(LANES);
  state = State.LOSS_OF_ALIGNMENT;
  private readonly rings = new Int32Array(LANES * DEPTH);
  private readonly writePointers = new Int32Array(LANES);
  private readonly readPointers = new Int32Array(LANES).fill(DEPTH - 1);
  private wait = 0;

  get channelaligned(): number {
    return this.state >= State.ALIGN_ACQUIRED_1 ? 1 : 0;
  }

  write(lane: number, word: number, reset: number): void {
    if (reset) {
      this.rings.fill(0, lane * DEPTH, (lane + 1) * DEPTH);
      return;
    }
    const pointer = this.writePointers[lane];
    this.rings[lane * DEPTH + pointer] = word;
    this.writePointers[lane] = (pointer + 1) & (DEPTH - 1);
  }

  read(reset: number): void {
    if (reset) {
      this.columnOut.fill(0);
      this.state = State.LOSS_OF_ALIGNMENT;
      this.centre();
      return;
    }
    let lanesWithA = 0;
    let inSync = SYNCSTATUS;
    for (let lane = 0; lane < LANES; lane++) {
      const word = this.rings[lane * DEPTH + this.readPointers[lane]];
      this.columnOut[lane] = word;
      if ((word & VALID_SYMBOL) === ALIGN) lanesWithA |= 1 << lane;
      inSync &= word;
    }
    const wasSearching = this.state === State.LOSS_OF_ALIGNMENT;
    this.state = inSync ? this.next(lanesWithA) : State.LOSS_OF_ALIGNMENT;
    if (this.state !== State.LOSS_OF_ALIGNMENT) {
      this.advance(ALL_LANES);
      this.wait = 0;
    } else if (wasSearching && inSync && lanesWithA !== 0 && this.wait < LONGEST_WAIT) {
      this.advance(~lanesWithA);
      this.wait++;
    } else this.centre();
  }

  private next(lanesWithA: number): number {
    const { state } = this;
    if (lanesWithA === 0) return state;
    const isAcquired = state >= State.ALIGN_ACQUIRED_1;
    if (lanesWithA === ALL_LANES) return isAcquired ? Math.max(state - 1, State.ALIGN_ACQUIRED_1) : state + 1;
    return isAcquired && state !== State.ALIGN_ACQUIRED_4 ? state + 1 : State.LOSS_OF_ALIGNMENT;
  }

  private advance(lanes: number): void {
    for (let lane = 0; lane < LANES; lane++) {
      this.readPointers[lane] = (this.readPointers[lane] + ((lanes >> lane) & 1)) & (DEPTH - 1);
    }
  }

  private centre(): void {
    for (let lane = 0; lane < LANES; lane++) this.readPointers[lane] = (this.writePointers[lane] - 1) & (DEPTH - 1);
    this.wait = 0;
  }
}

export const deskew = defineBlock({
  name: 'deskew',
  description: 'XAUI channel aligner',
  build(ports) {
    const block = new Deskew();
    const column = block.columnOut;
    const clk = ports.clock('clk', "Each lane's recovered clock. Lane 0's also reads", LANES);
    const reset = ports.input('reset', 1, 'Synchronous, active high', { kind: 'reset' });
    const written = { slices: LANES, slicesPerClock: 1 };
    const word = decodedInput(ports, '_in', written);
    const sync = ports.input('sync_in', 1, 'The lane is in sync', written);
    const read = { slices: LANES };
    symbolOutput(ports, '_out', (lane) => column[lane], read);
    ports.output('invalid_out', 1, 'The code group was invalid', (lane) => hasFlag(column[lane], ERRDETECT), read);
    ports.output('sync_out', 1, 'The lane is in sync', (lane) => hasFlag(column[lane], SYNCSTATUS), read);
    ports.output('channelaligned', 1, 'Aligned after this column', () => block.channelaligned);
    ports.state('state', DESKEW_STATES, 'The deskew machine', () => block.state);
    return ports.model(() => {
      if (clk(0)) block.read(reset());
      for (let lane = 0; lane < LANES; lane++) {
        if (clk(lane)) block.write(lane, word(lane) | (sync(lane) * SYNCSTATUS), reset());
      }
    });
  },
});
