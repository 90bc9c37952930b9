/** What a receiver listens to. A change that is undone within its instant is no change. */
export class SerialLine {
  level = 0;
  /** The last transition, in picoseconds. */
  movedAt = -Infinity;
  private instant = -1;
  private levelBefore = 0;
  private movedBefore = -Infinity;

  constructor(private readonly ticksPerPs: number) {}

  drive(level: number, time: number): void {
    if (level === this.level) return;
    if (time !== this.instant) {
      this.instant = time;
      this.levelBefore = this.level;
      this.movedBefore = this.movedAt;
    }
    this.level = level;
    this.movedAt = level === this.levelBefore ? this.movedBefore : Math.floor(time / this.ticksPerPs);
  }
}
