/** A symbol is one integer inside a block, and a byte port with a control flag outside. */

import type { BlockPorts, Reader } from './block.js';
import type { PortOptions } from './port-table.js';

/** Declares `data` and `ctrl`, with a suffix such as `_in`. */
export function symbolInput(ports: BlockPorts, suffix = '', options: PortOptions = {}): Reader {
  const display = { as: 'byte', ctrl: `ctrl${suffix}` } as const;
  const data = ports.input(`data${suffix}`, 8, 'The byte', { ...options, display });
  const ctrl = ports.input(display.ctrl, 1, 'The byte is a control code', options);
  return (slice) => data(slice) | (ctrl(slice) << 8);
}

/** The same with `invalid`, giving a word as the decoder does. */
export function decodedInput(ports: BlockPorts, suffix = '', options: PortOptions = {}): Reader {
  const symbol = symbolInput(ports, suffix, options);
  const invalid = ports.input(`invalid${suffix}`, 1, 'The code group was invalid', options);
  return (slice) => symbol(slice) | (invalid(slice) << 9);
}

export function symbolOutput(
  ports: BlockPorts,
  suffix: string,
  symbol: (slice: number) => number,
  options: PortOptions = {},
): void {
  const display = { as: 'byte', ctrl: `ctrl${suffix}` } as const;
  ports.output(`data${suffix}`, 8, 'The byte', (slice) => symbol(slice) & 0xff, { ...options, display });
  ports.output(display.ctrl, 1, 'The byte is a control code', (slice) => (symbol(slice) >> 8) & 1, options);
}
