`timescale 1ns / 1ps

// The transmit state machine of the other reset sequencers (guide pages 9-25, 9-30, 9-56 and 9-57).
// IDLE is the running state, at the end of the sequence.
module reset_transmit_machine #(
    parameter HAS_STABLE_STATE = 1  // The duplex designs spend one more cycle on the way to IDLE
) (
    input      inclk,
    input      sync_reset,
    input      async_reset,
    input      transmit_digitalreset,
    input      pll_locked,
    output reg pll_areset = 0,
    output reg txdigitalreset = 0
);
  localparam [1:0] IDLE = 0, STROBE_TXPLL_LOCKED = 1, STABLE_TX_PLL = 2;

  reg [1:0] state = IDLE;

  always @(posedge inclk or posedge async_reset)
    if (async_reset) {state, pll_areset, txdigitalreset} <= {STROBE_TXPLL_LOCKED, 2'b11};
    else if (sync_reset) {state, pll_areset, txdigitalreset} <= {STROBE_TXPLL_LOCKED, 2'b11};
    else
      case (state)
        IDLE: {pll_areset, txdigitalreset} <= {1'b0, transmit_digitalreset};
        // Quirk: a pll_locked that has not yet fallen is taken for a new lock.
        STROBE_TXPLL_LOCKED: begin
          {pll_areset, txdigitalreset} <= {1'b0, !pll_locked};
          if (pll_locked) state <= HAS_STABLE_STATE ? STABLE_TX_PLL : IDLE;
        end
        default: state <= IDLE;
      endcase
endmodule
