/** Seeded random numbers (SplitMix32), the same on every machine. */
export class Random {
  constructor(private state: number) {}

  /** 32 bits. */
  next(): number {
    let mixed = (this.state = (this.state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return (mixed ^ (mixed >>> 15)) >>> 0;
  }

  /** Both ends included. */
  between(low: number, high: number): number {
    return low + Math.floor((this.next() / 2 ** 32) * (high - low + 1));
  }

  /** How many trials pass before the next success. */
  trialsBefore(probability: number): number {
    return probability === 0
      ? Infinity
      : Math.floor(Math.log((this.next() + 0.5) / 2 ** 32) / Math.log1p(-probability));
  }

  /** A generator of its own, so that what one user draws does not move what another gets. */
  split(): Random {
    return new Random(this.next());
  }
}
