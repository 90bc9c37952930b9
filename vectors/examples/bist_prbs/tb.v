`timescale 1ns / 1ps

module tb;
  /* verilator lint_off UNUSEDSIGNAL */
  wire inclk, reset, tx_out, coreclk_out, rx_clkout, rx_bistdone, rx_bisterr;

  // A reset every 1,024 cycles, instead of every million.
  prbs_design #(.COUNTER_BITS(10)) dut (
      .inclk(inclk), .rx_in(1'b0), .reset(reset), .tx_out(tx_out), .coreclk_out(coreclk_out), .rx_clkout(rx_clkout),
      .rx_bistdone(rx_bistdone), .rx_bisterr(rx_bisterr));

  verifier_bench #(.PASS_CYCLES(511)) bench (
      .inclk(inclk), .reset(reset), .rx_clkout(rx_clkout), .rx_bistdone(rx_bistdone), .rx_bisterr(rx_bisterr));
endmodule
