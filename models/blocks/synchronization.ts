import * as symbols from '../coding/symbols.js';
import { defineBlock } from '../define/block.js';
import { choice } from '../define/parameters.js';
import { numbered } from '../define/numbered.js';
import { decodedInput } from '../define/symbol-ports.js';
import type { ModelDefinition } from '../model.js';
import * as wordLayout from './word.js';

const { COMMA, CTRL, K, SYMBOL_MASK } = symbols;
const { ERRDETECT } = wordLayout;

/** Each clause ends its own states with these. */
const Synchronized = numbered(
  'SYNC_ACQUIRED_1',
  'SYNC_ACQUIRED_2',
  'SYNC_ACQUIRED_2A',
  'SYNC_ACQUIRED_3',
  'SYNC_ACQUIRED_3A',
  'SYNC_ACQUIRED_4',
  'SYNC_ACQUIRED_4A',
);

const Clause36 = numbered(
  'LOSS_OF_SYNC',
  'COMMA_DETECT_1',
  'ACQUIRE_SYNC_1',
  'COMMA_DETECT_2',
  'ACQUIRE_SYNC_2',
  'COMMA_DETECT_3',
);

const Clause48 = numbered('LOSS_OF_SYNC', 'COMMA_DETECT_1', 'COMMA_DETECT_2', 'COMMA_DETECT_3');

const CLAUSE_36_STEPS = Object.keys(Clause36).length;
const CLAUSE_48_STEPS = Object.keys(Clause48).length;
export const SYNC36_STATES = [...Object.keys(Clause36), ...Object.keys(Synchronized)];
export const SYNC48_STATES = [...Object.keys(Clause48), ...Object.keys(Synchronized)];

const LOSING_LEVEL = 4;
const GOOD_TO_CANCEL = 4;

/**
 * The synchronization machines of clause 36 (Figure 6-7) and clause 48 (Figure 5-6). Acquisition is a chain of steps.
 * Once in sync, a bad code group raises an error level and four good ones in a row lower it.
 */
export class Synchronizer {
  /** 0 is LOSS_OF_SYNC, and `steps` is any synchronized state. */
  private progress = 0;
  private errorLevel = 0;
  goodCgs = 0;
  rxEven = false;
  private readonly steps: number;

  constructor(
    private readonly clause: 36 | 48,
    private readonly allCommas: boolean,
  ) {
    this.steps = clause === 36 ? CLAUSE_36_STEPS : CLAUSE_48_STEPS;
  }

  get isInSync(): boolean {
    return this.progress === this.steps;
  }

  get hasLostSync(): boolean {
    return this.progress === 0;
  }

  /** An index into the clause's state names. */
  get state(): number {
    return this.progress + (this.errorLevel === 0 ? 0 : 2 * this.errorLevel - (this.goodCgs === 0 ? 1 : 0));
  }

  reset(): void {
    this.progress = this.errorLevel = this.goodCgs = 0;
    this.rxEven = false;
  }

  /** Takes a decoded word. */
  step(word: number): void {
    const symbol = word & SYMBOL_MASK;
    const isComma = symbol === COMMA || (this.allCommas && (symbol === K(28, 1) || symbol === K(28, 7)));
    const isBad = (word & ERRDETECT) !== 0 || (this.clause === 36 && isComma && this.rxEven);
    this.rxEven = !this.rxEven;
    if (this.progress === this.steps) this.maintain(isBad);
    else if (this.clause === 36) this.acquire36(isComma, isBad, symbol < CTRL);
    else if (isBad) this.progress = 0;
    else if (isComma) this.progress++;
  }

  private acquire36(isComma: boolean, isBad: boolean, isData: boolean): void {
    const isInCommaDetect = (this.progress & 1) === 1;
    if (isInCommaDetect) this.progress = isData && !isBad ? this.progress + 1 : 0;
    else if (isBad && this.progress !== 0) this.progress = 0;
    else if (isComma) {
      this.progress++;
      this.rxEven = true;
    }
  }

  private maintain(isBad: boolean): void {
    if (isBad) {
      this.goodCgs = 0;
      if (++this.errorLevel === LOSING_LEVEL) this.progress = this.errorLevel = 0;
    } else if (this.errorLevel > 0 && ++this.goodCgs === GOOD_TO_CANCEL) {
      this.goodCgs = 0;
      this.errorLevel--;
    }
  }
}

const defineSynchronizer = (clause: 36 | 48, states: readonly string[]): ModelDefinition =>
  defineBlock({
    name: `sync${clause}`,
    description: `Clause ${clause} synchronization`,
    parameters: [choice('all_commas', [0, 1], 0, 'K28.1 and K28.7 are commas too, as in the standard')],
    build(ports, values) {
      const block = new Synchronizer(clause, values.all_commas === 1);
      const onEdge = ports.synchronous(block);
      const word = decodedInput(ports);
      ports.output('syncstatus', 1, 'In sync after this word', () => Number(block.isInSync));
      ports.output('loss_of_sync', 1, 'The word boundary is free to move', () => Number(block.hasLostSync));
      ports.state('state', states, 'The synchronization machine', () => block.state);
      ports.output('good_cgs', 2, 'Good code groups since the last step', () => block.goodCgs, { kind: 'state' });
      if (clause === 36) {
        ports.output('rx_even', 1, 'The last position was even', () => Number(block.rxEven), { kind: 'state' });
      }
      return onEdge(() => block.step(word()));
    },
  });

export const sync36 = defineSynchronizer(36, SYNC36_STATES);
export const sync48 = defineSynchronizer(48, SYNC48_STATES);
