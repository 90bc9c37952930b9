import { defineBlock } from '../define/block.js';
import { choice, range } from '../define/parameters.js';
import { numbered } from '../define/numbered.js';

/** What the last read did. */
const Action = numbered(
  'RESET',
  'PASS',
  'DROP_SET',
  'ADD_SET',
  /** While nothing is valid, single entries are repeated or dropped to bring the fill back to nominal. */
  'FILL',
  'DRAIN',
  'OVERFLOW',
  'UNDERFLOW',
);
export const RATE_MATCHER_ACTIONS = Object.keys(Action);

const DEPTH = 12;
const NOMINAL_FILL = 6;
const ALMOST_FULL = 8;
const ALMOST_EMPTY = 4;
/** Pointers go twice round the ring, to tell full from empty. */
const LAPS = 2 * DEPTH;
const VALID = 1;
const SKIP = 2;

const wrap = (pointer: number): number => (pointer < 0 ? pointer + LAPS : pointer >= LAPS ? pointer - LAPS : pointer);
const slot = (pointer: number): number => pointer % DEPTH;

/** A 12-word FIFO that adds or drops /I2/ or ||R|| to absorb a clock offset (page 6-10). Read before writing. */
export class RateMatcher {
  readonly wordsOut: Int32Array;
  validOut = 0;
  failed = 0;
  action = Action.RESET;
  private readonly words: Int32Array;
  private readonly marks = new Int32Array(DEPTH);
  private writePointer = 0;
  private readPointer = wrap(1 - NOMINAL_FILL);

  constructor(
    private readonly lanes: number,
    private readonly setLength: number,
  ) {
    this.wordsOut = new Int32Array(lanes);
    this.words = new Int32Array(lanes * DEPTH);
  }

  /** `skip` marks the last entry of a set that may be added or dropped. */
  write(wordsIn: Int32Array, valid: number, skip: number, reset: number): void {
    const { words, lanes } = this;
    if (reset) {
      words.fill(0);
      this.marks.fill(0);
    } else {
      const entry = slot(this.writePointer);
      for (let lane = 0; lane < lanes; lane++) words[entry * lanes + lane] = wordsIn[lane];
      this.marks[entry] = (valid * VALID) | (skip * SKIP);
    }
    this.writePointer = wrap(this.writePointer + 1);
  }

  read(reset: number): void {
    const { readPointer: head } = this;
    const fill = wrap(this.writePointer - head);
    const isComfortable = fill > ALMOST_EMPTY && fill < ALMOST_FULL && this.marks[slot(head)] & VALID;
    if (isComfortable && !reset && !this.failed) this.put(Action.PASS, head, 1);
    else this.adjust(reset, head, fill);
  }

  private adjust(reset: number, head: number, fill: number): void {
    const { marks, setLength } = this;
    if (reset) {
      this.stop(Action.RESET, 0);
      this.readPointer = wrap(this.writePointer + 1 - NOMINAL_FILL);
    } else if (this.failed) return;
    else if (fill === 0 || fill > DEPTH) this.stop(fill === 0 ? Action.UNDERFLOW : Action.OVERFLOW, 1);
    else if (!(marks[slot(head)] & VALID)) {
      if (fill < NOMINAL_FILL) this.put(Action.FILL, head, 0);
      else if (fill > NOMINAL_FILL && !(marks[slot(head + 1)] & VALID)) this.put(Action.DRAIN, head, 2);
      else this.put(Action.PASS, head, 1);
    } else if (fill >= ALMOST_FULL && marks[slot(head + setLength - 1)] & SKIP) {
      this.put(Action.DROP_SET, head + setLength, setLength + 1);
    } else if (fill <= ALMOST_EMPTY && marks[slot(head)] & SKIP) this.put(Action.ADD_SET, head, 1 - setLength);
    else this.put(Action.PASS, head, 1);
  }

  private put(action: number, pointer: number, advance: number): void {
    const { words, wordsOut, lanes } = this;
    const entry = slot(pointer);
    for (let lane = 0; lane < lanes; lane++) wordsOut[lane] = words[entry * lanes + lane];
    this.validOut = this.marks[entry] & VALID;
    this.readPointer = wrap(this.readPointer + advance);
    this.action = action;
  }

  private stop(action: number, failed: number): void {
    this.wordsOut.fill(0);
    this.validOut = 0;
    this.failed = failed;
    this.action = action;
  }
}

export const rateMatcher = defineBlock({
  name: 'rate_matcher',
  description: 'Rate matcher',
  parameters: [
    choice('lanes', range(1, 4), 1, 'Words in an entry'),
    choice('set_length', [1, 2], 2, 'Entries in a set that may be added or dropped'),
  ],
  build(ports, values) {
    const lanes = Number(values.lanes);
    const block = new RateMatcher(lanes, Number(values.set_length));
    const writeClk = ports.clock('write_clk', 'Recovered clock');
    const readClk = ports.clock('read_clk', 'Local clock');
    const [written, read] = [{ clock: 'write_clk' }, { clock: 'read_clk' }];
    const reset = ports.input('reset', 1, 'Synchronous on both sides, active high', { ...written, kind: 'reset' });
    const wordIn = ports.input('word_in', 16, 'A word for each lane', { ...written, slices: lanes });
    const validIn = ports.input('valid_in', 1, 'The entry belongs to a synchronized stream', written);
    const skipIn = ports.input('skip_in', 1, 'The entry ends a set that may be added or dropped', written);
    ports.output('word_out', 16, 'A word for each lane', (lane) => block.wordsOut[lane], { ...read, slices: lanes });
    ports.output('valid_out', 1, 'valid_in of this entry', () => block.validOut, read);
    ports.output('failed', 1, 'Overflow or underflow, until reset', () => block.failed, read);
    ports.state('action', RATE_MATCHER_ACTIONS, 'What the last read did', () => block.action, read);
    const wordsIn = new Int32Array(lanes);
    return ports.model(() => {
      if (readClk()) block.read(reset());
      if (!writeClk()) return;
      for (let lane = 0; lane < lanes; lane++) wordsIn[lane] = wordIn(lane);
      block.write(wordsIn, validIn(), skipIn(), reset());
    });
  },
});
