import * as codeTable from '../coding/code-table.js';
import * as symbols from '../coding/symbols.js';
import { defineBlock } from '../define/block.js';
import { choice } from '../define/parameters.js';
import { symbolInput } from '../define/symbol-ports.js';

const { CODE_MASK, encode } = codeTable;
const { COMMA } = symbols;

const RESET_CODE = encode(COMMA, 0) & CODE_MASK;
// Figure 3-17: three undefined words, for which we repeat the reset code, then three commas.
const UNDEFINED_WORDS = 3;
const RESET_COMMAS = 3;

/** The 8B/10B encoder (page 3-18). */
export class Encoder {
  code = 0;
  rd = 0;
  private wordsToDrop = 0;

  constructor(private readonly sendsResetCommas: boolean) {
    this.reset();
  }

  reset(): void {
    this.code = RESET_CODE;
    this.rd = 0;
    this.wordsToDrop = this.sendsResetCommas ? UNDEFINED_WORDS + RESET_COMMAS : 0;
  }

  step(symbol: number, forceDisparity: number): void {
    if (this.wordsToDrop === 0) this.send(symbol, forceDisparity ? 0 : this.rd);
    else if (this.wordsToDrop-- <= RESET_COMMAS) this.send(COMMA, this.rd);
  }

  private send(symbol: number, rd: number): void {
    const encoded = encode(symbol, rd);
    this.code = encoded & CODE_MASK;
    this.rd = encoded >> 10;
  }
}

export const encoder = defineBlock({
  name: 'encoder',
  description: '8B/10B encoder',
  parameters: [choice('reset_commas', [0, 1], 0, 'Send the commas of Figure 3-17 after reset')],
  build(ports, values) {
    const block = new Encoder(values.reset_commas === 1);
    const onEdge = ports.synchronous(block);
    const symbol = symbolInput(ports);
    const forceDisparity = ports.input('force_disparity', 1, 'Take the code from the negative column');
    ports.output('code', 10, 'The code group, a in bit 0', () => block.code, { display: { as: 'code' } });
    ports.output('rd', 1, 'Running disparity after the code group', () => block.rd);
    return onEdge(() => block.step(symbol(), forceDisparity()));
  },
});
