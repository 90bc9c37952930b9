`timescale 1ns / 1ps

module tb;
  localparam SHORT_WAIT = 24;

  wire rx_coreclk, rx_cruclk, sync_reset, async_reset, receive_digitalreset, rx_freqlocked, rxanalogreset,
      rxdigitalreset;

  reset_seq_rx_rx_cruclk_rx_coreclk #(.WAITSTATE_TIMER_VALUE(SHORT_WAIT)) sequencer (
      .rx_coreclk(rx_coreclk), .rx_cruclk(rx_cruclk), .sync_reset(sync_reset), .async_reset(async_reset),
      .receive_digitalreset(receive_digitalreset), .rx_freqlocked(rx_freqlocked), .rxanalogreset(rxanalogreset),
      .rxdigitalreset(rxdigitalreset));

  /* verilator lint_off PINMISSING */
  reset_bench #(.OPERATION_MODE("RX"), .OWN_CRUCLK(1), .RX_CORECLK(1), .WAITSTATE_TIMER_VALUE(SHORT_WAIT)) bench (
      .rx_coreclk(rx_coreclk), .rx_cruclk(rx_cruclk), .sync_reset(sync_reset), .async_reset(async_reset),
      .receive_digitalreset(receive_digitalreset), .rx_freqlocked(rx_freqlocked), .pll_areset(1'b0),
      .txdigitalreset(1'b0), .rxanalogreset(rxanalogreset), .rxdigitalreset(rxdigitalreset));
endmodule
