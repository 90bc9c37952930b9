`timescale 1ns / 1ps

// Byte serializer: sends the two halves of a fabric word in turn, the low half first.
module gxb_byte_serializer #(
    parameter width = 10,
    parameter dwidth_factor = 2
) (
    input                                clk,
    input                                reset,
    input      [width*dwidth_factor-1:0] word_in,
    output reg [width-1:0]               word_out = 0
);
  generate
    if (dwidth_factor == 1) begin : single_width
      always @(posedge clk) word_out <= reset ? {width{1'b0}} : word_in;
    end else begin : double_width
      reg [width-1:0] high_half = 0;
      reg holding = 0;

      always @(posedge clk) begin
        holding <= !reset && !holding;
        if (reset) word_out <= 0;
        else if (holding) word_out <= high_half;
        else {high_half, word_out} <= word_in;
      end
    end
  endgenerate
endmodule
