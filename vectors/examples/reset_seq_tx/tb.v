`timescale 1ns / 1ps

module tb;
  wire inclk, sync_reset, async_reset, transmit_digitalreset, pll_locked, pll_areset, txdigitalreset;

  reset_seq_tx sequencer (
      .inclk(inclk), .sync_reset(sync_reset), .async_reset(async_reset),
      .transmit_digitalreset(transmit_digitalreset), .pll_locked(pll_locked), .pll_areset(pll_areset),
      .txdigitalreset(txdigitalreset));

  /* verilator lint_off PINMISSING */
  reset_bench #(.OPERATION_MODE("TX")) bench (
      .inclk(inclk), .sync_reset(sync_reset), .async_reset(async_reset),
      .transmit_digitalreset(transmit_digitalreset), .pll_locked(pll_locked), .pll_areset(pll_areset),
      .txdigitalreset(txdigitalreset), .rxanalogreset(1'b0), .rxdigitalreset(1'b0));
endmodule
