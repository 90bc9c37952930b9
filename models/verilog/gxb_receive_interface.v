`timescale 1ns / 1ps

// The fabric side of one receiver: byte deserializer, phase compensation FIFO and bit flip.
module gxb_receive_interface #(
    parameter width = 8,  // Data bits in a word
    parameter dwidth_factor = 1,
    parameter flip = 0,
    parameter [width+8:0] reset_word = 0
) (
    input                            word_clk,
    input                            fabric_clk,
    input                            rx_coreclk,
    input                            reset,
    input  [width+8:0]               word,  // The flags below, the last one on top, above the data
    output [width*dwidth_factor-1:0] rx_out,
    output [dwidth_factor-1:0]       rx_ctrldetect,
    output [dwidth_factor-1:0]       rx_errdetect,
    output [dwidth_factor-1:0]       rx_disperr,
    output [dwidth_factor-1:0]       rx_patterndetect,
    output [dwidth_factor-1:0]       rx_syncstatus,
    output [dwidth_factor-1:0]       rx_a1a2sizeout,
    output                           rx_bistdone,
    output                           rx_bisterr,
    output                           rx_channelaligned,
    output                           slipped
);
  localparam WORD = width + 9;

  wire [WORD*dwidth_factor-1:0] written, read;
  gxb_byte_deserializer #(.width(WORD), .dwidth_factor(dwidth_factor), .reset_word(reset_word)) byte_deserializer (
      .clk(word_clk), .reset(reset), .word_in(word), .word_out(written));

  gxb_phase_fifo #(.width(WORD * dwidth_factor)) phase_fifo (
      .write_clk(fabric_clk), .read_clk(rx_coreclk), .reset(reset),
      .word_in(written), .word_out(read), .slipped(slipped));

  wire [width*dwidth_factor-1:0] data;
  wire [dwidth_factor-1:0] bistdone, bisterr, channelaligned;
  genvar n;
  generate
    for (n = 0; n < dwidth_factor; n = n + 1) begin : half
      assign {channelaligned[n], bisterr[n], bistdone[n], rx_a1a2sizeout[n], rx_syncstatus[n], rx_patterndetect[n],
              rx_disperr[n], rx_errdetect[n], rx_ctrldetect[n], data[width*n+:width]} = read[WORD*n+:WORD];
    end
  endgenerate
  assign rx_bistdone = |bistdone;
  assign rx_bisterr = |bisterr;
  assign rx_channelaligned = &channelaligned;

  gxb_bit_flip #(.flip(flip), .width(width), .words(dwidth_factor)) bit_flip (.words_in(data), .words_out(rx_out));
endmodule
