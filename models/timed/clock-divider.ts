/** Divides a bit clock into the word clock and the fabric clock. */
export class ClockDivider {
  /** Which bit of its word the last tick was. */
  place = 0;
  /** These hold from a tick until `rest`. */
  wordRises = 0;
  fabricRises = 0;
  /** The fabric clock as a pin: it rises only while its PLL is powered. */
  clockOut = 0;
  private phase = 0;

  constructor(
    private readonly wordBits: number,
    private readonly words: number,
  ) {}

  tick(isPowered: boolean): void {
    const { phase, wordBits, words } = this;
    this.place = phase < wordBits ? phase : phase - wordBits;
    this.wordRises = this.place === 0 ? 1 : 0;
    this.fabricRises = phase === 0 ? 1 : 0;
    if (phase === 0 && isPowered) this.clockOut = 1;
    if (2 * phase === wordBits * words) this.clockOut = 0;
    this.phase = phase + 1 === wordBits * words ? 0 : phase + 1;
  }

  rest(): void {
    this.wordRises = this.fabricRises = 0;
  }
}
