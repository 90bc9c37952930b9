`timescale 1ns / 1ps

// The digital transmitters of a quad, from tx_in to the serializers' words.
module gxb_transmitter #(
    parameter channels = 1,
    parameter width = 8,       // Data bits in a word
    parameter dwidth_factor = 1,
    parameter coded = 0,       // 8B/10B
    parameter replace_idles = 0,
    parameter xaui = 0,
    parameter flip = 0,
    parameter self_test = -1,  // The self-test mode, or -1
    parameter W = coded ? 10 : width
) (
    input                                     word_clk,
    input                                     fabric_clk,
    input  [channels-1:0]                     tx_coreclk,
    input  [channels-1:0]                     txdigitalreset,
    input  [channels*dwidth_factor*width-1:0] tx_in,
    input  [channels*dwidth_factor-1:0]       tx_ctrlenable,
    input  [channels*dwidth_factor-1:0]       tx_forcedisparity,
    output [channels*W-1:0]                   tx_word,
    output [channels-1:0]                     slipped
);
  localparam D = dwidth_factor;

  reg [channels-1:0] reset = {channels{1'b1}};
  always @(posedge fabric_clk) reset <= xaui ? {channels{|txdigitalreset}} : txdigitalreset;

  // Each configuration leaves some of these unread.
  /* verilator lint_off UNUSEDSIGNAL */
  wire [channels*width-1:0] user_data;
  wire [channels-1:0] user_ctrl, user_forced;

  genvar n;
  generate
    if (xaui) begin : bonded
      wire [31:0] data;
      wire [3:0] ctrl;
      gxb_xgmii_transmit xgmii_transmit (
          .clk(word_clk), .reset(reset[0]), .data_in(user_data), .ctrl_in(user_ctrl), .data_out(data), .ctrl_out(ctrl));
    end

    for (n = 0; n < channels; n = n + 1) begin : channel
      gxb_transmit_interface #(.width(width), .dwidth_factor(D), .flip(flip)) fabric (
          .tx_coreclk(tx_coreclk[n]), .fabric_clk(fabric_clk), .word_clk(word_clk), .reset(reset[n]),
          .tx_in(tx_in[D*width*n+:D*width]), .tx_ctrlenable(tx_ctrlenable[D*n+:D]),
          .tx_forcedisparity(tx_forcedisparity[D*n+:D]),
          .data(user_data[width*n+:width]), .ctrl(user_ctrl[n]), .forced(user_forced[n]), .slipped(slipped[n]));

      // The encoder's inputs, and its disparity.
      wire [width-1:0] data;
      wire ctrl, forced, rd;
      /* verilator lint_on UNUSEDSIGNAL */

      if (self_test > 0) begin : test_pattern
        gxb_bist_generator #(.self_test_mode(self_test)) bist_generator (
            .clk(word_clk), .reset(reset[n]), .data(data[7:0]), .ctrl(ctrl));
        assign forced = 0;
        if (width > 8) begin : padding
          assign data[width-1:8] = 0;
        end
      end else if (xaui || replace_idles) begin : mapped
        reg forced_beside = 0;
        always @(posedge word_clk) forced_beside <= user_forced[n] && !reset[n];
        assign forced = forced_beside;
        if (xaui) begin : lane
          assign {ctrl, data} = {bonded.ctrl[n], bonded.data[8*n+:8]};
        end else begin : gige
          gxb_idle_replacer idle_replacer (
              .clk(word_clk), .reset(reset[n]), .data_in(user_data[8*n+:8]), .ctrl_in(user_ctrl[n]),
              .rd(rd && !forced), .data_out(data), .ctrl_out(ctrl));
        end
      end else begin : direct
        assign {forced, ctrl, data} = {user_forced[n], user_ctrl[n], user_data[width*n+:width]};
      end

      if (self_test == 0) begin : prbs
        gxb_prbs_generator #(.order(W), .width(W)) prbs_generator (
            .clk(word_clk), .reset(reset[n]), .word(tx_word[W*n+:W]));
        assign rd = 0;
      end else if (coded) begin : encoded
        gxb_encoder #(.reset_commas(1)) encoder (
            .clk(word_clk), .reset(reset[n]), .data(data), .ctrl(ctrl), .force_disparity(forced),
            .code(tx_word[W*n+:W]), .rd(rd));
      end else begin : raw
        assign tx_word[W*n+:W] = data;
        assign rd = 0;
      end
    end
  endgenerate
endmodule
