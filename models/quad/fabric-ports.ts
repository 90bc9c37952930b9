/** The parallel ports that `quad` and `altgxb` share. */

import type { DataPath } from '../config/data-path.js';
import type { PortOptions, PortTable } from '../define/port-table.js';

export type Timing = Pick<PortOptions, 'clock' | 'slicesPerClock'>;

/** Which clock port each group of ports belongs to. */
export interface FabricTiming {
  readonly transmit: Timing;
  readonly receive: Timing;
  readonly aligner: Timing;
  /** For the ports that belong to a whole quad. */
  readonly receiveByQuad: Timing;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the port names are the type
export function addFabricPorts(table: PortTable, path: DataPath, channels: number, timing: FabricTiming) {
  const { words, isCoded, hasReceiver, alignment } = path;
  const width = path.dataBits * words;
  const sends = path.hasTransmitter && path.selfTest === undefined;
  const input = (name: string, bits: number, used: boolean, description: string, options: PortOptions): number =>
    table.add('input', name, bits, description, { slices: channels, unused: !used, ...options });
  const output = (name: string, bits: number, used: boolean, description: string, options: PortOptions = {}): number =>
    table.add('output', name, bits, description, {
      slices: channels,
      unused: !(used && hasReceiver),
      ...timing.receive,
      ...options,
    });
  const bytes = (ctrl: string): PortOptions => (isCoded ? { display: { as: 'byte', ctrl } } : {});
  const { transmit, aligner } = timing;
  const isSonet = hasReceiver && path.protocol === 'SONET';
  const verifies = path.selfTest === 0 || path.selfTest === 1;
  return {
    tx_in: input('tx_in', width, sends, 'Data to send, the low word first', { ...transmit, ...bytes('tx_ctrlenable') }),
    tx_ctrlenable: input('tx_ctrlenable', words, sends && isCoded, 'Encodes the byte as a control code', transmit),
    tx_forcedisparity: input(
      'tx_forcedisparity',
      words,
      sends && path.forcesDisparity,
      'Encodes the byte from the negative column',
      transmit,
    ),
    rx_enacdet: input('rx_enacdet', 1, alignment.control === 'rx_enacdet', 'Lets the word aligner move', aligner),
    rx_bitslip: input('rx_bitslip', 1, alignment.control === 'rx_bitslip', 'A rising edge slips one bit', aligner),
    rx_a1a2size: input('rx_a1a2size', 1, isSonet, 'SONET: seeks A1A1A2A2 in place of A1A2', aligner),
    rx_out: output('rx_out', width, true, 'Data received, the low word first', bytes('rx_ctrldetect')),
    rx_ctrldetect: output('rx_ctrldetect', words, isCoded, 'The byte is a control code'),
    rx_errdetect: output('rx_errdetect', words, isCoded, 'Invalid code group, or wrong disparity'),
    rx_disperr: output('rx_disperr', words, isCoded, 'Wrong disparity'),
    rx_patterndetect: output('rx_patterndetect', words, true, 'The word completes the alignment pattern'),
    rx_syncstatus: output('rx_syncstatus', words, true, 'In sync in GigE and XAUI; else a pulse from the aligner'),
    rx_a1a2sizeout: output('rx_a1a2sizeout', words, isSonet, '`rx_a1a2size`, in step with the data'),
    rx_bistdone: output('rx_bistdone', 1, verifies, 'A self-test pass is complete'),
    rx_bisterr: output('rx_bisterr', 1, verifies, 'A self-test word was wrong'),
    rx_channelaligned: output('rx_channelaligned', 1, path.protocol === 'XAUI', 'XAUI: the lanes are deskewed', {
      ...timing.receiveByQuad,
      slices: Math.ceil(channels / 4),
    }),
  };
}
