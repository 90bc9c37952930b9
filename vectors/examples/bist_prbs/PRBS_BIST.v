`timescale 1ns / 1ps

// The wrapper of self-test design 1 (guide pages 8-7 to 8-12).
module PRBS_BIST (
    input  inclk,
    input  rx_in,
    input  rx_slpbk,
    input  rxdigitalreset,
    output tx_out,
    output coreclk_out,
    output rx_clkout,
    output rx_bistdone,
    output rx_bisterr
);
  /* verilator lint_off PINMISSING */
  altgxb altgxb_component (
      .inclk(inclk), .rx_in(rx_in), .rx_slpbk(rx_slpbk), .rxdigitalreset(rxdigitalreset), .tx_out(tx_out),
      .coreclk_out(coreclk_out), .rx_clkout(rx_clkout), .rx_bistdone(rx_bistdone), .rx_bisterr(rx_bisterr));

  // Printed in the guide.
  /* verilator lint_off DEFPARAM */
  defparam
      altgxb_component.number_of_channels = 1,
      altgxb_component.number_of_quads = 1,
      altgxb_component.channel_width = 20,
      altgxb_component.dwidth_factor = 2,
      altgxb_component.pll_inclock_period = 6400,
      altgxb_component.data_rate = 3125,
      altgxb_component.pll_bandwidth_type = "LOW",
      altgxb_component.force_disparity_mode = "OFF",
      altgxb_component.use_symbol_align = "ON",
      altgxb_component.align_pattern = "P1111111111",
      altgxb_component.use_rx_cruclk = "OFF",
      altgxb_component.rx_ppm_setting = 1000;

  // Inferred.
  defparam
      altgxb_component.operation_mode = "DUPLEX",
      altgxb_component.loopback_mode = "SLB",
      altgxb_component.use_self_test_mode = "ON",
      altgxb_component.self_test_mode = 0,
      altgxb_component.use_double_data_mode = "ON",
      altgxb_component.use_8b_10b_mode = "OFF";
endmodule
