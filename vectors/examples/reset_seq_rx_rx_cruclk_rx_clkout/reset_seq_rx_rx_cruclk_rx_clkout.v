`timescale 1ns / 1ps

// Reset sequencer 8 of the guide (pages 9-49 to 9-52), written afresh: receive only, own rx_cruclk, read on
// rx_clkout.
// Apply async_reset first: the registers power up at 0, which is no reset.
module reset_seq_rx_rx_cruclk_rx_clkout #(
    parameter WAITSTATE_TIMER_VALUE = 1000000  // At least 2 ms at the fastest clock; the number is ours
) (
    input  rx_clkout,
    input  rx_cruclk,
    input  sync_reset,
    input  async_reset,
    input  receive_digitalreset,
    input  rx_freqlocked,
    output rxanalogreset,
    output rxdigitalreset
);
  wire rx_request;

  reset_receive_timer #(.WAITSTATE_TIMER_VALUE(WAITSTATE_TIMER_VALUE)) receive_timer (
      .rx_cruclk(rx_cruclk), .sync_reset(sync_reset), .async_reset(async_reset),
      .receive_digitalreset(receive_digitalreset), .rx_freqlocked(rx_freqlocked), .rxanalogreset(rxanalogreset),
      .rx_request(rx_request));

  reset_synchronizer synchronizer (
      .clk(rx_clkout), .async_reset(async_reset), .receive_digitalreset(receive_digitalreset),
      .rx_request(rx_request), .rxdigitalreset(rxdigitalreset));
endmodule
