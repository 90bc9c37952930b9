import { defineBlock } from '../define/block.js';
import { choice, range } from '../define/parameters.js';

/** Four words that absorb a phase difference, never one of frequency. In a shared instant, read before writing. */
export class PhaseFifo {
  wordOut = 0;
  slipped = 0;
  private readonly words = new Int32Array(4);
  private writePointer = 0;
  private readPointer = 2;

  write(word: number): void {
    this.words[this.writePointer] = word;
    this.writePointer = (this.writePointer + 1) & 3;
  }

  read(reset: number): void {
    const collided = this.readPointer === this.writePointer;
    this.slipped = collided && !reset ? 1 : 0;
    const pointer = reset || collided ? this.writePointer ^ 2 : this.readPointer;
    this.wordOut = this.words[pointer];
    this.readPointer = (pointer + 1) & 3;
  }
}

export const phaseFifo = defineBlock({
  name: 'phase_fifo',
  description: 'Phase compensation FIFO',
  parameters: [choice('width', range(1, 32), 10, 'Bits in a word')],
  build(ports, values) {
    const fifo = new PhaseFifo();
    const width = Number(values.width);
    const writeClk = ports.clock('write_clk', 'Write clock');
    const readClk = ports.clock('read_clk', 'Read clock, of the same frequency');
    const onRead = { clock: 'read_clk' };
    const reset = ports.input('reset', 1, 'Centres the read pointer', { ...onRead, kind: 'reset' });
    const wordIn = ports.input('word_in', width, 'The word to store', { clock: 'write_clk' });
    ports.output('word_out', width, 'The word read', () => fifo.wordOut, onRead);
    ports.output('slipped', 1, 'The pointers met', () => fifo.slipped, onRead);
    return ports.model(() => {
      if (readClk()) fifo.read(reset());
      if (writeClk()) fifo.write(wordIn());
    });
  },
});
