import { defineBlock } from '../define/block.js';
import { choice, range } from '../define/parameters.js';

/** Flags a run of ones or of zeros that is longer than `runLength` (page 2-19). */
export class RunLengthChecker {
  private cyclesToHold = 0;
  private lastBit = 0;
  private run = 0;

  constructor(
    private readonly width: number,
    private readonly runLength: number,
    private readonly hold: number,
  ) {}

  get rlv(): number {
    return this.cyclesToHold > 0 ? 1 : 0;
  }

  reset(): void {
    this.cyclesToHold = this.run = 0;
  }

  step(word: number): void {
    if (this.cyclesToHold > 0) this.cyclesToHold--;
    for (let index = 0; index < this.width; index++) {
      const bit = (word >> index) & 1;
      if (bit !== this.lastBit) this.run = 0;
      this.lastBit = bit;
      if (this.run < this.runLength) this.run++;
      else this.cyclesToHold = this.hold;
    }
  }
}

export const runLengthChecker = defineBlock({
  name: 'run_length_checker',
  description: 'Run-length violation',
  parameters: [
    choice('width', [8, 10], 10, 'Bits in a word'),
    choice('run_length', range(1, 160), 5, 'The longest run allowed'),
    choice('hold', range(1, 4), 2, 'Cycles that the flag lasts'),
  ],
  build(ports, values) {
    const block = new RunLengthChecker(Number(values.width), Number(values.run_length), Number(values.hold));
    const onEdge = ports.synchronous(block);
    const word = ports.input('word', Number(values.width), 'The earliest bit is bit 0');
    ports.output('rlv', 1, 'A run was too long', () => block.rlv);
    return onEdge(() => block.step(word()));
  },
});
