`timescale 1ns / 1ps

// Reset sequencer 4 of the guide (pages 9-27 to 9-31), written afresh: duplex, own rx_cruclk, read on rx_clkout.
// Apply async_reset first: the registers power up at 0, which is no reset.
module reset_seq_tx_rx_rx_cruclk_rx_clkout #(
    parameter WAITSTATE_TIMER_VALUE = 1000000  // At least 2 ms at the fastest clock; the number is ours
) (
    input  rx_clkout,
    input  inclk,
    input  rx_cruclk,
    input  sync_reset,
    input  async_reset,
    input  transmit_digitalreset,
    input  receive_digitalreset,
    input  pll_locked,
    input  rx_freqlocked,
    output pll_areset,
    output txdigitalreset,
    output rxanalogreset,
    output rxdigitalreset
);
  wire rx_request;

  reset_transmit_machine #(.HAS_STABLE_STATE(1)) machine (
      .inclk(inclk), .sync_reset(sync_reset), .async_reset(async_reset),
      .transmit_digitalreset(transmit_digitalreset), .pll_locked(pll_locked), .pll_areset(pll_areset),
      .txdigitalreset(txdigitalreset));

  // Quirk: the receiver follows pll_areset, and does not wait for pll_locked.
  reset_receive_timer #(.WAITSTATE_TIMER_VALUE(WAITSTATE_TIMER_VALUE)) receive_timer (
      .rx_cruclk(rx_cruclk), .sync_reset(sync_reset), .async_reset(pll_areset),
      .receive_digitalreset(receive_digitalreset), .rx_freqlocked(rx_freqlocked), .rxanalogreset(rxanalogreset),
      .rx_request(rx_request));

  reset_synchronizer synchronizer (
      .clk(rx_clkout), .async_reset(async_reset), .receive_digitalreset(receive_digitalreset),
      .rx_request(rx_request), .rxdigitalreset(rxdigitalreset));
endmodule
