import { COMMA, D, ERROR, K, START, TERMINATE } from '../coding/symbols.js';
import { defineBlock } from '../define/block.js';
import { choice, range } from '../define/parameters.js';
import { symbolOutput } from '../define/symbol-ports.js';

/** Page 8-6. */
export const INCREMENTAL_FRAME: readonly number[] = [
  COMMA,
  START,
  ...range(0, 255),
  ...[0, 1, 2, 3, 4, 6, 7].map((y) => K(28, y)),
  K(23, 7),
  ERROR,
  TERMINATE,
];

/** By `self_test_mode`: incremental, high frequency, low frequency and mixed frequency. */
const PATTERNS: Readonly<Record<number, readonly number[]>> = {
  1: INCREMENTAL_FRAME,
  2: [D(21, 5)],
  3: [K(28, 7)],
  4: [COMMA],
};

/** The self-test patterns that pass the encoder. */
export class BistGenerator {
  symbol = 0;
  private position = 0;
  private readonly pattern: readonly number[];

  constructor(selfTestMode: number) {
    this.pattern = PATTERNS[selfTestMode];
  }

  reset(): void {
    this.symbol = 0;
    this.position = 0;
  }

  step(): void {
    this.symbol = this.pattern[this.position];
    this.position = (this.position + 1) % this.pattern.length;
  }
}

export const bistGenerator = defineBlock({
  name: 'bist_generator',
  description: 'Incremental and fixed self-test patterns',
  parameters: [choice('self_test_mode', range(1, 4), 1, 'Incremental, or high, low or mixed frequency')],
  build(ports, values) {
    const block = new BistGenerator(Number(values.self_test_mode));
    const onEdge = ports.synchronous(block);
    symbolOutput(ports, '', () => block.symbol);
    return onEdge(() => block.step());
  },
});
