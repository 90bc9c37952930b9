/** In picoseconds. The period may have a fraction, as a clock that is some ppm off does. */
export interface ClockTiming {
  readonly period: number;
  /** The first rising edge comes half a period after this. */
  readonly delay?: number;
}

/** A square wave on every slice of a clock input. */
export class ClockSource {
  level = 0;
  nextEdge = 0;
  private edges = 0;

  constructor(
    readonly firstPin: number,
    readonly endPin: number,
    private readonly timing: ClockTiming,
  ) {
    this.schedule();
  }

  toggle(): void {
    this.level ^= 1;
    this.edges++;
    this.schedule();
  }

  private schedule(): void {
    const { period, delay = 0 } = this.timing;
    this.nextEdge = Math.floor(delay + ((this.edges + 1) * period) / 2);
  }
}
