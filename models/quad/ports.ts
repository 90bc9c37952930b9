import type { DataPath } from '../config/data-path.js';
import type { PortOptions, PortTable } from '../define/port-table.js';
import { addFabricPorts } from './fabric-ports.js';
import { addStatePorts } from './state-ports.js';

/** The first pin of each port of a quad. */
export type QuadPins = ReturnType<typeof addQuadPorts>;

/** What the parts of a quad share. */
export interface Wiring {
  readonly path: DataPath;
  readonly pins: Int32Array;
  readonly at: QuadPins;
  /** Reports misuse. */
  warn(message: string): void;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the port names are the type
export function addQuadPorts(table: PortTable, path: DataPath, channels: number) {
  const { words: divide, wordBits, hasTransmitter, hasReceiver } = path;
  const clock = (name: string, description: string, options: PortOptions): number =>
    table.add('input', name, 1, description, { kind: 'clock', ...options });
  const byChannel = (name: string): PortOptions => ({ clock: name, slicesPerClock: 1, slices: channels });
  const shared = (name: string): PortOptions => ({ clock: name, slicesPerClock: channels, slices: channels });
  const [local, recovered, received] = [shared('pll_word_clk'), byChannel('rx_word_clk'), byChannel('rx_coreclk')];
  const [tx, rx] = [{ unused: !hasTransmitter }, { unused: !hasReceiver }];
  const code: PortOptions = path.isCoded ? { display: { as: 'code' } } : {};
  return {
    pll_word_clk: clock('pll_word_clk', 'Local word clock', {}),
    pll_fabric_clk: clock('pll_fabric_clk', 'Local fabric clock', { divide }),
    tx_coreclk: clock('tx_coreclk', 'Writes the transmit phase FIFO', { slices: channels, divide }),
    rx_word_clk: clock('rx_word_clk', 'Recovered word clock', { slices: channels }),
    rx_fabric_clk: clock('rx_fabric_clk', 'Recovered fabric clock', { slices: channels, divide }),
    rx_coreclk: clock('rx_coreclk', 'Reads the receive phase FIFO', { slices: channels, divide }),
    txdigitalreset: table.add('input', 'txdigitalreset', 1, 'Resets the transmitter', {
      ...shared('pll_fabric_clk'),
      ...tx,
      kind: 'reset',
    }),
    rxdigitalreset: table.add('input', 'rxdigitalreset', 1, 'Resets the receiver', {
      ...recovered,
      ...rx,
      kind: 'reset',
    }),
    rx_word: table.add('input', 'rx_word', wordBits, 'From the deserializer, on any boundary', {
      ...recovered,
      ...code,
      unused: !hasReceiver || path.loopsInParallel,
    }),
    tx_word: table.add('output', 'tx_word', wordBits, 'To the serializer', { ...local, ...tx, ...code }),
    ...addFabricPorts(table, path, channels, {
      transmit: byChannel('tx_coreclk'),
      receive: received,
      receiveByQuad: received,
      aligner: recovered,
    }),
    rx_rlv: table.add('output', 'rx_rlv', 1, 'Run-length violation', {
      ...recovered,
      unused: !hasReceiver || path.runLength === undefined,
    }),
    tx_fifo_slipped: table.add('output', 'tx_fifo_slipped', 1, 'The transmit phase FIFO slipped', {
      ...shared('pll_fabric_clk'),
      ...tx,
    }),
    rx_fifo_slipped: table.add('output', 'rx_fifo_slipped', 1, 'The receive phase FIFO slipped', {
      ...received,
      ...rx,
    }),
    ...addStatePorts(table, path, channels, local, recovered),
  };
}
