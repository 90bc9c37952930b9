`timescale 1ns / 1ps

// What the four XAUI receivers share: deskew, rate matching on ||R||, and the receive state machine.
// Each lane's word is {syncstatus, patterndetect, disperr, errdetect, ctrldetect, data}.
module gxb_xaui_receive (
    input  [3:0]      recovered_clk,
    input             local_clk,
    input             reset,
    input  [4*13-1:0] words_in,
    output [4*13-1:0] words_out,
    output reg        channelaligned = 0
);
  localparam [7:0] K28_0 = {3'd0, 5'd28};  // /R/

  // Pattern and disparity flags ride through the deskew FIFO above each byte.
  wire [39:0] skewed_data, deskewed_data;
  wire [3:0] skewed_ctrl, skewed_invalid, skewed_sync, deskewed_ctrl, deskewed_invalid, deskewed_sync, is_r;
  wire deskewed_aligned;
  gxb_deskew #(.width(10)) deskew (
      .clk(recovered_clk), .reset(reset),
      .data_in(skewed_data), .ctrl_in(skewed_ctrl), .invalid_in(skewed_invalid), .sync_in(skewed_sync),
      .data_out(deskewed_data), .ctrl_out(deskewed_ctrl), .invalid_out(deskewed_invalid), .sync_out(deskewed_sync),
      .channelaligned(deskewed_aligned));

  wire [63:0] deskewed;
  /* verilator lint_off UNUSEDSIGNAL */
  wire [63:0] matched;  // 13 of each lane's 16 bits are in use
  /* verilator lint_on UNUSEDSIGNAL */
  wire aligned, failed;
  gxb_rate_matcher #(.lanes(4), .set_length(1)) rate_matcher (
      .write_clk(recovered_clk[0]), .read_clk(local_clk), .reset(reset),
      .word_in(deskewed), .valid_in(deskewed_aligned), .skip_in(deskewed_aligned && &is_r),
      .word_out(matched), .valid_out(aligned), .failed(failed));

  wire [31:0] matched_data, xgmii_data;
  wire [3:0] matched_ctrl, matched_invalid, xgmii_ctrl;
  gxb_xgmii_receive xgmii_receive (
      .clk(local_clk), .reset(reset), .data_in(matched_data), .ctrl_in(matched_ctrl), .invalid_in(matched_invalid),
      .aligned_in(aligned), .failed_in(failed), .data_out(xgmii_data), .ctrl_out(xgmii_ctrl));

  reg held_aligned = 0;
  always @(posedge local_clk) {channelaligned, held_aligned} <= reset ? 2'b00 : {held_aligned, aligned};

  genvar n;
  generate
    for (n = 0; n < 4; n = n + 1) begin : lane
      assign {skewed_sync[n], skewed_data[10*n+8+:2], skewed_invalid[n], skewed_ctrl[n], skewed_data[10*n+:8]} =
          words_in[13*n+:13];

      wire [9:0] data = deskewed_data[10*n+:10];
      assign deskewed[16*n+:16] = {3'b000, deskewed_sync[n], data[9:8], deskewed_invalid[n], deskewed_ctrl[n], data[7:0]};
      assign is_r[n] = deskewed_ctrl[n] && !deskewed_invalid[n] && data[7:0] == K28_0;

      assign {matched_invalid[n], matched_ctrl[n], matched_data[8*n+:8]} = matched[16*n+:10];
      wire [3:0] flags = matched[16*n+9+:4] & {2'b11, aligned, aligned};
      reg [3:0] held_flags = 0, xgmii_flags = 0;
      always @(posedge local_clk) {xgmii_flags, held_flags} <= reset ? 8'd0 : {held_flags, flags};
      assign words_out[13*n+:13] = {xgmii_flags, xgmii_ctrl[n], xgmii_data[8*n+:8]};
    end
  endgenerate
endmodule
