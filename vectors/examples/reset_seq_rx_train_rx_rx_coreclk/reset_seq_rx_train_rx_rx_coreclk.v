`timescale 1ns / 1ps

// Reset sequencer 5 of the guide (pages 9-34 to 9-39), written afresh: receive only, trained receiver, read on
// rx_coreclk. The module's name is a guess.
// Apply async_reset first: the registers power up at 0, which is no reset.
module reset_seq_rx_train_rx_rx_coreclk #(
    parameter WAITSTATE_TIMER_VALUE = 1000000  // At least 2 ms at the fastest clock; the number is ours
) (
    input  rx_coreclk,
    input  inclk,
    input  sync_reset,
    input  async_reset,
    input  receive_digitalreset,
    input  pll_locked,
    input  rx_freqlocked,
    output pll_areset,
    output rxanalogreset,
    output rxdigitalreset
);
  wire rx_request;

  /* verilator lint_off PINCONNECTEMPTY */
  reset_combined_machine #(.WAITSTATE_TIMER_VALUE(WAITSTATE_TIMER_VALUE)) machine (
      .inclk(inclk), .sync_reset(sync_reset), .async_reset(async_reset), .transmit_digitalreset(1'b0),
      .pll_locked(pll_locked), .rx_freqlocked(rx_freqlocked), .pll_areset(pll_areset), .txdigitalreset(),
      .rxanalogreset(rxanalogreset), .rx_request(rx_request));

  reset_synchronizer synchronizer (
      .clk(rx_coreclk), .async_reset(async_reset), .receive_digitalreset(receive_digitalreset),
      .rx_request(rx_request), .rxdigitalreset(rxdigitalreset));
endmodule
