`timescale 1ns / 1ps

// Word aligner: pattern detector, manual alignment controller and bit slipper (guide pages 3-3 to 3-9).
module gxb_word_aligner #(
    parameter width = 10,
    parameter [159:0] mode = "LEVEL",  // "LEVEL", "EDGE" or "BITSLIP"
    parameter pattern = 'h17C,
    parameter pattern_length = 10,     // 7, 10 or 16; 0 never matches
    parameter match_complement = 1
) (
    input                  clk,
    input                  reset,
    input      [width-1:0] word_in,
    input                  enable,
    input                  bitslip,
    input                  a1a2size,       // Seek A1 A1 A2 A2 instead of A1 A2
    output reg [width-1:0] word_out = 0,
    output                 patterndetect,  // The pattern is on the boundary in force
    output                 syncstatus,     // Aligned, or the pattern is on another boundary
    output                 realigned,      // The boundary has moved
    output                 a1a2sizeout
);
  localparam LEVEL = mode == "LEVEL", EDGE = mode == "EDGE", BITSLIP = mode == "BITSLIP";
  // Words by which the output trails the search, so that all of A1 A1 A2 A2 comes out aligned.
  localparam LAG = EDGE && width == 8 ? 3 : 0;
  localparam PAST_WORDS = pattern_length == 16 || LAG != 0 ? 4 : 1;
  localparam PREVIOUS = (PAST_WORDS - 1) * width;  // Where the previous word starts in the stream

  reg [PAST_WORDS*width-1:0] past = 0;
  wire [(PAST_WORDS+1)*width-1:0] stream = {word_in, past};
  always @(posedge clk) past <= stream[width+:PAST_WORDS*width];

  wire [width-1:0] match;  // By offset
  genvar k;
  generate
    for (k = 0; k < width; k = k + 1) begin : detector
      if (pattern_length == 16) begin : two_bytes
        localparam [7:0] A1 = pattern[7:0], A2 = pattern[15:8];
        wire [31:0] bytes = stream[PREVIOUS+k-24+:32];
        assign match[k] = a1a2size ? bytes == {A2, A2, A1, A1} : bytes[31:16] == {A2, A1};
      end else if (pattern_length != 0 && pattern_length <= width) begin : one_word
        localparam [pattern_length-1:0] SOUGHT = pattern[pattern_length-1:0];
        wire [pattern_length-1:0] bits = stream[PREVIOUS+k+:pattern_length];
        assign match[k] = bits == SOUGHT || match_complement != 0 && bits == ~SOUGHT;
      end else begin : no_pattern
        assign match[k] = 0;
      end
    end
  endgenerate

  localparam OFFSET_BITS = $clog2(width);
  localparam LAST_OFFSET = width - 1;

  function [OFFSET_BITS-1:0] lowest(input [width-1:0] offsets);
    integer n;
    begin
      lowest = 0;
      for (n = LAST_OFFSET; n >= 0; n = n - 1) if (offsets[n]) lowest = n[OFFSET_BITS-1:0];
    end
  endfunction

  reg [OFFSET_BITS-1:0] offset = 0;
  reg armed = LEVEL;
  reg control_was_high = 0;
  reg warning_due = 0;  // A pattern off the boundary ends in the next word

  wire control = BITSLIP ? bitslip : enable;
  wire control_rose = control && !control_was_high;
  wire armed_now = armed || (LEVEL ? !enable : EDGE && control_rose);
  wire searching = LEVEL ? enable : armed_now;
  wire watching = !searching && !BITSLIP;
  wire found = searching && match != 0;
  wire moves = found && !match[offset];
  wire match_below = (match & ~({width{1'b1}} << offset)) != 0;
  wire match_above = match >> offset > 1;
  wire status = warning_due || moves || found && armed_now || watching && match_below;

  reg [OFFSET_BITS-1:0] new_offset;
  always @*
    if (moves) new_offset = lowest(match);
    else if (BITSLIP && control_rose) new_offset = offset == LAST_OFFSET[OFFSET_BITS-1:0] ? 0 : offset + 1'b1;
    else new_offset = offset;

  wire [2*width-1:0] window = stream[PREVIOUS-LAG*width+:2*width];
  reg [4*LAG+3:0] flag_stages = 0;
  wire [4*LAG+7:0] flags = {match[new_offset], status, moves, a1a2size, flag_stages};
  assign {patterndetect, syncstatus, realigned, a1a2sizeout} = flags[3:0];

  always @(posedge clk)
    if (reset) begin
      {word_out, flag_stages, offset, control_was_high, warning_due} <= 0;
      armed <= LEVEL;
    end else begin
      word_out <= window[{1'b0, new_offset}+:width];
      flag_stages <= flags[4*LAG+7:4];
      offset <= new_offset;
      control_was_high <= control;
      warning_due <= watching && match_above;
      armed <= armed_now && !found;
    end
endmodule
