`timescale 1ps / 1ps

// A clock input. It reads as 0 at x or z, and a level that it has from time 0 is no edge.
/* verilator lint_off BLKSEQ */
module gxb_clock_pin (
    input      pin,
    output reg clock = 0
);
  wire high = pin === 1'b1;
  always @(posedge high or negedge high) clock = high && $realtime != 0;
endmodule

`timescale 1ns / 1ps  // For a bench that follows and sets none
