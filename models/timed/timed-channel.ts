import type { Configuration } from '../config/configuration.js';
import { ClockDivider } from './clock-divider.js';
import { ClockRecovery } from './clock-recovery.js';
import type { AltgxbPins } from './ports.js';
import { SerialLine } from './serial-line.js';

/** What the timed parts of an `altgxb` share. */
export interface Shell {
  readonly configuration: Configuration;
  readonly pins: Int32Array;
  readonly at: AltgxbPins;
  readonly ticksPerPs: number;
  readonly warnings: string[];
}

/** The serial side of one channel: serializer, loopbacks, clock recovery and deserializer. */
export class TimedChannel {
  readonly recovery: ClockRecovery;
  readonly recovered: ClockDivider;
  rxWord = 0;
  private readonly line: SerialLine;
  private txWord = 0;
  private txBit = 0;
  private rxBit = 0;
  private partialWord = 0;
  private isReversed = false;
  private readonly canLoop: boolean;
  private readonly canReverse: boolean;
  /** The level of `rx_signaldetect`, unless it follows the line. */
  private readonly fixedSignalDetect: number | undefined;

  constructor(
    private readonly shell: Shell,
    readonly index: number,
  ) {
    const { settings, path, clocking } = shell.configuration;
    this.line = new SerialLine(shell.ticksPerPs);
    this.recovery = new ClockRecovery(this.line, clocking.receiverFactor, settings.rx_ppm_setting, shell.ticksPerPs);
    this.recovered = new ClockDivider(path.wordBits, path.words);
    this.canLoop = settings.loopback_mode === 'SLB';
    this.canReverse = settings.reverse_loopback_mode === 'RSLB';
    if (!path.hasReceiver || !['GIGE', 'XAUI'].includes(settings.protocol)) this.fixedSignalDetect = 0;
    else if (settings.protocol === 'XAUI' || settings.rx_force_signal_detect === 'ON') this.fixedSignalDetect = 1;
  }

  get isLooped(): boolean {
    return this.canLoop && this.shell.pins[this.shell.at.rx_slpbk + this.index] !== 0;
  }

  /** Sends bit `place` of the word, which is taken at place 0. */
  serialize(word: number, place: number, isPowered: boolean): void {
    if (place === 0) this.txWord = word;
    this.txBit = isPowered ? (this.txWord >> place) & 1 : 0;
  }

  deserialize(): void {
    const { pins, at, configuration } = this.shell;
    const { recovery, recovered, index } = this;
    this.rxBit = recovery.sample(pins[at.rx_locktorefclk + index], pins[at.rx_locktodata + index]);
    this.isReversed = this.canReverse && pins[at.tx_srlpbk + index] !== 0;
    recovered.tick(recovery.pll.isPowered);
    this.partialWord = (recovered.place === 0 ? 0 : this.partialWord) | (this.rxBit << recovered.place);
    if (recovered.place === configuration.path.wordBits - 1) this.rxWord = this.partialWord;
  }

  listen(time: number): void {
    const { pins, at } = this.shell;
    this.line.drive(this.isLooped ? this.txBit : pins[at.rx_in + this.index] & 1, time);
  }

  show(): void {
    const { pins, at } = this.shell;
    const { recovery, index } = this;
    pins[at.tx_out + index] = this.isReversed ? this.rxBit : this.txBit;
    pins[at.rx_locked + index] = recovery.pll.isLocked ? 0 : 1;
    pins[at.rx_freqlocked + index] = recovery.isLockedToData ? 1 : 0;
    pins[at.rx_signaldetect + index] = this.fixedSignalDetect ?? (recovery.detectsSignal ? 1 : 0);
  }
}
