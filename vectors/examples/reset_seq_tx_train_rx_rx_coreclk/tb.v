`timescale 1ns / 1ps

module tb;
  localparam SHORT_WAIT = 24;

  wire rx_coreclk, inclk, sync_reset, async_reset, transmit_digitalreset, receive_digitalreset, pll_locked,
      rx_freqlocked, pll_areset, txdigitalreset, rxanalogreset, rxdigitalreset;

  reset_seq_tx_train_rx_rx_coreclk #(.WAITSTATE_TIMER_VALUE(SHORT_WAIT)) sequencer (
      .rx_coreclk(rx_coreclk), .inclk(inclk), .sync_reset(sync_reset), .async_reset(async_reset),
      .transmit_digitalreset(transmit_digitalreset), .receive_digitalreset(receive_digitalreset),
      .pll_locked(pll_locked), .rx_freqlocked(rx_freqlocked), .pll_areset(pll_areset),
      .txdigitalreset(txdigitalreset), .rxanalogreset(rxanalogreset), .rxdigitalreset(rxdigitalreset));

  /* verilator lint_off PINMISSING */
  reset_bench #(.OPERATION_MODE("DUPLEX"), .OWN_CRUCLK(0), .RX_CORECLK(1), .WAITSTATE_TIMER_VALUE(SHORT_WAIT)) bench (
      .rx_coreclk(rx_coreclk), .inclk(inclk), .sync_reset(sync_reset), .async_reset(async_reset),
      .transmit_digitalreset(transmit_digitalreset), .receive_digitalreset(receive_digitalreset),
      .pll_locked(pll_locked), .rx_freqlocked(rx_freqlocked), .pll_areset(pll_areset),
      .txdigitalreset(txdigitalreset), .rxanalogreset(rxanalogreset), .rxdigitalreset(rxdigitalreset));
endmodule
