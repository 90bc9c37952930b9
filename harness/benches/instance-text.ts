import { verilogLiteral, verilogName } from '../simulators/verilog-text.js';
import type { BenchDesign } from './bench-design.js';
import type { Packing, RowFormat } from './packing.js';

/** Verilog that connects the module to the vectors `clocks` and `data`, and to a wire for each output. */
export function instanceText({ module, parameters = {} }: BenchDesign, format: RowFormat): string {
  const { ports: outputs } = format.outputs;
  const settings = Object.entries(parameters).map(([name, value]) => `.${verilogName(name)}(${verilogLiteral(value)})`);
  const connections = [
    ...inputConnections(format.clocks, 'clocks'),
    ...inputConnections(format.data, 'data'),
    ...outputs.map((port) => `.${verilogName(port.name)}(out${port.pin})`),
  ];
  return [
    ...outputs.map((port) => `  wire [${port.width - 1}:0] out${port.pin};`),
    `  ${verilogName(module)} ${settings.length > 0 ? `#(${settings.join(', ')}) ` : ''}dut (`,
    connections.map((connection) => `    ${connection}`).join(',\n'),
    '  );',
  ].join('\n');
}

/** The output wires as one vector of whole words. */
export function outputsText({ outputs }: RowFormat): string {
  const padding = 32 * outputs.words - outputs.bits;
  const wires = outputs.ports.map((port) => `out${port.pin}`).reverse();
  return `{${[...(padding > 0 ? [`${padding}'b0`] : []), ...wires].join(', ')}}`;
}

export function rangeOf(words: number): string {
  return `[${32 * words - 1}:0]`;
}

function inputConnections({ ports }: Packing, vector: string): string[] {
  let end = 0;
  return ports.map(({ name, width }) => `.${verilogName(name)}(${vector}[${(end += width) - 1}:${end - width}])`);
}
