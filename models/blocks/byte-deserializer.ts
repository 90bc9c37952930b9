import { defineBlock } from '../define/block.js';
import { WORD_PARAMETERS } from './byte-serializer.js';

/** Pairs words as they come, so a pattern may land in either half (page 3-13). */
export class ByteDeserializer {
  wordOut = 0;
  private lowHalf = 0;
  private hasLowHalf = false;

  constructor(
    private readonly width: number,
    private readonly isDouble: boolean,
    private readonly resetWord = 0,
  ) {
    this.reset();
  }

  reset(): void {
    this.wordOut = this.isDouble ? this.resetWord | (this.resetWord << this.width) : this.resetWord;
    this.hasLowHalf = false;
  }

  step(wordIn: number): void {
    if (!this.isDouble) {
      this.wordOut = wordIn;
      return;
    }
    if (this.hasLowHalf) this.wordOut = this.lowHalf | (wordIn << this.width);
    else this.lowHalf = wordIn;
    this.hasLowHalf = !this.hasLowHalf;
  }
}

export const byteDeserializer = defineBlock({
  name: 'byte_deserializer',
  description: 'Byte deserializer',
  parameters: WORD_PARAMETERS,
  build(ports, values) {
    const [width, words] = [Number(values.width), Number(values.dwidth_factor)];
    const block = new ByteDeserializer(width, words === 2);
    const onEdge = ports.synchronous(block);
    const wordIn = ports.input('word_in', width, 'One word');
    ports.output('word_out', width * words, 'The earlier word is the low half', () => block.wordOut);
    return onEdge(() => block.step(wordIn()));
  },
});
