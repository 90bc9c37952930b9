const LOCK_BITS = 80;
const SHORTEST_BIT_PS = 4;
const WANDER = 32;

/** Measures a reference clock and counts steady edges up to lock. Times are whole picoseconds. */
export class Pll {
  /** The reference period as last measured while steady, or 0 before then. */
  period = 0;
  lastEdge = -Infinity;
  edges = 0;
  private lastInterval = 0;
  private count = 0;
  private readonly countToLock: number;

  /** `factor` is the number of bits in a reference period. */
  constructor(readonly factor: number) {
    this.countToLock = Math.ceil(LOCK_BITS / factor);
  }

  get isPowered(): boolean {
    return this.count > 0;
  }

  get isLocked(): boolean {
    return this.count === this.countToLock;
  }

  /** The next edge is too early to be steady, whatever the reset pins do. */
  get isStarting(): boolean {
    return this.edges < 2;
  }

  /** Takes a rising edge of the reference, and says whether it was steady. */
  edge(time: number, isPoweredDown: boolean, isTooEarly = false): boolean {
    const interval = time - this.lastEdge;
    const isSteady =
      !this.isStarting &&
      !isTooEarly &&
      interval >= SHORTEST_BIT_PS * this.factor &&
      Math.abs(interval - this.lastInterval) * WANDER <= this.lastInterval;
    if (isSteady) this.period = interval;
    this.count = isSteady && !isPoweredDown ? Math.min(this.count + 1, this.countToLock) : 0;
    this.lastInterval = interval;
    this.lastEdge = time;
    this.edges++;
    return isSteady;
  }
}
