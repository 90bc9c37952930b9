`timescale 1ns / 1ps

// The SYNC_ACQUIRED states, which IEEE 802.3 clauses 36 and 48 have in common.
module gxb_sync_acquired (
    input  clk,
    input  active,  // Low holds SYNC_ACQUIRED_1
    input  cgbad,
    output lost     // This code-group leads to LOSS_OF_SYNC
);
  localparam [1:0] SYNC_ACQUIRED_1 = 0, SYNC_ACQUIRED_4 = 3;

  reg [1:0] state = SYNC_ACQUIRED_1;
  reg [1:0] good_cgs = 0;  // Above 0 in the states 2A, 3A and 4A

  assign lost = cgbad && state == SYNC_ACQUIRED_4;

  always @(posedge clk)
    if (!active) {state, good_cgs} <= {SYNC_ACQUIRED_1, 2'd0};
    else if (cgbad) {state, good_cgs} <= {state + 2'd1, 2'd0};
    else if (good_cgs == 3) {state, good_cgs} <= {state - 2'd1, 2'd0};
    else if (state != SYNC_ACQUIRED_1) good_cgs <= good_cgs + 2'd1;
endmodule
