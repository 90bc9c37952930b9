`timescale 1ns / 1ps

// XAUI transmit state machine (guide figure 5-17, IEEE 802.3 clause 48): XGMII to line symbols.
module gxb_xgmii_transmit (
    input             clk,
    input             reset,
    input      [31:0] data_in,
    input      [3:0]  ctrl_in,
    output reg [31:0] data_out = {4{3'd5, 5'd28}},  // ||K||
    output reg [3:0]  ctrl_out = 4'b1111
);
  localparam [7:0] IDLE = 8'h07;
  localparam [7:0] K28_0 = {3'd0, 5'd28};  // /R/
  localparam [7:0] K28_3 = {3'd3, 5'd28};  // /A/
  localparam [7:0] K28_4 = {3'd4, 5'd28};  // /Q/
  localparam [7:0] K28_5 = {3'd5, 5'd28};  // /K/
  localparam [7:0] K23_7 = {3'd7, 5'd23};
  localparam [7:0] K27_7 = {3'd7, 5'd27};  // /S/
  localparam [7:0] K29_7 = {3'd7, 5'd29};  // /T/
  localparam [7:0] K30_7 = {3'd7, 5'd30};  // /E/

  localparam [2:0] SEND_DATA = 0, SEND_A = 1, SEND_K = 2, SEND_Q = 3;
  localparam [2:0] SEND_RANDOM_K = 4, SEND_RANDOM_R = 5, SEND_RANDOM_A = 6, SEND_RANDOM_Q = 7;

  reg [2:0] state = SEND_DATA;
  reg next_ifg_is_a = 0;
  reg [4:0] a_cnt = 0;
  reg [6:0] prbs = 7'h7F;
  reg q_det = 0;
  reg [23:0] tqmsg = 0;  // Lanes 1 to 3 of the ||Q|| that waits

  wire idle_column = ctrl_in == 4'b1111 && data_in == {4{IDLE}};
  wire q_column = ctrl_in == 4'b0001 && data_in[7:0] == K28_4;
  wire q_waits = q_det || q_column;
  wire [23:0] message = q_column ? data_in[31:8] : tqmsg;
  wire code_sel = prbs[0];
  wire [2:0] pick = code_sel ? SEND_RANDOM_R : SEND_RANDOM_K;

  reg [2:0] next;
  always @*
    if (!idle_column && !q_column) next = SEND_DATA;
    else
      case (state)
        SEND_DATA: next = next_ifg_is_a && a_cnt == 0 ? SEND_A : SEND_K;
        SEND_A: next = q_waits ? SEND_Q : SEND_RANDOM_R;
        SEND_K, SEND_Q: next = SEND_RANDOM_R;
        SEND_RANDOM_K, SEND_RANDOM_R: next = a_cnt == 0 ? SEND_RANDOM_A : pick;
        SEND_RANDOM_A: next = q_waits ? SEND_RANDOM_Q : pick;
        SEND_RANDOM_Q: next = pick;
      endcase

  // Tables 5-1 and 5-4.
  function [7:0] line_byte(input ctrl, input [7:0] character);
    if (!ctrl || character[4:0] == 28) line_byte = character;
    else
      case (character)
        IDLE: line_byte = K28_5;
        K23_7, K27_7, K29_7: line_byte = character;
        default: line_byte = K30_7;
      endcase
  endfunction

  integer lane;
  always @(posedge clk)
    if (reset) begin
      state <= SEND_DATA;
      next_ifg_is_a <= 0;
      a_cnt <= 0;
      prbs <= 7'h7F;
      q_det <= 0;
      {ctrl_out, data_out} <= {4'b1111, {4{K28_5}}};
    end else begin
      state <= next;
      prbs <= {prbs[5:0], prbs[6] ^ prbs[5]};
      q_det <= q_waits;
      tqmsg <= message;
      if (a_cnt != 0) a_cnt <= a_cnt - 5'd1;
      if (next == SEND_A || next == SEND_K) next_ifg_is_a <= next == SEND_K;
      case (next)
        SEND_DATA: begin
          ctrl_out <= ctrl_in;
          for (lane = 0; lane < 4; lane = lane + 1)
            data_out[8*lane+:8] <= line_byte(ctrl_in[lane], data_in[8*lane+:8]);
        end
        SEND_A, SEND_RANDOM_A: begin
          {ctrl_out, data_out} <= {4'b1111, {4{K28_3}}};
          a_cnt <= {1'b1, prbs[3:0]};
        end
        SEND_Q, SEND_RANDOM_Q: begin
          {ctrl_out, data_out} <= {4'b0001, message, K28_4};
          q_det <= 0;
        end
        SEND_K, SEND_RANDOM_K: {ctrl_out, data_out} <= {4'b1111, {4{K28_5}}};
        SEND_RANDOM_R: {ctrl_out, data_out} <= {4'b1111, {4{K28_0}}};
      endcase
    end
endmodule
