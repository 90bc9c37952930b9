// Clause 36 synchronization, state for state as the standard draws it.
module diagram_sync (
    input       clk,
    input       mr_main_reset,
    input       signal_detect,
    input [7:0] rx_data,
    input       rx_is_k,
    input       rx_invalid,
    output      sync_status
);
  localparam [3:0] LOSS_OF_SYNC = 0, COMMA_DETECT_1 = 1, ACQUIRE_SYNC_1 = 2, COMMA_DETECT_2 = 3, ACQUIRE_SYNC_2 = 4,
      COMMA_DETECT_3 = 5, SYNC_ACQUIRED_1 = 8, SYNC_ACQUIRED_2 = 9, SYNC_ACQUIRED_2A = 10, SYNC_ACQUIRED_3 = 11,
      SYNC_ACQUIRED_3A = 12, SYNC_ACQUIRED_4 = 13, SYNC_ACQUIRED_4A = 14;

  reg [3:0] state, next;
  reg [2:0] good_cgs;
  reg rx_even;

`ifdef FAULT_D28_5
  wire comma = rx_data == 8'hBC || rx_is_k && (rx_data == 8'h3C || rx_data == 8'hFC);
`else
  wire comma = rx_is_k && (rx_data == 8'hBC || rx_data == 8'h3C || rx_data == 8'hFC);
`endif
`ifdef FAULT_FIVE_GOOD
  wire enough = good_cgs == 4;
`else
  wire enough = good_cgs == 3;
`endif
  wire data = !rx_is_k && !rx_invalid;
  wire cgbad = rx_invalid || comma && rx_even;

  always @*
    case (state)
      LOSS_OF_SYNC:     next = comma ? COMMA_DETECT_1 : LOSS_OF_SYNC;
      COMMA_DETECT_1:   next = data ? ACQUIRE_SYNC_1 : LOSS_OF_SYNC;
      ACQUIRE_SYNC_1:   next = cgbad ? LOSS_OF_SYNC : comma ? COMMA_DETECT_2 : ACQUIRE_SYNC_1;
      COMMA_DETECT_2:   next = data ? ACQUIRE_SYNC_2 : LOSS_OF_SYNC;
      ACQUIRE_SYNC_2:   next = cgbad ? LOSS_OF_SYNC : comma ? COMMA_DETECT_3 : ACQUIRE_SYNC_2;
      COMMA_DETECT_3:   next = data ? SYNC_ACQUIRED_1 : LOSS_OF_SYNC;
      SYNC_ACQUIRED_1:  next = cgbad ? SYNC_ACQUIRED_2 : SYNC_ACQUIRED_1;
      SYNC_ACQUIRED_2:  next = cgbad ? SYNC_ACQUIRED_3 : SYNC_ACQUIRED_2A;
      SYNC_ACQUIRED_2A: next = cgbad ? SYNC_ACQUIRED_3 : enough ? SYNC_ACQUIRED_1 : SYNC_ACQUIRED_2A;
      SYNC_ACQUIRED_3:  next = cgbad ? SYNC_ACQUIRED_4 : SYNC_ACQUIRED_3A;
      SYNC_ACQUIRED_3A: next = cgbad ? SYNC_ACQUIRED_4 : enough ? SYNC_ACQUIRED_2 : SYNC_ACQUIRED_3A;
      SYNC_ACQUIRED_4:  next = cgbad ? LOSS_OF_SYNC : SYNC_ACQUIRED_4A;
      SYNC_ACQUIRED_4A: next = cgbad ? LOSS_OF_SYNC : enough ? SYNC_ACQUIRED_3 : SYNC_ACQUIRED_4A;
      default:          next = LOSS_OF_SYNC;
    endcase

  wire counts = next == SYNC_ACQUIRED_2A || next == SYNC_ACQUIRED_3A || next == SYNC_ACQUIRED_4A;
  wire detects = next == COMMA_DETECT_1 || next == COMMA_DETECT_2 || next == COMMA_DETECT_3;

  always @(posedge clk)
    if (mr_main_reset || !signal_detect) {state, good_cgs, rx_even} <= {LOSS_OF_SYNC, 4'd0};
    else begin
      state <= next;
      good_cgs <= counts ? good_cgs + 3'd1 : 3'd0;
      rx_even <= detects || !rx_even;
    end

`ifdef FAULT_GLITCH
  reg has_recovered;
  always @(posedge clk) has_recovered <= state == SYNC_ACQUIRED_2A && next == SYNC_ACQUIRED_1;
  assign sync_status = state[3] && !has_recovered;
`else
  assign sync_status = state[3];
`endif
endmodule
