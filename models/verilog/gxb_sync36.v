`timescale 1ns / 1ps

// GigE synchronization state machine (guide figure 6-7, IEEE 802.3 clause 36).
module gxb_sync36 #(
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

  localparam [2:0] LOSS_OF_SYNC = 0, COMMA_DETECT_1 = 1, ACQUIRE_SYNC_1 = 2, COMMA_DETECT_2 = 3;
  localparam [2:0] ACQUIRE_SYNC_2 = 4, COMMA_DETECT_3 = 5, SYNC_ACQUIRED = 6;

  reg [2:0] state = LOSS_OF_SYNC;
  reg rx_even = 0;
  assign syncstatus = state == SYNC_ACQUIRED;
  assign loss_of_sync = state == LOSS_OF_SYNC;

  wire valid_data = !ctrl && !invalid;
  wire cgbad = invalid || comma && rx_even;
  wire lost;
  gxb_sync_acquired acquired (.clk(clk), .active(syncstatus), .cgbad(cgbad), .lost(lost));

  always @(posedge clk) begin
    // A comma that is accepted while out of sync defines the even position.
    rx_even <= !rx_even || loss_of_sync && comma;
    if (reset) state <= LOSS_OF_SYNC;
    else
      case (state)
        SYNC_ACQUIRED: if (lost) state <= LOSS_OF_SYNC;
        COMMA_DETECT_1: state <= valid_data ? ACQUIRE_SYNC_1 : LOSS_OF_SYNC;
        ACQUIRE_SYNC_1: state <= cgbad ? LOSS_OF_SYNC : comma ? COMMA_DETECT_2 : ACQUIRE_SYNC_1;
        COMMA_DETECT_2: state <= valid_data ? ACQUIRE_SYNC_2 : LOSS_OF_SYNC;
        ACQUIRE_SYNC_2: state <= cgbad ? LOSS_OF_SYNC : comma ? COMMA_DETECT_3 : ACQUIRE_SYNC_2;
        COMMA_DETECT_3: state <= valid_data ? SYNC_ACQUIRED : LOSS_OF_SYNC;
        default: state <= comma ? COMMA_DETECT_1 : LOSS_OF_SYNC;
      endcase
  end
endmodule
