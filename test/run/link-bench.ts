import { scratchFolder } from '../support/scratch.js';

/** The word clock's period. */
export const PERIOD_PS = 8000;

/** A GigE channel as the MegaWizard wraps it. Its output goes back to its input. */
export const WRAPPER = `\`timescale 1ns / 1ps
module channel(input clock, input reset, input [7:0] data, input control);
  wire line;
  altgxb gxb(.inclk(clock), .txdigitalreset(reset), .rxdigitalreset(reset), .tx_in(data), .tx_ctrlenable(control),
             .tx_out(line), .rx_in(line));
  defparam gxb.operation_mode = "DUPLEX", gxb.protocol = "GIGE", gxb.pll_inclock_period = 8000;
endmodule
`;

/** Sends idles, one stretch of counting bytes, and idles again. */
export const BENCH = `\`timescale 1ns / 1ps
\`ifndef CYCLES
\`define CYCLES 200
\`endif
module tb;
  reg clock = 0, reset = 1, control = 1;
  reg [7:0] data = 8'hbc;
  integer cycle = 0;
  always #4 clock = !clock;
  channel near(clock, reset, data, control);
  always @(negedge clock) begin
    cycle <= cycle + 1;
    reset <= cycle < 40;
    if (cycle >= 120 && cycle < 152) {control, data} <= cycle - 120;
    else {control, data} <= cycle[0] ? 9'h050 : 9'h1bc;
    if (cycle == \`CYCLES) $finish;
  end
endmodule
`;

export const BENCH_ARGS = ['run', '--top', 'tb', 'tb.v', 'channel.v'];

export function benchFolder(files: Record<string, string> = {}): string {
  return scratchFolder({ 'tb.v': BENCH, 'channel.v': WRAPPER, ...files });
}
