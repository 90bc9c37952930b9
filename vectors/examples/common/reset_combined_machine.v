`timescale 1ns / 1ps

// The state machine of the reset sequencers whose receiver is trained by the transmitter PLL (guide pages 9-9 to 9-16).
// IDLE is the running state, at the end of the sequence. The printed design's quirks are kept, and marked.
module reset_combined_machine #(
    parameter WAITSTATE_TIMER_VALUE = 1000000
) (
    input      inclk,
    input      sync_reset,
    input      async_reset,
    input      transmit_digitalreset,
    input      pll_locked,
    input      rx_freqlocked,
    output reg pll_areset = 0,
    output reg txdigitalreset = 0,
    output reg rxanalogreset = 0,
    output reg rx_request = 0  // rxdigitalreset, before its synchronizer
);
  localparam [2:0] IDLE = 0, STROBE_TXPLL_LOCKED = 1, STABLE_TX_PLL = 2, WAIT_STATE = 3;
  localparam [19:0] FULL_WAIT = WAITSTATE_TIMER_VALUE[19:0];

  reg [2:0] state = IDLE;
  reg [19:0] timer = 0;

  always @(posedge inclk or posedge async_reset)
    if (async_reset) begin
      state <= STROBE_TXPLL_LOCKED;
      {pll_areset, txdigitalreset, rxanalogreset, rx_request} <= 4'b1111;
      timer <= FULL_WAIT;
    end else if (state > WAIT_STATE) state <= IDLE;
    else if (sync_reset) begin
      state <= STROBE_TXPLL_LOCKED;
      {pll_areset, txdigitalreset, rxanalogreset, rx_request} <= 4'b1111;
      // Quirk: from any other state a part-used count stays, and the next wait is short.
      if (state == IDLE) timer <= FULL_WAIT;
    end else begin
      pll_areset <= 0;
      case (state)
        STROBE_TXPLL_LOCKED: begin
          // Quirk: a pll_locked that has not yet fallen is taken for a new lock.
          {txdigitalreset, rxanalogreset, rx_request} <= {!pll_locked, !pll_locked, 1'b1};
          if (pll_locked) state <= STABLE_TX_PLL;
        end
        STABLE_TX_PLL: begin
          {txdigitalreset, rxanalogreset, rx_request} <= 3'b001;
          if (rx_freqlocked) begin
            state <= WAIT_STATE;
            timer <= timer - 20'd1;  // Quirk: a timer left at 0 wraps
          end
        end
        WAIT_STATE: begin
          {txdigitalreset, rxanalogreset, rx_request} <= {2'b00, !rx_freqlocked || timer != 0};
          if (!rx_freqlocked) begin
            state <= STABLE_TX_PLL;
            timer <= FULL_WAIT;
          end else if (timer != 0) timer <= timer - 20'd1;
          else state <= IDLE;
        end
        // Quirk: IDLE ignores a loss of either lock.
        default: {txdigitalreset, rxanalogreset, rx_request} <= {transmit_digitalreset, 2'b00};
      endcase
    end
endmodule
