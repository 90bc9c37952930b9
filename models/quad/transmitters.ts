import * as wordLayout from '../blocks/word.js';
import { XgmiiTransmit } from '../blocks/xgmii-transmit.js';
import type { QuadPins, Wiring } from './ports.js';
import { TransmitChannel } from './transmit-channel.js';

const { LANES } = wordLayout;

/** One channel in Basic, SONET or GigE mode. */
export class LoneTransmitter {
  private readonly lane: TransmitChannel;
  private readonly pins: Int32Array;
  private readonly at: QuadPins;

  constructor(
    wiring: Wiring,
    private readonly channel: number,
  ) {
    this.lane = new TransmitChannel(wiring, channel);
    this.pins = wiring.pins;
    this.at = wiring.at;
  }

  step(): void {
    const { pins, at, lane, channel } = this;
    if (pins[at.pll_word_clk]) lane.stepWord();
    if (pins[at.pll_fabric_clk]) lane.readFifo(pins[at.txdigitalreset + channel]);
    if (pins[at.tx_coreclk + channel]) lane.writeFifo();
  }
}

/** Four bonded lanes. The reset of any lane resets them all. */
export class XauiTransmitter {
  private readonly lanes: readonly TransmitChannel[];
  private readonly xgmii = new XgmiiTransmit();
  private readonly column = new Int32Array(LANES);
  private readonly pins: Int32Array;
  private readonly at: QuadPins;

  constructor(wiring: Wiring) {
    this.lanes = Array.from({ length: LANES }, (_, lane) => new TransmitChannel(wiring, lane));
    this.pins = wiring.pins;
    this.at = wiring.at;
  }

  step(): void {
    const { pins, at, lanes } = this;
    if (pins[at.pll_word_clk]) this.stepWord();
    if (pins[at.pll_fabric_clk]) {
      const resets = at.txdigitalreset;
      const reset = pins[resets] | pins[resets + 1] | pins[resets + 2] | pins[resets + 3];
      for (let lane = 0; lane < LANES; lane++) lanes[lane].readFifo(reset);
    }
    for (let lane = 0; lane < LANES; lane++) if (pins[at.tx_coreclk + lane]) lanes[lane].writeFifo();
  }

  private stepWord(): void {
    const { lanes, column, xgmii } = this;
    const { columnOut } = xgmii;
    for (let lane = 0; lane < LANES; lane++) {
      const channel = lanes[lane];
      column[lane] = channel.symbol;
      channel.stepBonded(columnOut[lane]);
    }
    if (lanes[0].reset) xgmii.reset();
    else xgmii.step(column);
    this.pins[this.at.transmit_state] = xgmii.state;
  }
}
