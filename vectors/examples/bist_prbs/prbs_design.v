`timescale 1ns / 1ps

// Self-test design 1 of the guide (pages 8-7 to 8-12), written afresh: the PRBS generator and verifier
// in serial loopback. The module's name is ours.
module prbs_design #(
    parameter COUNTER_BITS = 20
) (
    input  inclk,
    input  rx_in,
    output reset,
    output tx_out,
    output coreclk_out,
    output rx_clkout,
    output rx_bistdone,
    output rx_bisterr
);
  reset_mod #(.COUNTER_BITS(COUNTER_BITS)) reset_source (.clk(inclk), .reset(reset));

  PRBS_BIST gxb (
      .inclk(inclk), .rx_in(rx_in), .rx_slpbk(1'b1), .rxdigitalreset(reset), .tx_out(tx_out),
      .coreclk_out(coreclk_out), .rx_clkout(rx_clkout), .rx_bistdone(rx_bistdone), .rx_bisterr(rx_bisterr));
endmodule
