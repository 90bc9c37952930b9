import { disparityAfter, lookUp } from '../coding/code-table.js';
import { defineBlock } from '../define/block.js';
import { symbolOutput } from '../define/symbol-ports.js';
import { DISPERR, ERRDETECT, hasFlag } from './word.js';

// The disparity state is rd in bit 0, and this once a code group has settled it.
const KNOWN = 2;
const WORD_BITS = 11;

/** The decoded word, with the next disparity state above it. */
function outcome(code: number, state: number): number {
  const rd = state & 1;
  const [here, other] = [lookUp(code, rd), lookUp(code, rd ^ 1)];
  const isInOneColumn = here < 0 !== other < 0;
  const next = disparityAfter(code, rd) | (isInOneColumn ? KNOWN : state & KNOWN);
  let word = here;
  if (here < 0 && other < 0) word = (code & 0xff) | ERRDETECT;
  else if (here < 0) word = state & KNOWN ? other | ERRDETECT | DISPERR : other;
  return word | (next << WORD_BITS);
}

const OUTCOMES = Uint16Array.from({ length: 4096 }, (_, index) => outcome(index >> 2, index & 3));

/** The 8B/10B decoder (pages 3-9 to 3-12). Either column is accepted until the disparity is known. */
export class Decoder {
  /** The symbol, with `ERRDETECT` and `DISPERR`. */
  word = 0;
  private state = 0;

  get rd(): number {
    return this.state & 1;
  }

  reset(): void {
    this.word = 0;
    this.state = 0;
  }

  /** `realigned` says that the word boundary has just moved, which makes the disparity unknown. */
  step(code: number, realigned = 0): void {
    const result = OUTCOMES[(code << 2) | (realigned ? this.state & 1 : this.state)];
    this.word = result & ((1 << WORD_BITS) - 1);
    this.state = result >> WORD_BITS;
  }
}

export const decoder = defineBlock({
  name: 'decoder',
  description: '8B/10B decoder',
  build(ports) {
    const block = new Decoder();
    const onEdge = ports.synchronous(block);
    const code = ports.input('code', 10, 'The code group, a in bit 0', { display: { as: 'code' } });
    const realigned = ports.input('realigned', 1, 'The word boundary moved with this code group');
    symbolOutput(ports, '', () => block.word);
    ports.output('errdetect', 1, 'Invalid code group, or wrong column', () => hasFlag(block.word, ERRDETECT));
    ports.output('disperr', 1, 'Wrong column', () => hasFlag(block.word, DISPERR));
    ports.output('rd', 1, 'Running disparity after the code group', () => block.rd);
    return onEdge(() => block.step(code(), realigned()));
  },
});
