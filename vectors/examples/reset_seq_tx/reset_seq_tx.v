`timescale 1ns / 1ps

// Reset sequencer 9 of the guide (pages 9-54 to 9-57), written afresh: transmit only. The module's name is a guess.
// Apply async_reset first: the registers power up at 0, which is no reset.
module reset_seq_tx (
    input  inclk,
    input  sync_reset,
    input  async_reset,
    input  transmit_digitalreset,
    input  pll_locked,
    output pll_areset,
    output txdigitalreset
);
  reset_transmit_machine #(.HAS_STABLE_STATE(0)) machine (
      .inclk(inclk), .sync_reset(sync_reset), .async_reset(async_reset),
      .transmit_digitalreset(transmit_digitalreset), .pll_locked(pll_locked), .pll_areset(pll_areset),
      .txdigitalreset(txdigitalreset));
endmodule
