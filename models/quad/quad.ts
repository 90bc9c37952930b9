import { DATA_PATH_PARAMETERS, dataPathOf, type DataPath, type DataPathSettings } from '../config/data-path.js';
import { ALTGXB_PARAMETERS } from '../config/parameters.js';
import { range, resolveParameters } from '../define/parameters.js';
import { PortTable } from '../define/port-table.js';
import type { Model, ModelDefinition, Parameter, Port } from '../model.js';
import { BasicReceiver } from './basic-receiver.js';
import { GigeReceiver } from './gige-receiver.js';
import { addQuadPorts, type QuadPins, type Wiring } from './ports.js';
import { Transmitter } from './transmitter.js';
import { XauiReceiver } from './xaui-receiver.js';

/** The digital blocks of up to four channels, with no notion of time. */
export class Quad implements Model, Wiring {
  readonly ports: readonly Port[];
  readonly pins: Int32Array;
  readonly at: QuadPins;
  private readonly transmitter: Transmitter | undefined;
  private readonly receivers: readonly { step(): void }[];

  constructor(
    readonly path: DataPath,
    channels: number,
    readonly warnings: string[] = [],
  ) {
    const table = new PortTable();
    this.at = addQuadPorts(table, path, channels);
    this.ports = table.ports;
    this.pins = table.createPins();
    if (path.hasTransmitter) this.transmitter = new Transmitter(this, channels);
    const Receiver = path.protocol === 'GIGE' ? GigeReceiver : BasicReceiver;
    if (path.protocol === 'XAUI') this.receivers = [new XauiReceiver(this)];
    else this.receivers = path.hasReceiver ? range(0, channels - 1).map((channel) => new Receiver(this, channel)) : [];
  }

  step(): void {
    // Receivers first: in parallel loopback they read `tx_word` as it was before the edge.
    const { receivers } = this;
    for (let index = 0; index < receivers.length; index++) receivers[index].step();
    this.transmitter?.step();
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }
}

const IN_A_QUAD: Record<string, Partial<Parameter>> = {
  operation_mode: { default: 'DUPLEX' },
  number_of_channels: { values: range(1, 4) },
};

const parameters = ALTGXB_PARAMETERS.filter(({ name }) => DATA_PATH_PARAMETERS.some((used) => used === name)).map(
  (parameter) => ({ ...parameter, ...IN_A_QUAD[parameter.name] }),
);

export const quad: ModelDefinition = {
  name: 'quad',
  module: 'gxb_quad',
  description: 'The digital blocks of one transceiver block, at word level',
  parameters,
  create(given) {
    const settings = resolveParameters('quad', parameters, given) as DataPathSettings;
    return new Quad(dataPathOf(settings), settings.number_of_channels);
  },
};
