`timescale 1ns / 1ps

// The wrapper of self-test design 2 (guide pages 8-12 to 8-16). Its name is ours.
module incremental_BIST (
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
      altgxb_component.self_test_mode = 1,
      altgxb_component.use_double_data_mode = "ON",
      altgxb_component.use_vod_ctrl_signal = "OFF",
      altgxb_component.use_preemphasis_ctrl_signal = "OFF",
      altgxb_component.use_fifo_mode = "ON",
      altgxb_component.lpm_type = "altgxb",
      altgxb_component.use_auto_bit_slip = "ON",
      altgxb_component.use_rate_match_fifo = "OFF",
      altgxb_component.equalizer_ctrl_setting = 0,
      altgxb_component.signal_threshold_select = 80;

  // Inferred, except for the clock and the rate, which we took from design 1.
  defparam
      altgxb_component.operation_mode = "DUPLEX",
      altgxb_component.loopback_mode = "SLB",
      altgxb_component.use_self_test_mode = "ON",
      altgxb_component.channel_width = 16,
      altgxb_component.dwidth_factor = 2,
      altgxb_component.use_8b_10b_mode = "ON",
      altgxb_component.align_pattern = "P0101111100",
      altgxb_component.pll_inclock_period = 6400,
      altgxb_component.data_rate = 3125;
endmodule
