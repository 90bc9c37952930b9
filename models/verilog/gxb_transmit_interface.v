`timescale 1ns / 1ps

// The fabric side of one transmitter: bit flip, phase compensation FIFO and byte serializer.
module gxb_transmit_interface #(
    parameter width = 8,  // Data bits in a word
    parameter dwidth_factor = 1,
    parameter flip = 0
) (
    input                            tx_coreclk,
    input                            fabric_clk,
    input                            word_clk,
    input                            reset,
    input  [width*dwidth_factor-1:0] tx_in,
    input  [dwidth_factor-1:0]       tx_ctrlenable,
    input  [dwidth_factor-1:0]       tx_forcedisparity,
    output [width-1:0]               data,
    output                           ctrl,
    output                           forced,
    output                           slipped
);
  localparam WORD = width + 2;

  wire [width*dwidth_factor-1:0] flipped;
  gxb_bit_flip #(.flip(flip), .width(width), .words(dwidth_factor)) bit_flip (.words_in(tx_in), .words_out(flipped));

  wire [WORD*dwidth_factor-1:0] written, read;
  genvar n;
  generate
    for (n = 0; n < dwidth_factor; n = n + 1) begin : half
      assign written[WORD*n+:WORD] = {tx_forcedisparity[n], tx_ctrlenable[n], flipped[width*n+:width]};
    end
  endgenerate

  gxb_phase_fifo #(.width(WORD * dwidth_factor)) phase_fifo (
      .write_clk(tx_coreclk), .read_clk(fabric_clk), .reset(reset),
      .word_in(written), .word_out(read), .slipped(slipped));

  gxb_byte_serializer #(.width(WORD), .dwidth_factor(dwidth_factor)) byte_serializer (
      .clk(word_clk), .reset(reset), .word_in(read), .word_out({forced, ctrl, data}));
endmodule
