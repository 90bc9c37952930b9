`timescale 1ns / 1ps

// Self-test design 4 of the guide (pages 8-18 to 8-20), written afresh: a bare transmitter, with no reset,
// that repeats K28.7.
module low_freq_BIST (
    input  inclk,
    output tx_out,
    output coreclk_out
);
  /* verilator lint_off PINMISSING */
  altgxb altgxb_component (
      .inclk(inclk), .tx_out(tx_out), .coreclk_out(coreclk_out));

  // Printed in the guide.
  /* verilator lint_off DEFPARAM */
  defparam
      altgxb_component.use_self_test_mode = "ON",
      altgxb_component.number_of_channels = 1,
      altgxb_component.dwidth_factor = 2,
      altgxb_component.pll_inclock_period = 6250,
      altgxb_component.pll_bandwidth_type = "LOW",
      altgxb_component.vod_ctrl_setting = 1000,
      altgxb_component.channel_width = 16,
      altgxb_component.force_disparity_mode = "OFF";

  // Inferred. The rate is the highest that 160 MHz allows.
  defparam
      altgxb_component.operation_mode = "TX",
      altgxb_component.use_double_data_mode = "ON",
      altgxb_component.use_8b_10b_mode = "ON",
      altgxb_component.data_rate = 2560,
      altgxb_component.self_test_mode = 3;
endmodule
