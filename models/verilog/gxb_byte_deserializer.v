`timescale 1ns / 1ps

// Byte deserializer: pairs consecutive words, the earlier one in the low half.
module gxb_byte_deserializer #(
    parameter width = 10,
    parameter dwidth_factor = 2,
    parameter [width-1:0] reset_word = 0  // What each half shows in reset
) (
    input                                clk,
    input                                reset,
    input      [width-1:0]               word_in,
    output reg [width*dwidth_factor-1:0] word_out = {dwidth_factor{reset_word}}
);
  generate
    if (dwidth_factor == 1) begin : single_width
      always @(posedge clk) word_out <= reset ? reset_word : word_in;
    end else begin : double_width
      reg [width-1:0] low_half = 0;
      reg holding = 0;

      always @(posedge clk) begin
        holding <= !reset && !holding;
        if (reset) word_out <= {2{reset_word}};
        else if (holding) word_out <= {word_in, low_half};
        else low_half <= word_in;
      end
    end
  endgenerate
endmodule
