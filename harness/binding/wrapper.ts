/** The Verilog that stands between the bench and the user's module. */
import { verilogName } from '../simulators/verilog-text.js';
import { verilogOf, type Bit } from './bits.js';
import { instanceHead, type Rtl, type RtlPort } from './rtl.js';
import type { Signal } from './signals.js';

export const WRAPPER_MODULE = 'gxb_cosim_binding';
/** The clock that launches the inputs. It rises in every cycle. */
export const TICK = 'tick';

/** The wires that an input port's bits may use. */
export const clockWire = (name: string): string => `clock_${name}`;
export const inputWire = (name: string): string => `launched_${name}`;
export const FEEDBACK_WIRE = 'fed_back';

export const inputPort = (name: string): string => `in_${name}`;
export const outputPort = (name: string): string => `out_${name}`;

export interface Feedback {
  readonly through: 'register' | 'wire';
  readonly from: Bit;
  readonly initial: number;
}

export interface Wiring {
  readonly rtl: Rtl;
  readonly ports: readonly RtlPort[];
  readonly clocks: readonly string[];
  /** With `feedback`, one of them is `reset`. */
  readonly inputs: readonly Signal[];
  /** What drives each input port of the RTL, by its name. */
  readonly drives: ReadonlyMap<string, readonly Bit[]>;
  readonly outputs: ReadonlyMap<string, readonly Bit[]>;
  readonly feedback?: Feedback;
}

function feedbackLines({ through, from, initial }: Feedback): string[] {
  const [reset, start, next] = [inputWire('reset'), `1'b${initial}`, verilogOf([from])];
  if (through === 'register') {
    return [
      `reg [0:0] ${FEEDBACK_WIRE} = ${start};`,
      `always @(posedge ${TICK}) ${FEEDBACK_WIRE} <= ${reset} ? ${start} : ${next};`,
    ];
  }
  // The RTL's own register may have no reset, so it is not believed until it has taken a word.
  return [
    `reg was_reset = 1'b1;`,
    `always @(posedge ${TICK}) was_reset <= ${reset};`,
    `wire [0:0] ${FEEDBACK_WIRE} = ${reset} || was_reset ? ${start} : ${next};`,
  ];
}

/**
 * Inputs come from registers, as they would on a chip. They are then steady at a falling edge too, so that RTL which
 * uses both edges sees no race.
 */
export function wrapperText({ rtl, ports, clocks, inputs, drives, outputs, feedback }: Wiring): string {
  const range = (width: number): string => `[${width - 1}:0]`;
  const header = [
    `input wire ${TICK}`,
    ...clocks.map((name) => `input wire [0:0] ${clockWire(name)}`),
    ...inputs.map(({ name, width }) => `input wire ${range(width)} ${inputPort(name)}`),
    ...[...outputs].map(([name, bits]) => `output wire ${range(bits.length)} ${outputPort(name)}`),
  ];
  const body = [
    ...inputs.map(({ name, width }) => `reg ${range(width)} ${inputWire(name)} = 0;`),
    `always @(posedge ${TICK}) begin`,
    ...inputs.map(({ name }) => `  ${inputWire(name)} <= ${inputPort(name)};`),
    'end',
    ...ports.map(({ wire, width }) => `wire ${range(width)} ${wire};`),
    ...(feedback ? feedbackLines(feedback) : []),
    ...ports.flatMap(({ name, wire }) => (drives.has(name) ? `assign ${wire} = ${verilogOf(drives.get(name)!)};` : [])),
    `${instanceHead(rtl)} (${ports.map(({ name, wire }) => `.${verilogName(name)}(${wire})`).join(', ')});`,
    ...[...outputs].map(([name, bits]) => `assign ${outputPort(name)} = ${verilogOf(bits)};`),
  ];
  return `module ${WRAPPER_MODULE} (\n  ${header.join(',\n  ')}\n);\n  ${body.join('\n  ')}\nendmodule\n`;
}
