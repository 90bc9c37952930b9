`timescale 1ns / 1ps

// XAUI lane synchronization state machine (guide figure 5-6, IEEE 802.3 clause 48).
module gxb_sync48 #(
    parameter all_commas = 0  // 1: K28.1 and K28.7 are commas too, as in the standard
) (
    input       clk,
    input       reset,
    input [7:0] data,
    input       ctrl,
    input       invalid,
    output      syncstatus,
    output      loss_of_sync
);
  localparam [7:0] K28_1 = {3'd1, 5'd28}, K28_5 = {3'd5, 5'd28}, K28_7 = {3'd7, 5'd28};
  wire comma = ctrl && (data == K28_5 || all_commas != 0 && (data == K28_1 || data == K28_7));

  localparam [2:0] LOSS_OF_SYNC = 0, COMMA_DETECT_1 = 1, COMMA_DETECT_2 = 2, COMMA_DETECT_3 = 3, SYNC_ACQUIRED = 4;

  reg [2:0] state = LOSS_OF_SYNC;
  assign syncstatus = state == SYNC_ACQUIRED;
  assign loss_of_sync = state == LOSS_OF_SYNC;

  wire lost;
  gxb_sync_acquired acquired (.clk(clk), .active(syncstatus), .cgbad(invalid), .lost(lost));

  always @(posedge clk)
    if (reset || (syncstatus ? lost : invalid)) state <= LOSS_OF_SYNC;
    else if (comma)
      case (state)
        LOSS_OF_SYNC: state <= COMMA_DETECT_1;
        COMMA_DETECT_1: state <= COMMA_DETECT_2;
        COMMA_DETECT_2: state <= COMMA_DETECT_3;
        default: state <= SYNC_ACQUIRED;
      endcase
endmodule
