`timescale 1ns / 1ps

// The wrapper of the GigE design example (guide pages 6-42 to 6-44).
module gige8b10bgxb (
    input        pll_areset,
    input        pllenable,
    input        inclk,
    input        rx_in,
    input        rx_slpbk,
    input        rxanalogreset,
    input  [7:0] tx_in,
    input        tx_ctrlenable,
    input        rxdigitalreset,
    input        tx_forcedisparity,
    input        txdigitalreset,
    output       rx_disperr,
    output       rx_patterndetect,
    output       rx_ctrldetect,
    output       tx_out,
    output       rx_errdetect,
    output       coreclk_out,
    output [7:0] rx_out,
    output       rx_syncstatus
);
  /* verilator lint_off PINMISSING */
  /* verilator lint_off DEFPARAM */
  altgxb altgxb_component (
      .pll_areset(pll_areset), .pllenable(pllenable), .inclk(inclk), .rx_in(rx_in), .rx_slpbk(rx_slpbk),
      .rxanalogreset(rxanalogreset), .tx_in(tx_in), .tx_ctrlenable(tx_ctrlenable), .rxdigitalreset(rxdigitalreset),
      .tx_forcedisparity(tx_forcedisparity), .txdigitalreset(txdigitalreset),
      .rx_disperr(rx_disperr), .rx_patterndetect(rx_patterndetect), .rx_ctrldetect(rx_ctrldetect), .tx_out(tx_out),
      .rx_errdetect(rx_errdetect), .coreclk_out(coreclk_out), .rx_out(rx_out), .rx_syncstatus(rx_syncstatus));

  // Printed in the guide.
  defparam
      altgxb_component.operation_mode = "DUPLEX",
      altgxb_component.loopback_mode = "SLB",
      altgxb_component.use_8b_10b_mode = "ON",
      altgxb_component.use_channel_align = "OFF",
      altgxb_component.intended_device_family = "Stratix GX",
      altgxb_component.preemphasis_ctrl_setting = 0,
      altgxb_component.use_equalizer_ctrl_signal = "OFF",
      altgxb_component.rx_enable_dc_coupling = "OFF",
      altgxb_component.pll_use_dc_coupling = "OFF",
      altgxb_component.run_length_enable = "OFF";

  // Inferred from the mode and the ports.
  defparam
      altgxb_component.protocol = "GIGE",
      altgxb_component.data_rate = 1250,
      altgxb_component.pll_inclock_period = 8000,
      altgxb_component.channel_width = 8,
      altgxb_component.dwidth_factor = 1,
      altgxb_component.use_double_data_mode = "OFF",
      altgxb_component.number_of_channels = 1,
      altgxb_component.number_of_quads = 1,
      altgxb_component.align_pattern = "P0101111100",
      altgxb_component.align_pattern_length = 10,
      altgxb_component.use_symbol_align = "ON",
      altgxb_component.use_auto_bit_slip = "ON",
      altgxb_component.use_rate_match_fifo = "ON",
      altgxb_component.use_rx_cruclk = "OFF",
      altgxb_component.use_vod_ctrl_signal = "OFF",
      altgxb_component.use_preemphasis_ctrl_signal = "OFF";
endmodule
