import { defineBlock } from '../define/block.js';
import { choice, range } from '../define/parameters.js';

export const WORD_PARAMETERS = [
  choice('width', range(1, 16), 10, 'Bits in a word'),
  choice('dwidth_factor', [1, 2], 2, 'Words in a fabric clock'),
];

/** Sends the low half of a double word, then the high half (page 4-12). */
export class ByteSerializer {
  wordOut = 0;
  private highHalf = 0;
  private isHighNext = false;

  constructor(
    private readonly width: number,
    private readonly isDouble: boolean,
  ) {}

  reset(): void {
    this.wordOut = 0;
    this.isHighNext = false;
  }

  step(wordIn: number): void {
    if (this.isHighNext) {
      this.wordOut = this.highHalf;
      this.isHighNext = false;
    } else {
      this.wordOut = wordIn & ((1 << this.width) - 1);
      this.highHalf = wordIn >>> this.width;
      this.isHighNext = this.isDouble;
    }
  }
}

export const byteSerializer = defineBlock({
  name: 'byte_serializer',
  description: 'Byte serializer',
  parameters: WORD_PARAMETERS,
  build(ports, values) {
    const [width, words] = [Number(values.width), Number(values.dwidth_factor)];
    const block = new ByteSerializer(width, words === 2);
    const onEdge = ports.synchronous(block);
    const wordIn = ports.input('word_in', width * words, 'The earlier word is the low half');
    ports.output('word_out', width, 'One word', () => block.wordOut);
    return onEdge(() => block.step(wordIn()));
  },
});
