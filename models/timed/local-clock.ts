import { Pll } from './pll.js';

/** The transmitter PLL as a source of bit ticks: each steady reference edge starts a train of them. */
export class LocalClock {
  readonly pll: Pll;
  /** In the simulation's unit. */
  nextTick = Infinity;
  private trainStart = 0;
  private index = 0;
  private lastTickPs = -Infinity;

  constructor(
    factor: number,
    private readonly ticksPerPs: number,
  ) {
    this.pll = new Pll(factor);
  }

  referenceEdge(time: number, isPoweredDown: boolean): void {
    const ps = Math.floor(time / this.ticksPerPs);
    if (!this.pll.edge(ps, isPoweredDown, ps <= this.lastTickPs)) return;
    this.nextTick = this.trainStart = time;
    this.index = 0;
    this.lastTickPs = ps + this.delayOf(this.pll.factor - 1);
  }

  /** Moves on from the tick that is due. */
  advance(): void {
    const isLast = ++this.index === this.pll.factor;
    this.nextTick = isLast ? Infinity : this.trainStart + this.delayOf(this.index) * this.ticksPerPs;
  }

  private delayOf(index: number): number {
    return Math.floor((index * this.pll.period) / this.pll.factor);
  }
}
