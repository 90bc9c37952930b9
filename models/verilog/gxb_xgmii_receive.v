`timescale 1ns / 1ps

// XAUI receive state machine with check_end (guide table 5-3, IEEE 802.3 clause 48): line symbols to XGMII.
module gxb_xgmii_receive (
    input             clk,
    input             reset,
    input      [31:0] data_in,
    input      [3:0]  ctrl_in,
    input      [3:0]  invalid_in,
    input             aligned_in,
    input             failed_in,                // The rate matcher has overflowed or run dry
    output reg [31:0] data_out = 32'h0100009C,  // Local fault
    output reg [3:0]  ctrl_out = 4'b0001
);
  localparam [7:0] IDLE = 8'h07;
  localparam [7:0] K28_0 = {3'd0, 5'd28};  // /R/
  localparam [7:0] K28_3 = {3'd3, 5'd28};  // /A/
  localparam [7:0] K28_4 = {3'd4, 5'd28};  // /Q/
  localparam [7:0] K28_5 = {3'd5, 5'd28};  // /K/
  localparam [7:0] K29_7 = {3'd7, 5'd29};  // /T/
  localparam [7:0] K30_7 = {3'd7, 5'd30};  // /E/
  localparam [35:0] LOCAL_FAULT = {4'b0001, 24'h010000, K28_4};
  localparam [35:0] FIFO_FAULT = {4'b0001, 24'h000000, K28_4};

  // The arriving column, a bit for each lane.
  wire [3:0] is_r, is_a, is_k, is_t;
  wire [3:0] above_t = {|is_t[2:0], |is_t[1:0], is_t[0], 1'b0};
  wire [3:0] below_t = is_t != 0 ? ~(is_t | above_t) : 4'b0000;
  wire [31:0] decoded;

  // The column before it, decoded.
  reg [31:0] held_data = 0;
  reg [3:0] held_ctrl = 0, held_below_t = 0;
  reg held_idle = 0, held_aligned = 0, held_failed = 0;

  // A disparity error that began in a frame may show only in the idles behind it.
  wire [3:0] check_end = aligned_in ? held_below_t & ~(is_a | is_k) | above_t & ~is_k : 4'b0000;
  wire [31:0] checked;

  genvar n;
  generate
    for (n = 0; n < 4; n = n + 1) begin : lane
      wire [7:0] data = data_in[8*n+:8];
      wire control = ctrl_in[n] && !invalid_in[n];
      assign is_r[n] = control && data == K28_0;
      assign is_a[n] = control && data == K28_3;
      assign is_k[n] = control && data == K28_5;
      assign is_t[n] = control && data == K29_7;
      assign decoded[8*n+:8] = invalid_in[n] ? K30_7 : is_k[n] && is_t != 0 ? IDLE : data;
      assign checked[8*n+:8] = check_end[n] ? K30_7 : held_data[8*n+:8];
    end
  endgenerate

  always @(posedge clk) begin
    held_data <= decoded;
    held_ctrl <= ctrl_in | invalid_in;
    held_below_t <= below_t;
    held_idle <= &is_r || &is_a || &is_k;
    held_aligned <= aligned_in && !reset;
    held_failed <= failed_in && !reset;

    if (reset) {ctrl_out, data_out} <= LOCAL_FAULT;
    else if (held_failed) {ctrl_out, data_out} <= FIFO_FAULT;
    else if (!held_aligned) {ctrl_out, data_out} <= LOCAL_FAULT;
    else if (held_idle) {ctrl_out, data_out} <= {4'b1111, {4{IDLE}}};
    else {ctrl_out, data_out} <= {held_ctrl | check_end, checked};
  end
endmodule
