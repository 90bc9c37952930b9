import { COMMA, START } from '../coding/symbols.js';
import { defineBlock, type BlockPorts } from '../define/block.js';
import { choice } from '../define/parameters.js';
import { numbered } from '../define/numbered.js';
import { decodedInput } from '../define/symbol-ports.js';
import { INCREMENTAL_FRAME } from './bist-generator.js';
import { PrbsGenerator } from './prbs-generator.js';
import { BISTDONE, BISTERR, hasFlag, PATTERNDETECT, VALID_SYMBOL } from './word.js';

const State = numbered('HUNT', 'CHECK', 'DONE');
export const VERIFIER_STATES = Object.keys(State);

/** Hunts for the start of a pattern, checks one pass of it and stops (page 8-16). */
export abstract class Verifier {
  /** `BISTDONE` and `BISTERR`. */
  flags = 0;
  state = State.HUNT;
  private position = 0;

  /** `expected` holds the words after the one that starts the pass. */
  constructor(
    private readonly expected: readonly number[],
    private readonly mask: number,
  ) {}

  protected abstract startsPass(word: number): boolean;

  reset(): void {
    this.flags = this.position = 0;
    this.state = State.HUNT;
  }

  step(word: number): void {
    let error = 0;
    if (this.state === State.HUNT) {
      if (this.startsPass(word)) this.state = State.CHECK;
    } else if (this.state === State.CHECK) {
      if ((word & this.mask) !== this.expected[this.position]) error = BISTERR;
      if (++this.position === this.expected.length) this.state = State.DONE;
    }
    this.flags = error | (this.state === State.DONE ? BISTDONE : 0);
  }
}

/** The word aligner flags the end of its pattern: the first word of ten bits, or the second of eight. */
function prbsAfterPattern(width: number): number[] {
  const generator = new PrbsGenerator(width, width);
  const patternWords = width === 8 ? 2 : 1;
  const period = (1 << width) - 1;
  const words = Array.from({ length: patternWords + period - 1 }, () => {
    generator.step();
    return generator.word;
  });
  return words.slice(patternWords);
}

export class PrbsVerifier extends Verifier {
  constructor(width: number) {
    super(prbsAfterPattern(width), (1 << width) - 1);
  }

  protected startsPass(word: number): boolean {
    return (word & PATTERNDETECT) !== 0;
  }
}

export class IncrementalVerifier extends Verifier {
  private followsComma = false;

  constructor() {
    super(INCREMENTAL_FRAME.slice(2), VALID_SYMBOL);
  }

  override reset(): void {
    super.reset();
    this.followsComma = false;
  }

  /** A comma alone would not do: the encoder sends several after a reset. */
  protected startsPass(word: number): boolean {
    const starts = this.followsComma && (word & VALID_SYMBOL) === START;
    this.followsComma = (word & VALID_SYMBOL) === COMMA;
    return starts;
  }
}

function verifierOutputs(ports: BlockPorts, block: Verifier): void {
  ports.output('done', 1, 'One pass is complete', () => hasFlag(block.flags, BISTDONE));
  ports.output('error', 1, 'This word is wrong', () => hasFlag(block.flags, BISTERR));
  ports.state('state', VERIFIER_STATES, 'The verifier', () => block.state);
}

export const prbsVerifier = defineBlock({
  name: 'prbs_verifier',
  description: 'PRBS self-test verifier',
  parameters: [choice('width', [8, 10], 10, 'Bits in a word, and the order of the sequence')],
  build(ports, values) {
    const block = new PrbsVerifier(Number(values.width));
    const onEdge = ports.synchronous(block);
    const word = ports.input('word', Number(values.width), 'An aligned word');
    const patterndetect = ports.input('patterndetect', 1, 'The word ends the alignment pattern');
    verifierOutputs(ports, block);
    return onEdge(() => block.step(word() | (patterndetect() * PATTERNDETECT)));
  },
});

export const incrementalVerifier = defineBlock({
  name: 'incremental_verifier',
  description: 'Incremental self-test verifier',
  build(ports) {
    const block = new IncrementalVerifier();
    const onEdge = ports.synchronous(block);
    const word = decodedInput(ports);
    verifierOutputs(ports, block);
    return onEdge(() => block.step(word()));
  },
});
