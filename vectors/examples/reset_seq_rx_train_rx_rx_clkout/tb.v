`timescale 1ns / 1ps

module tb;
  localparam SHORT_WAIT = 24;

  wire rx_clkout, inclk, sync_reset, async_reset, receive_digitalreset, pll_locked, rx_freqlocked, pll_areset,
      rxanalogreset, rxdigitalreset;

  reset_seq_rx_train_rx_rx_clkout #(.WAITSTATE_TIMER_VALUE(SHORT_WAIT)) sequencer (
      .rx_clkout(rx_clkout), .inclk(inclk), .sync_reset(sync_reset), .async_reset(async_reset),
      .receive_digitalreset(receive_digitalreset), .pll_locked(pll_locked), .rx_freqlocked(rx_freqlocked),
      .pll_areset(pll_areset), .rxanalogreset(rxanalogreset), .rxdigitalreset(rxdigitalreset));

  /* verilator lint_off PINMISSING */
  reset_bench #(.OPERATION_MODE("RX"), .OWN_CRUCLK(0), .RX_CORECLK(0), .WAITSTATE_TIMER_VALUE(SHORT_WAIT)) bench (
      .rx_clkout(rx_clkout), .inclk(inclk), .sync_reset(sync_reset), .async_reset(async_reset),
      .receive_digitalreset(receive_digitalreset), .pll_locked(pll_locked), .rx_freqlocked(rx_freqlocked),
      .pll_areset(pll_areset), .txdigitalreset(1'b0), .rxanalogreset(rxanalogreset), .rxdigitalreset(rxdigitalreset));
endmodule
