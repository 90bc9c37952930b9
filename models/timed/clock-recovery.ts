import { Pll } from './pll.js';
import type { SerialLine } from './serial-line.js';

const SAMPLES_TO_LOCK = 160;
const WINDOW_SAMPLES = 8192;
const QUIET_SAMPLES = 160;

/**
 * The clock recovery unit (pages 2-15 to 2-18). It samples half a bit after each edge of its guide, which is the
 * reference or the data, and runs at the reference's rate between them. Times are picoseconds unless stated.
 */
export class ClockRecovery {
  readonly pll: Pll;
  /** In the simulation's unit. */
  nextSample = Infinity;
  isLockedToData = false;
  detectsSignal = false;
  private anchor = 0;
  private bitsSinceAnchor = 0;
  private lastSample = 0;
  private count = 0;
  private quietSamples = 0;
  private readonly window = { sample: 0, referenceEdge: 0, referenceEdges: 0 };

  constructor(
    private readonly line: SerialLine,
    factor: number,
    private readonly ppmLimit: number,
    private readonly ticksPerPs: number,
  ) {
    this.pll = new Pll(factor);
  }

  referenceEdge(time: number, isPoweredDown: boolean): void {
    const now = Math.floor(time / this.ticksPerPs);
    if (!this.pll.edge(now, isPoweredDown) || this.nextSample !== Infinity) return;
    this.anchor = this.lastSample = now;
    this.schedule(time, now);
  }

  /** Takes the sample that is due, and returns its bit. */
  sample(lockToRefclk: number, lockToData: number): number {
    const { pll, line, nextSample: time } = this;
    const now = Math.floor(time / this.ticksPerPs);
    this.detectSignal();
    this.switchMode(now, lockToRefclk, lockToData);
    const guideEdge = this.isLockedToData ? line.movedAt : pll.lastEdge;
    if (guideEdge >= this.lastSample) {
      this.anchor = guideEdge;
      this.bitsSinceAnchor = 1;
    } else if (++this.bitsSinceAnchor === pll.factor) {
      this.anchor += pll.period;
      this.bitsSinceAnchor = 0;
    }
    this.lastSample = now;
    this.schedule(time, now);
    return pll.isPowered ? line.level : 0;
  }

  private schedule(time: number, now: number): void {
    const { period, factor } = this.pll;
    const middleOfBit = this.anchor + Math.floor(((2 * this.bitsSinceAnchor + 1) * period) / (2 * factor));
    this.nextSample = time + Math.max(middleOfBit - now, 1) * this.ticksPerPs;
  }

  private switchMode(now: number, lockToRefclk: number, lockToData: number): void {
    if (!this.pll.isLocked || (lockToRefclk && !lockToData)) return this.lockToReference();
    this.count++;
    if (!this.isLockedToData) {
      if (this.count === SAMPLES_TO_LOCK || lockToData) this.openWindow(now);
    } else if (this.count === WINDOW_SAMPLES) {
      if (lockToData || this.isWithinPpmLimit(now)) this.openWindow(now);
      else this.lockToReference();
    }
  }

  private lockToReference(): void {
    this.isLockedToData = false;
    this.count = 0;
  }

  private openWindow(now: number): void {
    this.isLockedToData = true;
    this.count = 0;
    this.window.sample = now;
    this.window.referenceEdge = this.pll.lastEdge;
    this.window.referenceEdges = this.pll.edges;
  }

  private isWithinPpmLimit(now: number): boolean {
    const { pll, window } = this;
    const periods = pll.edges - window.referenceEdges;
    if (periods === 0 || this.line.movedAt < window.sample) return false;
    const expected = Math.floor((WINDOW_SAMPLES * (pll.lastEdge - window.referenceEdge)) / (pll.factor * periods));
    return Math.abs(now - window.sample - expected) <= Math.floor((expected * this.ppmLimit) / 1e6);
  }

  private detectSignal(): void {
    if (!this.pll.isPowered) this.detectsSignal = false;
    else if (this.line.movedAt >= this.lastSample) {
      this.detectsSignal = true;
      this.quietSamples = 0;
    } else if (this.detectsSignal && ++this.quietSamples === QUIET_SAMPLES) this.detectsSignal = false;
  }
}
