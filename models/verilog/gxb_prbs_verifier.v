`timescale 1ns / 1ps

// Self-test PRBS verifier: checks one period, starting at the alignment pattern.
module gxb_prbs_verifier #(
    parameter width = 10  // 8 or 10
) (
    input             clk,
    input             reset,
    input [width-1:0] word,
    input             patterndetect,
    output reg        done = 0,
    output reg        error = 0
);
  localparam [9:0] PERIOD = width == 8 ? 255 : 1023;
  localparam [9:0] TAPS = width == 8 ? 10'b101011 : 10'b1001;
  localparam [9:0] MARKER = width == 8 ? 10'h058 : 10'h3FF;  // The word that ends the pattern

  reg [9:0] checked = 0;
  reg [width-1:0] expected = 0;

  // A word is as long as the polynomial, so it fixes the next one.
  function [width-1:0] word_after(input [width-1:0] start);
    begin
      word_after = start;
      repeat (width) word_after = {^(word_after & TAPS[width-1:0]), word_after[width-1:1]};
    end
  endfunction

  always @(posedge clk)
    if (reset) {checked, done, error} <= 0;
    else if (done) error <= 0;
    else if (checked != 0) begin
      error <= word != expected;
      done <= checked == PERIOD - 10'd1;
      checked <= checked + 10'd1;
      expected <= word_after(expected);
    end else if (patterndetect) begin
      checked <= 1;
      expected <= word_after(MARKER[width-1:0]);
    end
endmodule
