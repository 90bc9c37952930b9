`timescale 1ns / 1ps

// The self-test designs' reset: a pulse each time that a counter wraps. The guide's listing of this module was not
// available, so the body and both numbers are ours.
module reset_mod #(
    parameter COUNTER_BITS = 20,
    parameter RESET_COUNTS = 32
) (
    input  clk,
    output reset
);
  reg [COUNTER_BITS-1:0] counter = 0;
  always @(posedge clk) counter <= counter + 1'b1;
  assign reset = counter > {COUNTER_BITS{1'b1}} - RESET_COUNTS[COUNTER_BITS-1:0];
endmodule
