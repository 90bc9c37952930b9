import * as symbols from '../coding/symbols.js';
import { defineBlock } from '../define/block.js';
import { symbolInput, symbolOutput } from '../define/symbol-ports.js';

const { COMMA, CTRL, D } = symbols;

const I1_DATA = D(5, 6);
const I2_DATA = D(16, 2);
const C1_DATA = D(21, 5);
const C2_DATA = D(2, 2);

/** Turns K28.5 and a data byte into /I1/ or /I2/, so that every idle ends at negative disparity (page 6-16). */
export class IdleReplacer {
  symbolOut = 0;

  reset(): void {
    this.symbolOut = 0;
  }

  /** `rd` is the disparity before the symbol now at the output. */
  step(symbol: number, rd: number): void {
    const isIdle = this.symbolOut === COMMA && symbol < CTRL && symbol !== C1_DATA && symbol !== C2_DATA;
    this.symbolOut = isIdle ? (rd ? I1_DATA : I2_DATA) : symbol;
  }
}

export const idleReplacer = defineBlock({
  name: 'idle_replacer',
  description: 'GigE idle replacement',
  build(ports) {
    const block = new IdleReplacer();
    const onEdge = ports.synchronous(block);
    const symbol = symbolInput(ports, '_in');
    const rd = ports.input('rd', 1, 'Running disparity before the word at the output');
    symbolOutput(ports, '_out', () => block.symbolOut);
    return onEdge(() => block.step(symbol(), rd()));
  },
});
