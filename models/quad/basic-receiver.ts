import { BasicFront } from './basic-front.js';
import type { Wiring } from './ports.js';
import { ReceiveBack } from './receive-back.js';

/** One channel in Basic or SONET mode, which stays on its recovered clock throughout. */
export class BasicReceiver {
  private readonly front: BasicFront;
  private readonly back: ReceiveBack;

  constructor(
    private readonly wiring: Wiring,
    private readonly channel: number,
  ) {
    this.front = new BasicFront(wiring, channel);
    this.back = new ReceiveBack(wiring, channel, 0);
  }

  step(): void {
    const { front, channel } = this;
    const { pins, at } = this.wiring;
    this.back.step(front.word, front.reset);
    if (pins[at.rx_word_clk + channel]) front.step(pins[at.rxdigitalreset + channel]);
  }
}
