`timescale 1ns / 1ps

// The digital receivers of a quad, from the deserializers' words to rx_out.
module gxb_receiver #(
    parameter channels = 1,
    parameter width = 8,       // Data bits in a word
    parameter dwidth_factor = 1,
    parameter coded = 0,       // 8B/10B
    parameter gige = 0,
    parameter xaui = 0,
    parameter flip = 0,
    parameter self_test = -1,  // The self-test mode, or -1
    parameter run_length = 0,  // 0: no check
    parameter [159:0] align_mode = "LEVEL",
    parameter pattern = 'h17C,
    parameter pattern_length = 10,
    parameter W = coded ? 10 : width
) (
    input                                     pll_word_clk,
    input                                     pll_fabric_clk,
    input  [channels-1:0]                     rx_word_clk,
    input  [channels-1:0]                     rx_fabric_clk,
    input  [channels-1:0]                     rx_coreclk,
    input  [channels-1:0]                     rxdigitalreset,
    input  [channels-1:0]                     rx_enacdet,
    input  [channels-1:0]                     rx_bitslip,
    input  [channels-1:0]                     rx_a1a2size,
    input  [channels*W-1:0]                   rx_word,
    output [channels*dwidth_factor*width-1:0] rx_out,
    output [channels*dwidth_factor-1:0]       rx_ctrldetect,
    output [channels*dwidth_factor-1:0]       rx_errdetect,
    output [channels*dwidth_factor-1:0]       rx_disperr,
    output [channels*dwidth_factor-1:0]       rx_patterndetect,
    output [channels*dwidth_factor-1:0]       rx_syncstatus,
    output [channels*dwidth_factor-1:0]       rx_a1a2sizeout,
    output [channels-1:0]                     rx_rlv,
    output [channels-1:0]                     rx_bistdone,
    output [channels-1:0]                     rx_bisterr,
    output                                    rx_channelaligned,
    output [channels-1:0]                     slipped
);
  localparam D = dwidth_factor;
  localparam RATE_MATCHED = gige || xaui;
  localparam [31:0] K28_4 = {24'd1, 3'd4, 5'd28};  // With its control flag

  wire [channels-1:0] resets;

  genvar n;
  generate
    if (xaui) begin : bonded
      wire [4*13-1:0] words_in, words_out;
      wire channelaligned;
      gxb_xaui_receive xaui_receive (
          .recovered_clk(rx_word_clk), .local_clk(pll_word_clk), .reset(resets[0]),
          .words_in(words_in), .words_out(words_out), .channelaligned(channelaligned));
    end

    for (n = 0; n < channels; n = n + 1) begin : channel
      reg reset = 1;
      always @(posedge rx_word_clk[n]) reset <= xaui ? |rxdigitalreset : rxdigitalreset[n];
      assign resets[n] = reset;

      // Each configuration leaves some of these unread.
      /* verilator lint_off UNUSEDSIGNAL */
      wire [width+4:0] received;  // {syncstatus, patterndetect, disperr, errdetect, ctrldetect, data}
      wire a1a2sizeout, bistdone, bisterr, rd, channelaligned;
      /* verilator lint_on UNUSEDSIGNAL */
      gxb_receive_lane #(
          .width(width), .coded(coded), .gige(gige), .xaui(xaui), .self_test(self_test), .run_length(run_length),
          .rlv_hold(2 * D), .align_mode(align_mode), .pattern(pattern), .pattern_length(pattern_length)
      ) lane (
          .clk(rx_word_clk[n]), .reset(reset), .rx_word(rx_word[W*n+:W]),
          .enacdet(rx_enacdet[n]), .bitslip(rx_bitslip[n]), .a1a2size(rx_a1a2size[n]),
          .data(received[width-1:0]), .ctrldetect(received[width]), .errdetect(received[width+1]),
          .disperr(received[width+2]), .patterndetect(received[width+3]), .syncstatus(received[width+4]),
          .a1a2sizeout(a1a2sizeout), .rd(rd), .bistdone(bistdone), .bisterr(bisterr), .rlv(rx_rlv[n]));

      wire [width+8:0] word;
      if (xaui) begin : xaui_lane
        assign bonded.words_in[13*n+:13] = received;
        assign word = {bonded.channelaligned, 3'b000, bonded.words_out[13*n+:13]};
      end else if (gige) begin : gige_channel
        gxb_gige_receive gige_receive (
            .recovered_clk(rx_word_clk[n]), .local_clk(pll_word_clk), .reset(reset),
            .word_in(received), .rd(rd), .word_out(word[12:0]));
        assign word[16:13] = 0;
      end else begin : basic_channel
        assign word = {1'b0, bisterr, bistdone, a1a2sizeout, received};
      end

      // In reset GigE shows K28.4, and XAUI local fault: K28.4, 00, 00, 01.
      localparam RESET_WORD = gige || xaui && n == 0 ? K28_4 : xaui && n == 3 ? 1 : 0;
      gxb_receive_interface #(
          .width(width), .dwidth_factor(D), .flip(flip), .reset_word(RESET_WORD[width+8:0])
      ) fabric (
          .word_clk(RATE_MATCHED ? pll_word_clk : rx_word_clk[n]),
          .fabric_clk(RATE_MATCHED ? pll_fabric_clk : rx_fabric_clk[n]),
          .rx_coreclk(rx_coreclk[n]), .reset(resets[xaui ? 0 : n]), .word(word),
          .rx_out(rx_out[D*width*n+:D*width]), .rx_ctrldetect(rx_ctrldetect[D*n+:D]),
          .rx_errdetect(rx_errdetect[D*n+:D]), .rx_disperr(rx_disperr[D*n+:D]),
          .rx_patterndetect(rx_patterndetect[D*n+:D]), .rx_syncstatus(rx_syncstatus[D*n+:D]),
          .rx_a1a2sizeout(rx_a1a2sizeout[D*n+:D]), .rx_bistdone(rx_bistdone[n]), .rx_bisterr(rx_bisterr[n]),
          .rx_channelaligned(channelaligned), .slipped(slipped[n]));
      if (n == 0) begin : first
        assign rx_channelaligned = channelaligned;
      end
    end
  endgenerate
endmodule
